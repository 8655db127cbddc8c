"""The last fish stay in view as the paper's rows, and are mended there."""

import re

import pytest
from playwright.sync_api import expect

from tests.field.tablet import on_server

pytestmark = pytest.mark.browser


def test_a_cell_is_corrected_in_six_taps_and_a_run_is_renumbered_and_undone_in_one(season, tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.tap("Scales", "Vials")
    tablet.fill(genetic_vial="V08")
    for length in (601, 602, 603, 604):
        tablet.enter_fish("Female", length)
    for size in ((768, 1024), (1024, 768)):
        tablet.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        expect(tablet.cell(1, "length")).to_be_in_viewport(ratio=0.9)

    # The fish in hand waits, half typed, while the last but three is put right.
    tablet.tap("Male", "6", "0")
    tablet.tap("Fish 1 length: 601", *"610", "Save")
    expect(tablet.strip).to_contain_text("SavedFish 1: length 601 mm is now 610 mm")
    tablet.lift_hand()
    tablet.tap("5")
    tablet.save()

    # The gun dropped 0102, and nobody saw.
    tablet.tap("Fish 2 tag: 0102", *"103")
    tablet.page.reload()
    expect(tablet.page.locator(".correction")).to_contain_text("Fish 2 to 5 get 0103 to 0106")
    tablet.tap("Renumber from here")
    expect(tablet.strip).to_have_attribute("data-state", "saved")
    expect(tablet.box("tag")).to_have_value("0107")
    tablet.tap("Undo")
    expect(tablet.cell(5, "tag")).to_have_text("0105")
    expect(tablet.box("tag")).to_have_value("0106")
    tablet.tap("Fish 2 tag: 0102", *"103", "Renumber from here")
    tablet.tap("Fish 3 scale: 2-1", "2", "Renumber from here")
    tablet.tap("Fish 4 vial: V11")
    tablet.fill(corrected_genetic_vial="V21")
    tablet.tap("Renumber from here")
    tablet.tap("Skip this tag")
    tablet.enter_fish("Female", 606)

    # Cells that are typed one after another are saved together, or dropped together.
    tablet.tap("Fish 6 sex: F", "Male", "Fish 6 length: 606", "6", "Point", "Point", "Save")
    expect(tablet.page.locator(".correction")).to_contain_text("is not a number")
    tablet.tap("Clear", *"616", "Save")
    tablet.tap("Fish 1 sex: F", "Male", "Cancel")
    tablet.reconnect()
    assert on_server(
        season, "fish", "tag", "sex", "length", "scale_card", "scale_number", "genetic_vial"
    ) == [
        ("0101", "F", 610, "1", 1, "V08"),
        ("0103", "F", 602, "1", 2, "V09"),
        ("0104", "F", 603, "2", 2, "V10"),
        ("0105", "F", 604, "3", 1, "V21"),
        ("0106", "M", 605, "3", 2, "V22"),
        ("0108", "M", 616, "4", 1, "V23"),
    ]


def test_the_next_tag_follows_a_run_that_is_renumbered_downward(tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.fill(tag="0103")
    for length in (601, 602, 603):
        tablet.enter_fish("Female", length)
    tablet.tap("Fish 1 tag: 0103", *"101", "Renumber from here")
    expect(tablet.cell(3, "tag")).to_have_text("0103")
    expect(tablet.box("tag")).to_have_value("0104")
    tablet.page.reload()
    expect(tablet.box("tag")).to_have_value("0104")


def test_a_stray_a_toggle_and_a_spent_lot_spoil_no_later_fish(season, tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.choose("Species", "Pink")
    tablet.tap("Dark", "Male", *"480", "Save")
    tablet.tap("Adipose clip", "Female", *"612", "Next", *"77", "Save")
    tablet.tap("Male", "5", "Adipose clip", "9")
    tablet.page.keyboard.press("a")
    tablet.tap("0")
    tablet.tap("Save")

    # A browser may drop the selection after a tap, as WebKit does.
    tablet.box("tag").tap()
    tablet.box("tag").evaluate("box => box.setSelectionRange(4, 4)")
    tablet.tap(*"700", "Bright", "Two tags", *"603", "Save")
    tablet.tap("Two tags", "Recapture", *"700", "Male", *"603")
    expect(tablet.notices).to_contain_text("It was given two tags")
    tablet.tap("0701 is on too", "Save")
    tablet.tap("Recapture", "Tag lost", *"604", "Save")

    tablet.choose("Tag lot", "Green L001–L002")
    tablet.box("tag").tap()
    tablet.tap("2", "Female", *"605", "Save")
    tablet.tap("Female", *"606", "Save")
    expect(tablet.strip).to_contain_text("No tag. This tag lot is used up")
    expect(tablet.strip).to_have_attribute("data-state", "warned")
    tablet.tap("Use Yellow 0101–0999", "Female", *"607", "Save")
    tablet.reconnect()
    assert on_server(season, "fish", "species", "tag", "second_tag", "new_tag", "length", "head_tag") == [
        ("pink", None, None, None, 480, None),
        ("coho", None, None, None, 612, "77"),
        ("coho", "0101", None, None, 590, None),
        ("coho", "0700", "0701", None, 603, None),
        ("coho", "0700", "0701", None, 603, None),
        ("coho", None, None, "0702", 604, None),
        ("coho", "L002", None, None, 605, None),
        ("coho", None, None, None, 606, None),
        ("coho", "0703", None, None, 607, None),
    ]
    assert on_server(season, "fish", "condition")[:2] == [("DRK",), (None,)]


def test_keys_that_follow_a_tag_are_not_misfiled_and_a_warning_stays_in_sight(season, tablet):
    tablet.open_set()
    keys = tablet.page.keyboard
    keys.type("r52m611\nr53\nf612\nf613\n", delay=60)
    expect(tablet.cell(3, "length")).to_have_text("613")
    expect(tablet.strip).to_contain_text("Earlier: Tag 53 is unknown")
    keys.type("m614ra007\nr54\nr", delay=60)
    expect(tablet.strip).to_contain_text("Recapture 54 was not saved")
    expect(tablet.box("tag")).to_have_value("54")
    tablet.pull()
    assert on_server(season, "fish", "recaptured", "tag", "sex", "length") == [
        (True, "52", "M", 611),
        (True, "53", "F", 612),
        (False, None, "F", 613),
        (True, "a007", "M", 614),
    ]


def test_leaving_a_screen_loses_no_typing_and_leaves_nothing_misleading(season, new_tablet):
    season.project.reaches.all().delete()
    tablet = new_tablet().start()
    tablet.open_weir_day()
    tablet.enter_fish("Female", 601)
    tablet.tap("Fish 1 length: 601", *"610")
    expect(tablet.page.locator(".correction")).to_contain_text("not saved")
    tablet.follow("Counts")
    expect(tablet.strip).to_contain_text("length 601 mm is now 610 mm")

    many = tablet.page.get_by_role("button", name="many").first
    many.tap()
    tablet.lift_hand()
    tablet.tap(*"12")
    tablet.page.reload()
    many.tap()
    tablet.lift_hand()
    tablet.tap(*"12", "Add")
    tablet.expect_saved()

    tablet.go("#/new/spawner_survey")
    expect(tablet.page.get_by_role("button", name="Undo")).to_be_hidden()
    tablet.tap("Save")
    expect(tablet.notices).to_contain_text("no reach to choose. An admin must add one")
    expect(tablet.notices).not_to_contain_text("Fill it in")
    tablet.pull()
    assert on_server(season, "fish", "length") == [(610,)]
    assert on_server(season, "weir_count", "count") == [(12,)]


def test_minus_flips_the_sign_of_a_number_or_begins_a_new_one(tablet):
    tablet.go("#/new/capture_event")
    longitude = tablet.box("longitude")
    longitude.tap()
    tablet.tap(*"135", "Minus")
    expect(longitude).to_have_value("-135")
    longitude.tap()
    tablet.tap("Minus")
    expect(longitude).to_have_value("135")
    longitude.tap()
    tablet.page.keyboard.press("-")
    expect(longitude).to_have_value("-135")
    longitude.tap()
    tablet.page.keyboard.type("-134.5")
    expect(longitude).to_have_value("-134.5")


def test_a_stray_that_is_noticed_late_is_mended_and_undone_in_one_step(tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.tap("Scales")
    for length in (601, 602, 603):
        tablet.enter_fish("Female", length)
    tablet.tap("Fish 1 sex: F")
    tablet.lift_hand()
    tablet.follow("More, or void")
    tablet.choose("Species", "Sockeye")
    expect(tablet.notices).to_contain_text("still has tag 0101, mark LCOP, scale 1-1")
    tablet.save_and_leave("Take them off and close the gap")
    expect(tablet.cell(3, "tag")).to_have_text("0102")
    expect(tablet.cell(3, "scale")).to_have_text("1-2")
    expect(tablet.box("tag")).to_have_value("0103")
    tablet.tap("Undo")
    expect(tablet.cell(1, "tag")).to_have_text("0101")
    expect(tablet.box("tag")).to_have_value("0104")


def test_the_pad_covers_no_punch_and_the_bar_keeps_the_date(tablet):
    page = tablet.page
    tablet.open_set()
    tablet.tap("Recapture")
    for size in (16, 24):
        page.evaluate("size => { document.documentElement.style.fontSize = `${size}px`; }", size)
        card, pad = (page.locator(name).bounding_box() for name in (".punch-card", ".keypad"))
        assert card["y"] + card["height"] <= pad["y"]
        expect(page.locator(".heading small")).to_have_text(re.compile(r"^\w+ \d+ ·"))
