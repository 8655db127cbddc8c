import pytest

from tests.desk.desk import Desk, add_fish, boxes, correct, now, page_of, words
from tests.fixtures.projects import enter
from tests.fixtures.samples import one_of_each
from weirlog.records.models import Change
from weirlog.records.reading import live_records, rows_of
from weirlog.records.signing_off import set_locked

pytestmark = [pytest.mark.pages, pytest.mark.server]


def next_line(desk, sheet):
    return desk.get(f"{page_of(sheet)}?plain").context["entry"]


def add_line(desk, sheet, **typed):
    return desk.post(page_of(sheet), boxes(next_line(desk, sheet), **typed), action="add")


def open_for_correction(desk, record):
    return desk.get(f"{page_of(record)}edit/").context["entry"]


def test_a_new_sheet_starts_from_the_last(crew, season, site):
    enter(season, "capture_event", date="2026-08-20", site=site.id, gear="seine", set_number=4)
    entry = crew.get("records/capture-events/new/").context["entry"]
    crew.post("records/capture-events/new/", boxes(entry, time="830"))
    names = ("date", "gear", "set_number", "time")
    assert list(rows_of(live_records(season, "capture_event"), names)[1].values()) == [
        "2026-08-20",
        "seine",
        None,
        "08:30",
    ]


def test_a_plain_form_takes_one_line_and_warns_of_its_tag(crew, season, recovery):
    response = add_line(crew, recovery, tag="0500", recaptured="true", marks_seen="luop, ad")
    assert "Tag 0500 was recaptured on 20 Sep, but no fish was given it." in words(response)
    assert live_records(season, "fish").get().marks_seen == ["AD", "LUOP"]


@pytest.mark.parametrize(
    ("typed", "fault"),
    [
        ({"length": "6l0"}, "That is not a number."),
        ({"species": ""}, "Species is missing."),
        ({"count": "3"}, "A tag number belongs to one fish."),
        ({"marks_seen": "ZZ"}, "“ZZ” is not in the list"),
        ({"comment": "a\x00b"}, "cannot be stored"),
    ],
)
def test_a_fault_keeps_what_was_typed(crew, season, marking, typed, fault):
    response = add_line(crew, marking, tag="0123", **typed)
    assert fault in words(response)
    assert ({"tag": "0123"} | typed).items() <= boxes(response.context["entry"]).items()
    assert not live_records(season, "fish").exists()


def test_a_line_sent_twice_is_one_fish_but_another_from_the_same_page_is_not_lost(crew, season, marking):
    sent = boxes(next_line(crew, marking), action="add", length="600")
    crew.post(page_of(marking), sent)
    assert "Already saved" in words(crew.post(page_of(marking), sent))
    crew.post(page_of(marking), sent, length="601")
    assert [fish.length for fish in live_records(season, "fish")] == [600, 601]


def test_saving_any_record_untouched_changes_nothing(crew, season):
    records = one_of_each(season)
    correct(season, records["weir_day"], comment="Two\nlines", water_depth=0.00001)
    season.project.codes.update(retired=True)
    for record in records.values():
        sent = boxes(open_for_correction(crew, record))
        assert "Nothing changed" in words(crew.post(f"{page_of(record)}edit/", sent)), record.form.name


def test_an_unknown_code_from_the_field_does_not_block_another_correction(crew, season, marking):
    (fish,) = add_fish(season, marking, condition="shiny")
    crew.post(f"{page_of(fish)}edit/", boxes(open_for_correction(crew, fish), sex="F"))
    assert (now(season, fish).values["condition"], now(season, fish).values["sex"]) == ("shiny", "F")


def test_a_stale_edit_is_caught_and_saving_again_keeps_both_peoples_work(crew, people, season, marking):
    (fish,) = add_fish(season, marking, sex="F", length=600)
    sent = boxes(open_for_correction(crew, fish), length="610")
    correct(season, fish, people.biologist, sex="M")
    response = crew.post(f"{page_of(fish)}edit/", sent)
    assert "biologist changed this record after you opened it: sex is now Male." in words(response)
    assert now(season, fish).values["length"] == 600
    crew.post(f"{page_of(fish)}edit/", boxes(response.context["entry"]))
    assert (now(season, fish).values["sex"], now(season, fish).values["length"]) == ("M", 610)


def test_history_shows_the_old_value_and_goes_back_to_it(crew, season, marking):
    (fish,) = add_fish(season, marking, length=600)
    crew.post(f"{page_of(fish)}edit/", boxes(open_for_correction(crew, fish), length="660", why="Misread"))
    assert "version 2 Misread Length 600 mm → 660 mm" in crew.reads(page_of(fish))
    assert "changed after you opened" in words(
        crew.post(page_of(fish), action="revert", version=1, base_version=1)
    )
    crew.post(page_of(fish), action="revert", version=1, base_version=2)
    assert (now(season, fish).version, now(season, fish).values["length"]) == (3, 600)


def test_voiding_a_sheet_and_restoring_it(crew, season, marking):
    add_fish(season, marking, {}, {})
    crew.post(page_of(marking), action="void", why="Entered twice", base_version=1)
    assert not live_records(season, "fish").exists()
    assert Change.objects.filter(reason="Entered twice", username="crew").count() == 3
    crew.post(page_of(marking), action="restore", base_version=2)
    assert live_records(season, "fish").count() == 2


def test_a_radio_tag_finds_its_fish_by_tag_and_joins_its_story(crew, season, marking, recovery):
    (fish,) = add_fish(season, marking, tag="0123")
    (again,) = add_fish(season, recovery, tag="0123", recaptured=True)
    sent = boxes(crew.get("records/radio-tags/new/").context["entry"], date="2026-08-20", frequency="941")
    assert "given to no fish" in words(crew.post("records/radio-tags/new/", sent, fish="1230"))
    crew.post("records/radio-tags/new/", sent, fish="123")
    assert str(live_records(season, "radio_tag").get().fish_id) == fish.id
    survey = enter(season, "tracking_survey", date="2026-09-01")
    enter(season, "detection", tracking_survey=survey.id, frequency="941", signal="live")
    parts = crew.get(page_of(again)).context["story"]["parts"]
    assert [(name, len(layout.rows)) for name, layout in parts] == [
        ("Handlings", 2),
        ("Radio tag", 1),
        ("Detections", 1),
    ]


def test_a_viewer_and_a_locked_season_change_nothing(crew, people, season, marking):
    assert (
        Desk(people.viewer, season).post(page_of(marking), action="void", base_version=1).status_code == 403
    )
    sent = boxes(next_line(crew, marking), action="add", length="612")
    set_locked(season, people.biologist, locked=True)
    response = crew.post(page_of(marking), sent)
    assert "is locked" in words(response)
    assert b'value="612"' in response.content
    assert not live_records(season, "fish").exists()


def test_a_new_weir_day_is_the_day_after_the_last(crew, weir_day):
    assert boxes(crew.get("records/weir-days/new/").context["entry"])["date"] == "2026-08-21"
