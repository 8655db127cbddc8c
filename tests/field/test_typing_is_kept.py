"""Nothing that is typed is lost, changed, moved or doubled by a sync, a reload, a new day or a second tab."""

import datetime
import gzip
import json
from pathlib import Path

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from tests.field.conftest import TABLET
from tests.field.tablet import TWO_FISH, Tablet, fish_on_server, on_server
from tests.fixtures.projects import enter
from weirlog.records.models import Change

pytestmark = pytest.mark.browser

# What version 1.0.0 stored, offline, with two fish saved on a set and a third half typed.
LEFT_BY_1_0_0 = Path(__file__).with_name("half_typed_in_1_0_0.json.gz")


def test_typing_outlasts_a_sync_a_reload_and_back_and_stays_on_its_own_sheet(season, site, tablet):
    page = tablet.page

    def change_the_setup():
        season.project.sites.create(name=f"Site {season.project.sites.count()}")
        screen = page.locator("main > *").element_handle()
        tablet.pull()
        screen.wait_for_element_state("hidden")

    tablet.go_offline()
    tablet.open_weir_day()
    # The desk began this day too, so the sheet takes another id at the next sync.
    enter(season, "weir_day", date=season.today(), site=site.id)
    tablet.tap("Recapture", *"01")
    change_the_setup()
    tablet.tap("0")
    page.reload()
    tablet.tap("9", "Female", "6")
    tablet.follow("Details")
    tablet.fill(crew="AB", water_depth="4")
    change_the_setup()
    tablet.tap("1")
    page.reload()
    expect(tablet.box("water_depth")).to_have_value("41")
    assert on_server(season, "weir_day", "crew") == [(None,)]
    tablet.follow("Fish")
    tablet.tap(*"12", "Save")

    tablet.follow("Review")
    tablet.follow("612 mm")
    tablet.fill(weight=3100)
    page.go_back()
    tablet.follow("612 mm")
    page.reload()
    expect(tablet.notices).to_contain_text("not saved yet")
    tablet.save_and_leave()

    tablet.go("#/")
    tablet.open_set()
    first_set = page.evaluate("location.hash")
    tablet.tap("Male", *"55")
    tablet.go("#/")
    tablet.open_set()
    expect(tablet.box("length")).to_have_value("")
    tablet.go(first_set)
    tablet.tap("5")
    tablet.save()
    tablet.pull()
    assert on_server(season, "weir_day", "crew", "water_depth") == [("AB", 41)]
    assert on_server(season, "fish", "tag", "sex", "length", "weight") == [
        ("0109", "F", 612, 3100),
        (None, "M", 555, None),
    ]


def test_a_fish_that_two_tabs_show_is_saved_once(season, tablet, new_tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.tap("Female", *"601")
    other = new_tablet(tablet.page.context, link=tablet.link)
    # A tab that is asleep hears nothing from the others.
    other.page.add_init_script("Object.defineProperty(BroadcastChannel.prototype, 'onmessage', { set() {} })")
    other.page.goto(tablet.page.url)
    expect(other.box("length")).to_have_value("601")
    tablet.save()
    other.tap("Save")
    expect(other.strip).to_contain_text("Saved already")
    other.enter_fish("Male", 602)
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH


def test_the_next_morning_asks_which_day_and_each_entry_keeps_its_maker(season, tablet):
    page, today = tablet.page, season.today()
    yesterday = f"{today:%b} {today.day}"
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.enter_fish("Female", 601)
    tablet.follow("Recording as crew")
    tablet.save_and_leave("biologist")

    # The day turns between two draws, with the sheet still open.
    page.clock.set_system_time(timezone.now() + datetime.timedelta(hours=14))
    page.keyboard.press("m")
    tablet.tap(f"Keep adding to {yesterday}")
    tablet.lift_hand()
    tablet.enter_fish("Male", 602)
    page.clock.set_system_time(timezone.now() + datetime.timedelta(hours=20))
    page.reload()
    expect(page.get_by_role("heading", name=f"This sheet is for {yesterday}")).to_be_visible()
    tablet.follow("Start today's weir day")
    tablet.save_and_leave()
    tablet.enter_fish("Male", 603)
    tablet.reconnect()
    dates = [str(today), str(today), str(today + datetime.timedelta(days=1))]
    assert on_server(season, "fish", "date", "tag") == list(zip(dates, ["0101", "0102", "0103"], strict=True))
    makers = Change.objects.filter(form="fish").order_by("revision").values_list("username", flat=True)
    assert list(makers) == ["crew", "biologist", "biologist"]


def test_a_tablet_upgraded_in_the_middle_of_a_fish_keeps_it_and_its_queue(browser, live_server):
    stored = json.loads(gzip.decompress(LEFT_BY_1_0_0.read_bytes()))
    queue = [
        each["value"]
        for table in stored[0]["stores"]
        if table["name"] == "queue"
        for each in table["records"]
    ]
    origin = {"origin": live_server.url, "localStorage": [], "indexedDB": stored}
    with browser.new_context(storage_state={"cookies": [], "origins": [origin]}, **TABLET) as context:
        tablet = Tablet(context.new_page(), None)
        tablet.page.clock.set_system_time(datetime.datetime.fromisoformat(queue[-1]["recorded_at"]))
        tablet.page.goto(f"{live_server.url}/field/#/sheet/{queue[0]['record']}/fish")
        expect(tablet.cell(2, "length")).to_have_text("602")
        expect(tablet.box("length")).to_have_value("603")
        tablet.save()
        tablet.follow("waiting")
        with tablet.page.expect_download() as download:
            tablet.tap("Save the queue to a file")
        *old, new = json.loads(download.value.path().read_text())["operations"]
    assert old == queue
    assert [new["values"][name] for name in ("tag", "sex", "scale_number")] == ["A17", "M", 4]
    assert (new["sequence"], new["author"]) == (4, "admin")
