"""Freeze what this release stores: `pytest tests/formats/freeze.py`. Never change a frozen sample."""

import contextlib
import gzip
import json
import lzma
import sqlite3
from pathlib import Path

from estimation import __version__
from tests.field.link import Link
from tests.field.tablet import LANDSCAPE, Tablet
from tests.fixtures.projects import PASSWORD
from tests.formats.shown import RUN_FIELDS, numbers_shown, thawed
from tests.formats.surface import surface
from weirlog.analysis.kinds import KIND_NAMES
from weirlog.analysis.models import Analysis
from weirlog.demo import load_demo

SAMPLES = Path(__file__).parent / "samples"
PROMISES = Path(__file__).parent / "promises"
QUEUED_LENGTHS = [612, 585]


def sign_in(page, url):
    page.goto(f"{url}/accounts/sign-in/")
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in", exact=True).click()
    page.get_by_role("heading", name="Projects").wait_for()


def freeze_server(source, folder):
    source.python("-m", "tests.formats.contents", "fill")
    (folder / "contents.json").write_text(source.python("-m", "tests.formats.contents", "read").stdout)
    source.run("backup", folder / "backup.zip")
    source.run("export", "bear-creek", "2026", "--format", "archive", "--output", folder / "archive.zip")
    with contextlib.closing(sqlite3.connect(source.home / "weirlog.sqlite3")) as database:
        database.execute("VACUUM INTO ?", [str(source.home / "copy")])
    (folder / "weirlog.sqlite3.gz").write_bytes(gzip.compress((source.home / "copy").read_bytes()))


def freeze_tablet(source, browser, folder):
    source.serve()
    with contextlib.closing(Link(source.url)) as link:
        page = browser.new_page(viewport=LANDSCAPE, has_touch=True)
        sign_in(page, link.url)
        tablet = Tablet(page, link).start()
        tablet.go_offline()
        tablet.open_set()
        for length in QUEUED_LENGTHS:
            tablet.enter_fish("Female", length)
        tablet.status.click()
        with page.expect_download() as download:
            tablet.tap("Save the queue to a file")
        download.value.save_as(folder / "queue.json")
        (origin,) = page.context.storage_state(indexed_db=True)["origins"]
        (folder / "tablet.json.gz").write_bytes(gzip.compress(json.dumps(origin["indexedDB"]).encode()))


def freeze_runs(folder):
    """The demo's runs, between them of every kind of analysis."""
    load_demo()
    runs = [
        {
            "kind": run.analysis.kind,
            "species": run.analysis.species,
            "year": run.season.year,
            **{name: getattr(run, name) for name in RUN_FIELDS},
            "inputs": run.inputs,
            "result": run.result,
        }
        for run in (analysis.latest_run for analysis in Analysis.objects.exclude(latest_run=None))
        if run.analysis.species == run.season.species
    ]
    assert {run["kind"] for run in runs} == set(KIND_NAMES), "The demo must have every kind of analysis."
    (folder / "runs.json.xz").write_bytes(lzma.compress(json.dumps(runs).encode()))


def freeze_promises(project, version):
    """What the release showed for its runs, and what it offered to programs."""
    shown = [numbers_shown(run) for run in thawed(project, SAMPLES / version)]
    content = json.dumps({"shown": shown, **surface()}).encode()
    (PROMISES / f"{version}.json.xz").write_bytes(lzma.compress(content))


def promised(version):
    return json.loads(lzma.decompress((PROMISES / f"{version}.json.xz").read_bytes()))


def test_freeze(project, new_installation, browser):
    folder, source = SAMPLES / __version__, new_installation()
    folder.mkdir(parents=True)
    freeze_server(source, folder)
    freeze_tablet(source, browser, folder)
    freeze_runs(folder)
    freeze_promises(project, __version__)
    assert len(json.loads((folder / "queue.json").read_text())["operations"]) == 1 + len(QUEUED_LENGTHS)
