"""Survey and bycatch tallies, tracking, totals, the day log and photos, as a crew uses them."""

import datetime
import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.field.tablet import on_server
from tests.fixtures.projects import client_of, enter
from weirlog.records.models import Picture
from weirlog.records.pictures import picture_of

pytestmark = pytest.mark.browser

SITKA = {"latitude": 56.98765, "longitude": -135.15456}


def tally(tablet, name):
    return tablet.page.locator(f'output[aria-label="{name} tally"]')


def rows_of(tablet, table):
    region = tablet.page.get_by_role("region", name=table, exact=True)
    return [row.split() for row in region.locator("tbody tr, tfoot tr").all_inner_texts()]


def take_photo(tablet, content):
    with tablet.page.expect_file_chooser() as chooser:
        tablet.tap("Photo")
    chooser.value.set_files({"name": "IMG_0001.JPG", "mimeType": "image/jpeg", "buffer": content})


def camera_jpeg():
    """Large and grainy, and taken with the tablet on its side."""
    exif = Image.Exif()
    exif[0x0112] = 6
    grain = Image.effect_noise((600, 450), 60).resize((2400, 1800)).convert("RGB")
    grain.save(stream := io.BytesIO(), "JPEG", quality=95, exif=exif)
    return stream.getvalue()


def test_two_tablets_tally_one_survey_and_write_in_one_log(season, new_tablet):
    survey = enter(season, "spawner_survey", date=season.today(), reach=season.project.reaches.get().id)
    tablets = one, other = [new_tablet().start() for _ in range(2)]
    for tablet in tablets:
        tablet.go_offline()
        tablet.go(f"#/sheet/{survey.id}")
    one.tap("Coho live +1", "Coho live +1", "Coho dead +1", "Pink redds +1")
    expect(tally(one, "Pink redds")).to_have_text("1")
    one.tap("Undo")
    expect(tally(one, "Pink redds")).to_have_text("—")
    other.tap("Coho live +1", "Sockeye live none seen")
    other.choose("Another species", "Chum")
    other.page.reload()
    other.tap("Chum dead +1")

    for tablet, note in zip(tablets, ("<b>Bear</b> on the bar", "River rising"), strict=True):
        tablet.go("#/log")
        tablet.page.get_by_label("Note").fill(note)
        tablet.page.reload()
        tablet.tap("Add to the log")
        expect(tablet.page.get_by_label("Note")).to_have_value("")
        tablet.reconnect()
    one.pull()
    expect(one.page.locator(".row.note")).to_contain_text(["River rising", "<b>Bear</b> on the bar"])
    one.go(f"#/sheet/{survey.id}")
    expect(tally(one, "Coho live")).to_have_text("3")
    assert sorted(on_server(season, "survey_count", "species", "live", "dead", "redds")) == [
        ("chum", None, 1, None),
        ("coho", 3, 1, None),
        ("pink", None, None, None),
        ("sockeye", 0, None, None),
    ]
    assert (on_server(season, "log_entry", "author"), season.conflicts.count()) == ([("crew",)] * 2, 0)


def test_a_detection_is_three_taps_and_a_sets_bycatch_stays_apart_from_its_fish(season, new_tablet):
    tagged = {"date": season.today() - datetime.timedelta(days=9), "species": "coho", "code": "07"}
    for frequency, more in (("151.220", {}), ("151.09", {}), ("151.400", {"recovered_on": tagged["date"]})):
        enter(season, "radio_tag", frequency=frequency, **tagged, **more)
    tablet = new_tablet(geolocation={**SITKA, "accuracy": 11.2}, permissions=["geolocation"]).start()
    tablet.follow("New tracking survey")
    tablet.save_and_leave()
    tags = tablet.page.locator(".radio-tag")
    expect(tags).to_contain_text(["151.09 code 07", "151.220 code 07"])
    expect(tags).to_have_count(2)
    expect(tablet.page.get_by_text("to within 12 m").first).to_be_visible()

    tags.last.tap()
    tablet.lift_hand()
    tablet.tap("Mortality", "Save")
    expect(tablet.page.get_by_role("heading", name="Heard 1 of 2 still out")).to_be_visible()
    tags.first.tap()
    tablet.lift_hand()
    tablet.tap("Live", "Inlet stream")
    tablet.fill(longitude="135.2")
    tablet.page.reload()
    expect(tablet.notices).to_contain_text("Longitude 135.2 is far from this project")
    tablet.tap("Use -135.2", "Save")
    tablet.follow("Add")
    tablet.fill(frequency="151.22", code="7")
    tablet.save()
    expect(tablet.strip).to_have_attribute("data-state", "saved")
    tablet.follow("Review")
    tablet.fill(find="151.2200")
    expect(tablet.page.locator(".row")).to_contain_text(["Position accuracy 12 m"] * 2)

    tablet.go("#/")
    tablet.open_set()
    tablet.follow("Bycatch")
    expect(tally(tablet, "Coho")).to_have_count(0)
    tablet.tap("Dolly Varden +1", "Dolly Varden +1", "Mortality")
    tablet.page.reload()
    tablet.tap("Pink +1")
    tablet.expect_saved()
    tablet.pull()
    assert on_server(season, "detection", "frequency", "signal", "longitude", "position_accuracy") == [
        ("151.220", "mortality", SITKA["longitude"], 12),
        ("151.09", "live", -135.2, None),
        ("151.22", None, SITKA["longitude"], 12),
    ]
    assert on_server(season, "bycatch_count", "species", "kind", "count") == [
        ("dolly_varden", "released", 2),
        ("pink", "mortality", 1),
    ]
    assert on_server(season, "fish") == []


def test_the_totals_to_radio_in_hold_another_tablets_taps_offline(season, site, new_tablet):
    for days_ago, status, count in ((3, "counted", 40), (2, "not_counted", None)):
        date = season.today() - datetime.timedelta(days=days_ago)
        day = enter(season, "weir_day", date=date, site=site.id, status=status)
        enter(season, "weir_count", weir_day=day.id, species="coho", count=count)
    one, other = (new_tablet().start() for _ in range(2))
    # Its own poll must not bring it the other's weir day before it has begun one.
    one.go_offline()
    for tablet in (other, one):
        tablet.open_weir_day()
        tablet.follow("Counts")
        tablet.tap("Coho +1", "Pink +1")
        expect(tablet.strip).to_contain_text("Pink +1")
        tablet.pull()
    one.go_offline()
    one.tap("Coho +1", "Passed down")
    season.project.sites.create(name="A change of set-up")
    one.reconnect()
    expect(one.page.get_by_role("button", name="Passed down")).to_have_attribute("aria-pressed", "true")
    one.go_offline()
    one.tap("Passed up", "Coho +1")
    one.follow("Fish")
    one.enter_fish("Female", 610)
    one.go("#/totals")
    one.page.reload()
    expect(one.page.get_by_role("heading", name="Passed up, Main weir")).to_be_visible()
    assert rows_of(one, "Totals") == [["Coho", "5", "45"], ["Sockeye", "0", "0"], ["Pink", "2", "2"]]
    *hours, whole_day = rows_of(one, "By hour")
    assert all(re.fullmatch(r"\d\d:00", hour[0]) for hour in hours) and whole_day == ["Day", "5", "0", "2"]
    assert [row[2:-4] for row in rows_of(one, "By day")] == [
        ["5", "45"],
        ["No", "sheet", "—", "40"],
        ["Not", "counted", "—", "40"],
        ["40", "40"],
    ]


def test_a_photo_is_shrunk_and_reaches_the_server_by_file_by_a_broken_link_and_after_a_rollback(
    season, people, tablet
):
    tablet.open_weir_day()
    tablet.enter_fish("Female", 610)
    tablet.go_offline()
    tablet.follow("Review")
    take_photo(tablet, b"not a picture")
    expect(tablet.strip).to_contain_text("cannot read that file")
    tablet.follow("0101")
    take_photo(tablet, camera_jpeg())
    expect(tablet.strip).to_contain_text("Photo of Coho")
    tablet.go("#/review")
    tablet.page.reload()
    expect(tablet.page.locator(".gallery img")).to_have_js_property("naturalHeight", 1600)

    tablet.go("#/status")
    with tablet.page.expect_download() as download:
        tablet.tap("Save the queue to a file")
    with download.value.path().open("rb") as file:
        assert client_of(people.crew).post("/field/queue/", {"file": file}).status_code == 200
    photo_id = Picture.objects.get().photo_id
    jpeg = picture_of(season, photo_id)
    assert (Image.open(io.BytesIO(jpeg)).size, 2**17 < len(jpeg) <= 500 * 1024) == ((1200, 1600), True)
    assert on_server(season, "photo", "fish")[0][0]

    Picture.objects.all().delete()
    offsets = []
    tablet.page.on("request", lambda request: offsets.extend(re.findall(r"offset=(\d+)", request.url)))
    tablet.link.unreachable_file = f"offset={2**17}"
    with tablet.page.expect_event("requestfailed", lambda request: "offset" in request.url):
        tablet.reconnect(expecting="1 photo waiting")
    tablet.link.unreachable_file = None
    tablet.page.reload()
    expect(tablet.status).to_have_text("All sent")
    assert (offsets.count("0"), picture_of(season, photo_id)) == (1, jpeg)

    Picture.objects.all().delete()
    with tablet.page.expect_response(lambda reply: "offset=0" in reply.url):
        tablet.tap("Sync now")
    expect(tablet.status).to_have_text("All sent")
    assert picture_of(season, photo_id) == jpeg
