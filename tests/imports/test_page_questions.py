"""Press every button that the page offers: none brings its question back, and each can be taken back."""

import html
import re

import pytest

from tests.fixtures.projects import client_of
from tests.imports.case_files import CASES
from tests.imports.storing import imported
from weirlog.imports.models import Import

pytestmark = pytest.mark.slow
COUNTS = "date,species,count\n2026-07-01,coho,10\n2026-07-02,coho,20\n"
FISH = "date,species,tag,length,sampled_at\n2026-07-01,coho,1,600,weir_day\n2026-07-01,coho,2,610,weir_day\n"
RELEASE = "date,species,released,recaptured\n2026-04-01,coho,200,{}\n"
TWO_YEARS = COUNTS + "2025-07-01,coho,5\n"
# The form, the file, and what the project has had before it.
PROVOKING = {
    "dates": ("counts", "date,coho\n6/7/2026,4\n6/8/2026,5\n", []),
    "no year": ("counts", "date,coho\n15-Jun,4\n", []),
    "words": ("fish", "date,species,sex,length\n2026-07-01,cohoo,Q,long\n", []),
    "other counts": (
        "counts",
        TWO_YEARS.replace(",5", ",6").replace("20\n", "21\n"),
        [("counts", TWO_YEARS)],
    ),
    "a sample": ("fish", FISH, []),
    "counted and sampled": ("fish", FISH, [("counts", COUNTS)]),
    "lookalikes": ("fish", FISH.replace("610", "611"), [("fish", FISH)]),
    "more recaptures": ("trap-releases", RELEASE.format(9), [("trap-releases", RELEASE.format(7))]),
    "a day twice": ("weir-days", "date,crew\n2026-07-01,A\n2026-07-01,B\n2026-07-02,A\n2026-07-02,B\n", []),
    "tagged batches": (
        "fish",
        "date,species,tag,count\n2026-07-01,coho,1,7\n2026-07-01,coho,2,1\n2026-07-01,coho,3,4\n",
        [],
    ),
    "zeros stored": ("counts", "date,time,species\n2026-07-01,06:12,coho\n2026-07-04,19:40,coho\n", None),
}


def buttons(page, name):
    return [
        html.unescape(value) for value in re.findall(f'<button[^>]* name="{name}" value="([^"]*)"', page.text)
    ]


def asked(page):
    return [question.text for question in page.context["questions"]]


def press_everything(client, address):
    """Returns how many buttons were pressed. It goes on by each page's first, until the file is ready."""
    page, pressed, settled = client.get(address), 0, set()
    while questions := page.context["questions"]:
        assert settled.isdisjoint(asked(page))
        replies = [reply for question in questions for reply in question.buttons]
        assert all(question.buttons for question in questions), asked(page)
        assert {reply.as_posted for reply in replies} <= set(buttons(page, "reply"))
        # The species are alike, and one will do.
        for reply in (each for each in replies if each.gives.get("set:species", "coho") == "coho"):
            after = client.post(address, {"reply": reply.as_posted}, follow=True)
            assert reply.question not in asked(after), reply
            (take_back,) = set(buttons(after, "take-back")) - set(buttons(page, "take-back"))
            assert asked(client.post(address, {"take-back": take_back}, follow=True)) == asked(page)
            pressed += 1
        settled.add(replies[0].question)
        page = client.post(address, {"reply": replies[0].as_posted}, follow=True)
    assert page.context["ready"]
    return pressed


def draft(project, layout, name, content):
    upload = Import(project=project, layout=layout)
    upload.attach(name, content)
    upload.save()
    return f"/p/bear-creek/2026/import/{upload.id}/"


def test_the_ordinary_files(people, project, season):
    client = client_of(people.biologist)
    for case in CASES:
        pressed = press_everything(
            client, draft(project, case.layout, case.path.name, case.path.read_bytes())
        )
        assert pressed or not case.answers, case


@pytest.mark.parametrize("name", PROVOKING)
def test_files_that_raise_a_question(people, project, season, name):
    layout, content, before = PROVOKING[name]
    for earlier in [(layout, content)] if before is None else before:
        imported(project, *earlier, {"weir-fish": "all", "empty-days": "watched"})
    assert press_everything(client_of(people.biologist), draft(project, layout, "file.csv", content.encode()))
