"""Fish that a careless sum would count wrongly, from the tablet's screens to the server's analyses."""

import datetime

import pytest
from playwright.sync_api import expect

from tests.field.tablet import on_server
from tests.fixtures.sections import analysed
from weirlog.records.services import Author, writing
from weirlog.records.sync import setup

pytestmark = pytest.mark.browser

# Chapman, with 100 marked, 100 inspected and 20 recaptured: 101 × 101 / 21 − 1.
RIGHT = pytest.approx(484.76, abs=0.005)


@pytest.fixture
def all_but_five_recaptures(season):
    season.kind, season.tags_at_weir = "two_event", False
    season.save()
    season.tag_lots.create(prefix="A", first=1, last=100, digits=3)
    today = season.today()
    with writing(season, Author(None, "desk")) as writer:
        for stage, days_ago, tags in (("marking", 20, range(1, 101)), ("recovery", 1, range(6, 21))):
            event = writer.create(
                "capture_event", {"date": today - datetime.timedelta(days_ago), "stage": stage}
            )
            fish = {"capture_event": event.id, "species": "coho", "maturity": "adult"}
            for tag in tags:
                writer.create("fish", {**fish, "tag": f"A{tag:03d}", "recaptured": stage == "recovery"})


def test_small_letters_parr_and_repeats_leave_the_estimate_right(season, all_but_five_recaptures, tablet):
    def estimate():
        tablet.pull()
        return analysed(season, "two_event").shown_run.result["estimate"]

    tablet.follow("New capture event")
    tablet.tap("Recapture (event 2)")
    tablet.save_and_leave()
    for tag in ("a001", "a002", "a003", "a004", "a005"):
        tablet.tap("Recapture")
        tablet.fill(tag=tag)
        expect(tablet.notices).to_contain_text("Tagged ")
        tablet.save()
    tablet.fill(count=80)
    tablet.save()
    assert estimate() == RIGHT

    tablet.tap("Repeat")
    tablet.fill(count=30)
    tablet.save()
    assert estimate() == RIGHT

    tablet.choose("Maturity", "Parr")
    tablet.fill(count=150)
    tablet.save()
    assert estimate() == RIGHT
    assert on_server(season, "fish", "count", "repeat", "maturity")[-3:] == [
        (80, False, None),
        (30, True, None),
        (150, False, "parr"),
    ]


def test_kelts_and_smolts_are_stored_and_shown_but_are_not_in_the_run(season, tablet):
    coho = tablet.page.locator(".counter").first
    for days_ago, tallies in ((1, {"Adult": 10, "Kelt": 20}), (0, {"Adult": 30, "Smolt": 500, "Kelt": 20})):
        tablet.go("#/new/weir_day")
        tablet.fill(date=season.today() - datetime.timedelta(days_ago))
        tablet.save_and_leave()
        tablet.follow("Counts")
        for stage, count in tallies.items():
            tablet.choose("Maturity", stage)
            tablet.page.get_by_role("button", name="Coho add many").press("Enter")
            tablet.page.keyboard.type(f"{count}\n")
            expect(coho.locator("output")).to_have_text(str(count))
    expect(tablet.strip).to_contain_text("Kelt · Passed up · stored, not in the run")
    expect(coho.locator("small:visible")).to_have_text(
        [
            "Day 30 · Season 40",
            "Kelts stored, not in the run: day 20 · season 40",
            "Juveniles stored, not in the run: day 500 · season 500",
        ]
    )
    tablet.pull()
    assert len(on_server(season, "weir_count")) == 5
    assert analysed(season, "passage").shown_run.result["counted"] == 40


def test_a_setup_from_before_repeats_still_works_offline(season, new_tablet, monkeypatch):
    forms = [
        {**form, "fields": [field for field in form["fields"] if field["name"] != "repeat"]}
        for form in setup._forms()
    ]
    monkeypatch.setattr(setup, "_forms", lambda: forms)
    tablet = new_tablet().start()
    tablet.go_offline()
    tablet.page.reload()
    expect(tablet.status).to_contain_text("Offline")
    tablet.open_weir_day()
    tablet.enter_fish("Female", 612)
    tablet.follow("Counts")
    expect(tablet.page.locator(".counter").first).to_contain_text("Day 1 · Season 1")
    tablet.go("#/")
    tablet.open_set()
    expect(tablet.page.get_by_role("button", name="Repeat")).to_have_count(0)
    tablet.tap("Recapture", *"101")
    expect(tablet.notices).to_contain_text("Female · 612 mm")
    tablet.save()
    tablet.reconnect()
    assert on_server(season, "fish", "tag", "repeat") == [("0101", False), ("0101", False)]
