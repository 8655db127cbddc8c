"""What each release stored opens whole in this one. The samples hold made-up records."""

import gzip
import json

import pytest
from playwright.sync_api import expect

from tests.formats.contents import TEXT
from tests.formats.freeze import QUEUED_LENGTHS, SAMPLES, sign_in

pytestmark = [
    pytest.mark.process,
    pytest.mark.parametrize("sample", sorted(SAMPLES.iterdir()), ids=lambda path: path.name),
]


def contents_of(installation):
    return json.loads(installation.python("-m", "tests.formats.contents", "read").stdout)


def with_database(installation, sample):
    (installation.home / "weirlog.sqlite3").write_bytes(
        gzip.decompress((sample / "weirlog.sqlite3.gz").read_bytes())
    )
    return installation


@pytest.mark.parametrize("way", ["database", "backup", "archive"])
def test_stored_data_opens_whole(new_installation, sample, way):
    installation = new_installation()
    if way == "database":
        with_database(installation, sample)
    else:
        installation.run({"backup": "restore", "archive": "load"}[way], sample / f"{way}.zip")
    now, then = contents_of(installation), json.loads((sample / "contents.json").read_text())
    # A later release may add fields.
    assert {
        key: {name: now["records"][key][name] for name in values} for key, values in then["records"].items()
    } == then["records"]
    assert {**now, "records": None} == {**then, "records": None}
    assert sum(values["comment"] == TEXT for values in now["records"].values()) == 16
    assert (now["conflicts"], now["held"]) == ([["Desk", "Tablet"]], [{"length": "6oo"}])


@pytest.mark.browser
@pytest.mark.parametrize("way", ["queue file", "browser storage"])
def test_a_tablets_unsent_fish_arrive(new_installation, browser, sample, way):
    server = with_database(new_installation(), sample)
    server.serve()
    stored = json.loads(gzip.decompress((sample / "tablet.json.gz").read_bytes()))
    origins = (
        [{"origin": server.url, "localStorage": [], "indexedDB": stored}] if way == "browser storage" else []
    )
    with browser.new_context(storage_state={"cookies": [], "origins": origins}) as context:
        page = context.new_page()
        sign_in(page, server.url)
        if origins:
            page.goto(f"{server.url}/field/")
            expect(page.locator(".bar .status")).to_have_text("All sent")
        else:
            page.goto(f"{server.url}/field/queue/")
            page.get_by_label("Queue file").set_input_files(sample / "queue.json")
            with page.expect_navigation():
                page.locator("main form button").click()
        fish = context.request.get(
            f"{server.url}/api/v1/projects/bear-creek/seasons/2026/fish/?length__gte=500"
        )
        assert [each["length"] for each in fish.json()["results"]] == QUEUED_LENGTHS
