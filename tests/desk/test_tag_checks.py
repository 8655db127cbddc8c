import pytest

from tests.desk.desk import add_fish, checks_failed, correct, flagged
from tests.fixtures.projects import enter
from weirlog.records.handlings import story_of

TAGGED = {"tag": "0101", "sex": "F", "length": 600, "length_type": "MEF", "mark_given": "LUOP"}


@pytest.mark.parametrize(
    ("seen", "expected"),
    [
        ({}, []),
        ({"sex": "F", "length": 655, "marks_seen": ["LUOP", "AD"]}, []),
        ({"length": 690, "length_type": "FL"}, []),
        ({"fate": "carcass"}, []),
        ({"tag": "TL"}, []),
        ({"tag": None, "tag_lost": True}, []),
        ({"recaptured": None}, []),
        ({"sex": "M"}, ["changed_sex"]),
        ({"length": 665}, ["changed_length"]),
        ({"species": "sockeye"}, ["changed_species"]),
        ({"marks_seen": ["RUOP"]}, ["punch_tag"]),
        ({"tag": "101"}, []),
        ({"tag": "101", "sex": "M"}, ["changed_sex"]),
        ({"tag": "1010"}, ["unknown_tag"]),
        ({"tag": "1010", "recaptured": None}, ["unknown_tag"]),
        ({"tag": "101", "recaptured": False}, ["duplicate_tag"]),
        ({"recaptured": False, "repeat": True}, []),
        ({"recaptured": False}, ["duplicate_tag"]),
    ],
)
def test_a_recapture_is_compared_with_its_tagging(season, marking, recovery, seen, expected):
    add_fish(season, marking, TAGGED)
    add_fish(season, recovery, {"tag": "0101", "recaptured": True, **seen})
    assert checks_failed(season) == expected


def test_a_duplicate_is_one_flag_and_brings_no_others(season, marking, recovery):
    add_fish(season, marking, {"sex": "F"}, {"sex": "M"}, tag="0101")
    add_fish(season, recovery, tag="0101", recaptured=True, sex="M")
    assert flagged(season) == [("duplicate_tag", "Tag 0101 was given to 2 fish, on 20 Aug.")]


def test_colour_tells_apart_tags_of_one_number(season, marking, recovery):
    add_fish(season, marking, {"tag_colour": "red", "sex": "F"}, {"tag_colour": "blue", "sex": "M"}, tag="7")
    add_fish(season, recovery, tag="7", tag_colour="blue", recaptured=True, sex="M")
    assert flagged(season) == []


def test_a_number_in_two_colours_needs_its_colour_at_recapture(season, marking, recovery):
    add_fish(season, marking, {"tag_colour": "red", "sex": "F"}, {"tag_colour": "blue", "sex": "M"}, tag="7")
    add_fish(season, recovery, tag="7", recaptured=True, sex="M")
    [(check, message)] = flagged(season)
    assert (check, message.endswith("is in use in blue and red.")) == ("tag_colour", True)


def test_a_recapture_before_tagging(season, marking):
    early = enter(season, "capture_event", date="2026-08-10", stage="recovery")
    add_fish(season, early, tag="0101", recaptured=True)
    add_fish(season, marking, tag="0101")
    assert checks_failed(season) == ["recapture_before_tagging"]
    correct(season, early, end_date="2026-08-25")
    assert flagged(season) == []


def test_a_recapture_that_syncs_before_the_same_days_tagging_is_sound(season, marking):
    add_fish(season, marking, {"recaptured": True}, {}, tag="0101")
    assert flagged(season) == []


def test_a_recapture_after_death(season, marking, recovery):
    add_fish(season, marking, tag="0101", fate="mortality")
    add_fish(season, recovery, tag="0101", recaptured=True)
    assert checks_failed(season) == ["recapture_after_death"]


def test_a_fish_is_followed_through_a_retagging(season, marking, recovery):
    between = enter(season, "capture_event", date="2026-09-01", opportunistic=True)
    (first,) = add_fish(season, marking, tag="A1", sex="F")
    (second,) = add_fish(season, between, tag="A1", recaptured=True, new_tag="B9")
    (third,) = add_fish(season, recovery, tag="B9", recaptured=True, sex="M")
    assert flagged(season) == [("changed_sex", "Tag B9 was female on 20 Aug, and male on 20 Sep.")]
    for start in (first, third):
        assert [each["id"] for each in story_of(season, start.id).handlings] == [
            first.id,
            second.id,
            third.id,
        ]


def test_files_that_do_not_say_which_fish_are_recaptures(season, marking, recovery):
    add_fish(season, marking, tag="1")
    add_fish(season, recovery, {"tag": "1"}, *({"tag": str(number)} for number in range(500, 530)))
    assert flagged(season) == []


def test_in_an_open_population_a_tag_on_a_later_visit_is_a_recapture(season):
    season.kind = "open_population"
    for date in ("2026-09-01", "2026-09-08"):
        add_fish(season, enter(season, "capture_event", date=date), tag="1")
    assert flagged(season) == []


def test_skipped_tags_and_tags_in_no_lot(season, marking):
    season.tag_lots.create(prefix="A", first=1, last=500, digits=3)
    add_fish(season, marking, *({"tag": tag} for tag in ("A005", "A006", "A008", "A020", "B001")))
    assert flagged(season) == [
        ("skipped_tag", "Tag A007 was skipped: A006 was given on 20 Aug and A008 on 20 Aug."),
        (
            "skipped_tag",
            "The 11 tags A009 to A019 were skipped: A008 was given on 20 Aug and A020 on 20 Aug.",
        ),
        ("tag_outside_lots", "Tag B001 is in none of the season's lots."),
    ]


def test_an_accepted_gap_stays_accepted_while_another_crew_fills_it(season, marking):
    season.tag_lots.create(first=1, last=500, digits=3)
    add_fish(season, marking, {"tag": "001"}, {"tag": "250"})
    assert checks_failed(season) == ["skipped_tag"]
    season.flags.update(state="accepted")
    add_fish(season, marking, tag="002")
    assert flagged(season) == []


def test_without_lots_only_a_rare_short_gap_is_a_skip(season, marking):
    add_fish(season, marking, *({"tag": tag} for tag in ("101", "102", "104", "300")))
    assert checks_failed(season) == ["skipped_tag"]
    add_fish(season, marking, *({"tag": str(number)} for number in range(400, 450, 2)))
    assert flagged(season) == []


def test_punches_against_the_schedule(season, marking, recovery):
    enter(season, "punch_period", date="2026-08-15", end_date="2026-08-31", mark="LUOP")
    enter(season, "punch_period", date="2026-09-01", end_date="2026-09-30", mark="RUOP")
    add_fish(season, marking, {"mark_given": "LUOP"}, {"mark_given": "RUOP"})
    add_fish(season, recovery, {"mark_given": "LAUX"}, {"marks_seen": ["LUOP"]}, {"marks_seen": ["LLOP"]})
    assert [message for _, message in flagged(season)] == [
        "The mark LLOP was seen on 20 Sep, but had not been on the schedule by then.",
        "The mark RUOP was given on 20 Aug, when the schedule has LUOP.",
    ]


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        ({}, ["radio_tag_twice"]),
        ({"fate": "stayed"}, ["radio_tag_twice"]),
        ({"recovered_on": "2026-09-15"}, ["radio_tag_twice"]),
        ({"recovered_on": "2026-09-10"}, []),
        ({"fate": "harvested"}, []),
        ({"code": "24"}, []),
    ],
)
def test_a_radio_tag_goes_into_another_fish_only_once_it_is_back(season, first, expected):
    tag = {"frequency": "941", "code": "23", "species": "coho"}
    enter(season, "radio_tag", **{**tag, "date": "2026-09-01", **first})
    enter(season, "radio_tag", **tag, date="2026-09-10")
    assert checks_failed(season) == expected


def test_a_radio_tag_that_no_fish_carries(season):
    survey = enter(season, "tracking_survey", date="2026-09-05")
    enter(season, "detection", tracking_survey=survey.id, frequency="941", code="23")
    assert checks_failed(season) == ["unknown_radio_tag"]
    enter(season, "radio_tag", date="2026-09-01", frequency="941", code="23", species="coho")
    assert flagged(season) == []
