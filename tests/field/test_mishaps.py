"""Whatever goes wrong, no fish is lost and none is doubled."""

import datetime
import os
import re
import signal
import uuid
from zoneinfo import ZoneInfo

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import connection, transaction
from django.utils import timezone
from playwright.sync_api import expect

from tests.field.conftest import ALASKA
from tests.field.tablet import TWO_FISH, fish_on_server, on_server
from tests.fixtures.projects import PASSWORD
from tests.fixtures.workers import wait_until
from weirlog.records.models import Conflict, Ledger, Operation
from weirlog.records.sync import apply_held

pytestmark = pytest.mark.browser


def enter_two_fish(tablet):
    tablet.open_weir_day()
    tablet.enter_fish("Female", 601)
    tablet.enter_fish("Male", 602)


def sign_in_by_hand(tablet):
    tablet.page.get_by_role("link", name="Sign in").click()
    tablet.page.get_by_label("Username").fill("crew")
    tablet.page.get_by_label("Password").fill(PASSWORD)
    tablet.page.keyboard.press("Enter")
    expect(tablet.status).to_have_text("All sent")


def test_a_browser_killed_just_after_saved_starts_cold_offline_with_its_fish(
    season, new_tablet, launch_browser
):
    first_life = launch_browser()
    tablet = new_tablet(first_life).start()
    assert (
        first_life.new_cdp_session(tablet.page).send("Page.getInstallabilityErrors")["installabilityErrors"]
        == []
    )
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.enter_fish("Female", 601)
    sheet = tablet.page.url
    processes = first_life.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    tablet.enter_fish("Male", 602)
    with first_life.expect_event("close"):
        for process in processes:
            os.kill(process["id"], getattr(signal, "SIGKILL", signal.SIGTERM))

    tablet = new_tablet(launch_browser(), link=tablet.link)
    for address in (f"{tablet.link.url}/field", f"{tablet.link.url}/field/?season={season.id}", sheet):
        tablet.page.goto("about:blank")
        tablet.page.goto(address)
        expect(tablet.status).to_have_text("Offline · 3 waiting")
    expect(tablet.box("tag")).to_have_value("0103")
    expect(tablet.box("length")).to_have_value("")
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH


def test_a_study_that_tags_at_a_weir_can_start_a_weir_day_with_no_site_listed_as_one(season, new_tablet):
    season.kind = "two_event"
    season.save()
    season.project.sites.update(kind="other")
    expect(new_tablet().start().page.get_by_role("link", name="New weir day")).to_be_visible()


def test_a_reply_lost_after_the_server_commits_doubles_nothing(season, tablet):
    tablet.link.loses_replies = True
    enter_two_fish(tablet)
    tablet.follow("Counts")
    tablet.tap("Pink +1", "Pink +1")
    tablet.expect_saved()
    tablet.reconnect(expecting="Offline · 5 waiting")
    wait_until(lambda: on_server(season, "weir_count", "count") == [(2,)])

    tablet.link.loses_replies = False
    tablet.reconnect()
    expect(tablet.page.get_by_label("Pink tally")).to_have_text("2")
    assert on_server(season, "weir_count", "count") == [(2,)]
    assert fish_on_server(season) == TWO_FISH


def test_entry_goes_on_after_the_sign_in_expires(season, tablet):
    Session.objects.update(expire_date=timezone.now())
    enter_two_fish(tablet)
    expect(tablet.status).to_have_text("Signed out · 3 waiting")
    tablet.follow("Signed out")
    sign_in_by_hand(tablet)
    assert fish_on_server(season) == TWO_FISH


def test_an_update_takes_over_only_when_whole_and_keeps_a_full_queue(season, tablet):
    def running_version():
        return re.search(r"/app/(\w+)/", tablet.page.locator("script").get_attribute("src"))[1]

    def look_for_update():
        return tablet.page.evaluate("""async () => {
          const worker = (await (await navigator.serviceWorker.ready).update()).installing;
          return new Promise((done) => { worker.onstatechange = () => done(worker.state); });
        }""")

    old = running_version()
    Session.objects.update(expire_date=timezone.now())
    enter_two_fish(tablet)
    tablet.follow("Counts")
    tablet.page.keyboard.type("3" * 300)
    expect(tablet.status).to_have_text("Signed out · 303 waiting")

    tablet.link.release, tablet.link.unreachable_file = (old, "0123456789ab"), "screens/fish.js"
    assert look_for_update() == "redundant"
    tablet.page.reload()
    assert running_version() == old

    tablet.link.unreachable_file = None
    assert look_for_update() == "installed"
    tablet.go_offline()
    tablet.go("#/")
    with tablet.page.expect_event("load"):
        tablet.tap("Restart with the new version")
    expect(tablet.status).to_have_text("Offline · 303 waiting")
    assert running_version() == "0123456789ab"

    tablet.reconnect(expecting="Signed out · 303 waiting")
    sign_in_by_hand(tablet)
    assert fish_on_server(season) == TWO_FISH
    assert on_server(season, "weir_count", "species", "count") == [("pink", 300)]


def test_two_tabs_share_one_queue_and_one_run_of_tags(season, tablet, new_tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    other = new_tablet(tablet.page.context, link=tablet.link)
    other.page.goto(tablet.page.url)
    expect(other.box("tag")).to_have_value("0101")
    tablet.enter_fish("Female", 601)
    expect(other.box("tag")).to_have_value("0102")
    other.enter_fish("Male", 602)
    for tab in (tablet, other):
        tab.follow("Counts")
        tab.tap("Pink +1")
    expect(tablet.status).to_have_text("Offline · 5 waiting")

    tablet.link.is_up = True
    other.page.evaluate("dispatchEvent(new Event('online'))")
    for tab in (tablet, other):
        tab.reconnect()
        expect(tab.page.get_by_label("Pink tally")).to_have_text("2")
    assert fish_on_server(season) == TWO_FISH
    assert sorted(Operation.objects.values_list("sequence", flat=True)) == [1, 2, 3, 4, 5]


def test_two_tablets_share_a_weir_day_use_one_tag_and_edit_one_fish(season, new_tablet):
    ours, theirs = tablets = new_tablet().start(), new_tablet().start()
    for tablet, length in zip(tablets, (601, 602), strict=True):
        tablet.go_offline()
        tablet.open_weir_day()
        tablet.enter_fish("Female", length)
        tablet.follow("Counts")
        tablet.tap("Pink +1", "Pink +1")
    for tablet in (*tablets, ours):
        tablet.pull()
    assert len(on_server(season, "weir_day")) == 1
    assert fish_on_server(season) == [("0101", 601), ("0101", 602)]
    for tablet in tablets:
        expect(tablet.page.get_by_label("Pink tally")).to_have_text("4")
        tablet.follow("Review")
        expect(tablet.page.get_by_text("Tag 0101 was already given")).to_have_count(2)
        tablet.go_offline()

    ours.correct("601 mm", length=611, weight=3100)
    theirs.correct("601 mm", length=616, comment="Net marks")
    for tablet in tablets:
        tablet.reconnect()
    assert on_server(season, "fish", "length", "weight", "comment")[0] == (611, 3100, "Net marks")
    assert list(Conflict.objects.values_list("field", "kept", "offered")) == [("length", 611, 616)]
    theirs.follow("All sent")
    expect(theirs.page.locator(".card", has_text="Changed on two tablets")).to_contain_text("611 mm")


def test_a_clock_a_day_wrong_is_noticed_and_the_right_date_offered(season, new_tablet):
    tablet = new_tablet()
    tablet.page.clock.set_system_time(timezone.now() + datetime.timedelta(days=1))
    tablet.start().go_offline()
    tablet.follow("New weir day")
    expect(tablet.notices).to_contain_text("1 day ahead of the server's")
    tablet.notices.get_by_role("button").tap()
    tablet.save_and_leave()
    tablet.enter_fish("Female", 601)

    # The clock is put right, so the correction bears an earlier time than the fish.
    tablet.page.clock.set_system_time(timezone.now())
    tablet.correct("601 mm", length=610)
    tablet.reconnect()
    assert on_server(season, "fish", "date", "length") == [(str(season.today()), 610)]


@pytest.mark.parametrize(("cutover_hour", "second_time"), [(0, None), (6, "00:10")])
def test_a_set_that_crosses_midnight_in_alaska_keeps_its_date(season, new_tablet, cutover_hour, second_time):
    season.cutover_hour = cutover_hour
    season.save()
    evening = datetime.datetime.now(ZoneInfo(ALASKA)).replace(hour=23, minute=50)
    tablet = new_tablet().start()
    tablet.go_offline()
    tablet.page.clock.set_fixed_time(evening)
    tablet.open_set()
    tablet.enter_fish("Female", 601)
    tablet.page.clock.set_fixed_time(evening + datetime.timedelta(minutes=20))
    tablet.enter_fish("Male", 602)
    expect(tablet.page.get_by_role("heading", level=1)).to_contain_text(f"{evening:%b} {evening.day}")
    expect(tablet.notices).to_be_hidden()
    tablet.reconnect()
    date = str(evening.date())
    assert on_server(season, "capture_event", "date", "time") == [(date, "23:50")]
    assert on_server(season, "fish", "date", "time") == [(date, "23:50"), (date, second_time)]


def test_on_plain_http_it_saves_and_syncs_and_says_what_it_cannot_do(
    season, settings, new_tablet, launch_browser
):
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "camp.test"]
    tablet = new_tablet(launch_browser("--host-resolver-rules=MAP camp.test 127.0.0.1", "--no-proxy-server"))
    tablet.page.goto(f"http://camp.test:{tablet.link.port}/field/")
    assert tablet.page.evaluate("[isSecureContext, 'randomUUID' in crypto]") == [False, False]
    sign_in_by_hand(tablet)
    expect(tablet.page.get_by_text("cannot start without the network")).to_be_visible()
    tablet.follow("New capture event")
    expect(tablet.page.get_by_text("GPS needs an https address")).to_be_visible()
    tablet.go("#/")
    tablet.go_offline()
    enter_two_fish(tablet)
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH


def test_a_locked_season_holds_entries_in_plain_sight_until_a_biologist_applies_them(season, people, tablet):
    tablet.go_offline()
    enter_two_fish(tablet)
    season.locked_at = timezone.now()
    season.save()
    tablet.reconnect(expecting="3 held")
    tablet.follow("Review")
    expect(tablet.page.locator(".badge.held")).to_have_count(2)

    season.locked_at = None
    season.save()
    apply_held(season, people.biologist, list(Operation.objects.values_list("id", flat=True)))
    tablet.reconnect()
    expect(tablet.page.locator(".badge.sent")).to_have_count(2)
    assert fish_on_server(season) == TWO_FISH


def test_a_queue_handed_in_as_a_file_is_not_counted_again_by_sync(season, people, tablet, open_page):
    tablet.go_offline()
    enter_two_fish(tablet)
    tablet.follow("Offline")
    with tablet.page.expect_download() as download:
        tablet.tap("Save the queue to a file")
    desk = open_page(people.crew, "/field/queue/")
    desk.get_by_label("Queue file").set_input_files(download.value.path())
    desk.get_by_role("button", name="Hand in").click()
    expect(desk.locator(".facts")).to_contain_text("Applied3")
    assert fish_on_server(season) == TWO_FISH
    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH


def test_a_server_restored_from_an_older_backup_gets_the_lost_fish_again(season, tablet, tmp_path):
    tablet.open_weir_day()
    tablet.enter_fish("Female", 601)
    tablet.follow("Counts")
    tablet.tap("Pink +1")
    tablet.expect_saved()
    tablet.pull()
    call_command("dumpdata", "records", output=tmp_path / "backup.json", verbosity=0)
    tablet.tap("Pink +1")
    tablet.follow("Fish")
    tablet.enter_fish("Male", 602)
    tablet.pull()

    tablet.go_offline()
    with transaction.atomic(), connection.cursor() as cursor:
        for model in apps.get_app_config("records").get_models():
            cursor.execute(f"DELETE FROM {model._meta.db_table}")
    call_command("loaddata", tmp_path / "backup.json", verbosity=0)
    Ledger.objects.update(epoch=uuid.uuid4())
    assert fish_on_server(season) == TWO_FISH[:1]

    tablet.reconnect()
    assert fish_on_server(season) == TWO_FISH
    assert on_server(season, "weir_count", "count") == [(2,)]
