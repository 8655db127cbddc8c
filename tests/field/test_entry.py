"""A crew at work, with no network."""

import datetime

import pytest
from playwright.sync_api import expect

from tests.field.tablet import on_server
from tests.fixtures.projects import enter
from tests.fixtures.workers import wait_until

pytestmark = pytest.mark.browser

SITKA = {"latitude": 56.96123, "longitude": -135.15456}


STORED_DRAFTS = """async () => {
  const { Database, answer } = await import(document.scripts[0].src.replace("main.js", "data/database.js"));
  const read = ({ drafts }) => answer(drafts.getAll());
  return JSON.stringify(await new Database("weirlog").transact(["drafts"], "read", read));
}"""


def day_text(season, days_ago):
    day = season.today() - datetime.timedelta(days=days_ago)
    return f"{day:%b} {day.day}"


@pytest.fixture
def tagged_last_week(season, site):
    day = enter(season, "weir_day", date=season.today() - datetime.timedelta(days=7), site=site.id)
    for tag in ("0101", "0102", "0103"):
        fish = {"species": "coho", "tag": tag, "sex": "F", "length": 610, "mark_given": "RLOP2"}
        enter(season, "fish", weir_day=day.id, tag_colour="yellow", **fish)


def test_a_tagged_weir_fish_takes_five_taps_and_the_rest_fills_itself_in(season, tablet):
    tablet.go_offline()
    tablet.open_weir_day()
    expect(tablet.page.locator(".punch-today")).to_contain_text("Centre left opercle, one punch")
    expect(tablet.page.locator(".punch-today .hole")).to_have_count(1)

    tablet.tap("Female", "6", "1", "2", "Save")
    tablet.expect_saved()
    tablet.tap("Bright", "Scales", "Male", *"585")
    tablet.save()
    tablet.enter_fish("Male", 999)
    tablet.tap("Undo")
    expect(tablet.box("tag")).to_have_value("0103")
    tablet.enter_fish("Male", 599)

    tablet.tap("Female", *"64")
    wait_until(lambda: '"length":"64"' in tablet.page.evaluate(STORED_DRAFTS))
    tablet.page.reload()
    expect(tablet.box("length")).to_have_value("64")
    tablet.fill(length=640)
    tablet.page.get_by_role("button", name="Save", exact=True).dblclick()
    tablet.expect_saved()
    expect(tablet.page.locator(".figures")).to_contain_text("Scales3/200")

    tablet.reconnect()
    assert on_server(season, "fish", "tag", "sex", "length", "condition", "scale_card", "scale_number") == [
        ("0101", "F", 612, None, None, None),
        ("0102", "M", 585, "BRT", "1", 1),
        ("0103", "M", 599, "BRT", "1", 2),
        ("0104", "F", 640, "BRT", "2", 1),
    ]
    constant = ("species", "tag_colour", "mark_given", "length_type", "recaptured", "fate")
    assert set(on_server(season, "fish", *constant)) == {("coho", "yellow", "LCOP", "MEF", False, "released")}


def test_a_tap_on_the_condition_that_carried_over_keeps_it(season, tablet):
    tablet.open_weir_day()
    for length in (612, 585):
        tablet.tap("Bright")
        tablet.enter_fish("Female", length)
    tablet.pull()
    assert on_server(season, "fish", "condition") == [("BRT",), ("BRT",)]


def test_a_number_that_is_out_in_two_colours_asks_which(season, tagged_last_week, new_tablet):
    seining = enter(season, "capture_event", date=season.today(), stage="marking")
    enter(season, "fish", capture_event=seining.id, species="coho", tag="0101", tag_colour="green", sex="M")
    tablet = new_tablet().start()
    tablet.open_set()
    tablet.tap("Recapture", *"0101")
    expect(tablet.notices).to_contain_text("There is a green tag 0101")
    tablet.tap("It is yellow")
    expect(tablet.notices).to_contain_text("Female · 610 mm")
    tablet.save()
    tablet.pull()
    assert on_server(season, "fish", "recaptured", "tag_colour")[-1] == (True, "yellow")


def test_a_keyboard_alone_works_and_so_does_a_tag_reader(season, tagged_last_week, tablet):
    tablet.page.get_by_role("link", name="New weir day").press("Enter")
    expect(tablet.box("water_depth")).to_be_focused()
    keys = tablet.page.keyboard
    keys.type("41\n", delay=60)
    expect(tablet.box("length")).to_be_focused()
    keys.type("f612\nm55\n", delay=60)
    keys.press("Control+z")
    expect(tablet.strip).to_contain_text("Undone")
    keys.type("t0200\nm550\nf", delay=60)
    tablet.read_tag("3DD.00FA1M234")
    keys.type("630\n", delay=60)
    tablet.read_tag("0102")
    expect(tablet.notices).to_contain_text("Female · 610 mm")
    keys.press("Enter")
    tablet.expect_saved()
    tablet.follow("Counts")
    # The recapture fell back, and was counted last week.
    expect(tablet.page.locator(".counter").first).to_contain_text("Day 3 · Season 6")
    tablet.reconnect()
    assert on_server(season, "weir_day", "water_depth")[-1] == (41,)
    assert on_server(season, "fish", "tag", "sex", "length", "recaptured", "adipose_clipped")[3:] == [
        ("0104", "F", 612, False, False),
        ("0200", "M", 550, False, False),
        ("3DD.00FA1M234", "F", 630, False, False),
        ("0102", None, None, True, False),
    ]


def test_a_recapture_shows_its_history_and_no_warning_blocks_a_save(season, tagged_last_week, tablet):
    tablet.go_offline()
    tablet.open_set()
    tablet.tap("Recapture", *"101", "Male", *"450", "centre left punch")
    for words in (
        f"Tagged {day_text(season, 7)} at Main weir · Female · 610 mm",
        "The sex was female",
        "The length was 610 mm",
        "The punch disagrees with the tag",
    ):
        expect(tablet.notices).to_contain_text(words)
    tablet.save()
    expect(tablet.strip).to_contain_text("SavedThe sex was female")

    tablet.choose("Tag lot", "Green L001–L002")
    expect(tablet.strip).to_contain_text("LastThe sex was female")
    tablet.tap("lower right punch", "lower right punch")
    both_weeks = f"{day_text(season, 24)} to {day_text(season, 18)}, or {day_text(season, 10)} to"
    expect(tablet.notices).to_contain_text(both_weeks)
    tablet.tap("It lost its tag")
    tablet.save()

    tablet.enter_fish("Female", 600)
    expect(tablet.notices).to_contain_text("This tag lot is used up")
    tablet.fill(tag="0103", length=61)
    expect(tablet.notices).to_contain_text("Tag 0103 was already given")
    expect(tablet.notices).to_contain_text("61 mm is an odd length")
    tablet.save()

    tablet.reconnect()
    assert on_server(season, "fish", "recaptured", "tag", "marks_seen", "new_tag", "tag_lost", "length")[
        3:
    ] == [
        (True, "0101", ["LCOP"], None, False, 450),
        (True, None, ["RLOP2"], "L001", True, None),
        (False, "L002", None, None, False, 600),
        (False, "0103", None, None, False, 61),
    ]


def test_the_protocol_prompts_for_a_head_tag_and_watches_the_broodstock_limit(season, tablet):
    tablet.open_weir_day()
    tablet.tap("Male", *"600", "Adipose clip")
    expect(tablet.notices).to_contain_text("take the head")
    tablet.tap(*"77")
    tablet.save()
    for words in ("1 of 1 for broodstock", "over the limit of 1"):
        tablet.choose("Fate", "Broodstock")
        expect(tablet.notices).to_contain_text(words)
        tablet.enter_fish("Female", 650)
    tablet.fill(length="6.1.2")
    tablet.tap("Save")
    expect(tablet.notices).to_contain_text("is not a number")
    tablet.enter_fish("Female", 612)
    tablet.reconnect()
    assert on_server(season, "fish", "fate", "head_tag", "tag", "mark_given") == [
        ("sacrificed", "77", None, None),
        ("broodstock", None, None, None),
        ("broodstock", None, None, None),
        ("released", None, "0101", "LCOP"),
    ]


def test_the_next_tag_follows_another_tablet_past_a_broken_one(season, site, tablet):
    tablet.open_weir_day()
    expect(tablet.box("tag")).to_have_value("0101")
    day = enter(season, "weir_day", date=season.today() - datetime.timedelta(days=1), site=site.id)
    for tag in ("0101", "0103", "0104", "0900"):
        enter(season, "fish", weir_day=day.id, species="coho", tag=tag)
    tablet.pull()
    expect(tablet.box("tag")).to_have_value("0105")


def test_a_save_and_a_warning_sound_different_and_the_screen_is_kept_awake(new_tablet):
    tablet = new_tablet()
    tablet.page.add_init_script("""
      window.heard = [];
      OscillatorNode.prototype.connect = function (next) { heard.push(this.type); return next; };
      WakeLock.prototype.request = async (kind) => { window.keptAwake = kind; return new EventTarget(); };""")
    tablet.start().open_weir_day()
    sounds = []
    for length in (612, 6120):
        tablet.page.evaluate("heard = []")
        tablet.enter_fish("Female", length)
        sounds.append(set(tablet.page.evaluate("heard")))
    assert sounds == [{"sine"}, {"square"}]
    assert tablet.page.evaluate("keptAwake") == "screen"


def test_every_form_is_entered_offline_and_found_on_the_server(season, tagged_last_week, new_tablet):
    tablet = new_tablet(geolocation=SITKA, permissions=["geolocation"]).start()
    tablet.go_offline()
    tablet.open_weir_day()
    tablet.enter_fish("Female", 612)
    tablet.follow("Counts")
    tablet.tap("Coho +1", "Pink add many", *"24", "Add", "Pink −1", "Mortality", "Pink +1", "Passed up")
    expect(tablet.page.locator(".counter").first).to_contain_text("Day 2 · Season 5")
    tablet.follow("Details")
    tablet.fill(comment="<b>Bear</b> at the weir")
    tablet.go("#/")

    tablet.follow("New capture event")
    expect(tablet.box("latitude")).to_have_value("56.96123")
    tablet.save_and_leave()

    tablet.go("#/new/trap_check")
    tablet.fill(rpm=4.5)
    tablet.save_and_leave()
    tablet.tap("Recaptured")
    tablet.choose("Clip", "Upper caudal clip")
    tablet.tap("Coho +1", "Unmarked", "Coho +1")
    tablet.follow("Lengths")
    tablet.tap("Count the unmeasured rest")
    tablet.page.keyboard.type("140\n")
    # These come last, or a quick Save in that button's place would be taken for a glove's bounce.
    tablet.tap("92", "92")
    expect(tablet.page.get_by_text("2 measured, 140 unmeasured")).to_be_visible()

    for form, values in {
        "efficiency_release": {"released": 200},
        "retention_check": {"held": 50, "dead": 0},
        "radio_tag": {"frequency": "150.100", "code": "07"},
        "punch_period": {"end_date": season.today()},
        "season_summary": {"value": 1200, "source": "Weir log"},
        "scale_age": {"scale_card": "001", "scale_number": 3, "first_age": "1.10"},
    }.items():
        tablet.go(f"#/new/{form}")
        tablet.fill(**values)
        if choice := {
            "punch_period": ("Mark", "Dorsal clip"),
            "season_summary": ("Quantity", "Peak count"),
        }.get(form):
            tablet.choose(*choice)
        tablet.save()
    tablet.go("#/new/radio_tag")
    tablet.fill(frequency="150.100", code="07")
    expect(tablet.notices).to_contain_text("is still in another fish")

    tablet.go("#/new/tracking_survey")
    tablet.save_and_leave()
    tablet.follow("Add")
    expect(tablet.box("longitude")).to_have_value("-135.15456")
    tablet.fill(frequency="150.100", code="07")
    tablet.tap("Mortality")
    tablet.save()
    tablet.go("#/new/spawner_survey")
    tablet.save_and_leave()
    tablet.tap("Coho live add many")
    tablet.page.keyboard.type("31\n")
    tablet.tap("Coho dead none seen")
    tablet.correct("Tag 0104", length=621)
    expect(tablet.page.get_by_text("<b>Bear</b> at the weir")).to_be_visible()

    tablet.reconnect()
    expected = {
        "weir_day": ("comment", [(None,), ("<b>Bear</b> at the weir",)]),
        "weir_count": (
            "species kind count",
            [("coho", "passed_up", 1), ("pink", "passed_up", 23), ("pink", "mortality", 1)],
        ),
        "capture_event": ("stage set_number latitude longitude", [("recovery", 1, *SITKA.values())]),
        "trap_check": ("rpm", [(4.5,)]),
        "trap_catch": ("kind mark count", [("recaptured", "UC", 1), ("unmarked", None, 1)]),
        "fish": ("count length", [*[(1, 610)] * 3, (1, 621), (140, None), (1, 92), (1, 92)]),
        "efficiency_release": ("released", [(200,)]),
        "retention_check": ("held dead tags_lost", [(50, 0, None)]),
        "radio_tag": ("frequency code", [("150.100", "07")]),
        "tracking_survey": ("date", [(str(season.today()),)]),
        "detection": ("signal latitude", [("mortality", SITKA["latitude"])]),
        "spawner_survey": ("reach", [(str(season.project.reaches.get().id),)]),
        "survey_count": ("live dead redds", [(31, 0, None)]),
        "punch_period": ("mark", [("RLOP2",), ("LLOP",), ("RLOP2",), ("LCOP",), ("DORSAL",)]),
        "season_summary": ("quantity value", [("peak_count", 1200)]),
        "scale_age": ("scale_card first_age", [("001", "1.10")]),
    }
    found = {form: on_server(season, form, *expected[form][0].split()) for form in expected}
    assert found == {form: rows for form, (_, rows) in expected.items()}
