"""The manual's examples run, and its links lead somewhere."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import estimation
from weirlog.accounts.tokens import issue_token

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
API_PAGE = ROOT / "docs" / "api.md"
MODULES = [module.name for module in pkgutil.walk_packages(estimation.__path__, "estimation.")]
FLAGS = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS


def run_examples(page, **names):
    source = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(source, names, page.name, str(page), 0)
    return doctest.DocTestRunner(optionflags=FLAGS).run(examples)


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if p != API_PAGE and "```pycon" in p.read_text(encoding="utf-8")],
    ids=lambda p: p.name,
)
def test_a_pages_examples_give_what_it_shows(page):
    failed, attempted = run_examples(page)
    assert attempted and not failed


def test_the_api_example_runs_against_a_server(live_server, season, site, people):
    failed, attempted = run_examples(API_PAGE, SERVER=live_server.url, TOKEN=issue_token(people.crew))
    assert attempted and not failed


def test_the_estimators_docstrings_give_what_they_show():
    results = [doctest.testmod(importlib.import_module(name), optionflags=FLAGS) for name in MODULES]
    assert sum(result.attempted for result in results) and not any(result.failed for result in results)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
