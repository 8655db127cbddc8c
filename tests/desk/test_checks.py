import datetime

import numpy as np
import pytest

from tests.desk.desk import add_fish, checks_failed, correct, flagged
from tests.fixtures.projects import enter
from tests.imports.storing import imported
from tests.shared_files import shared_file
from weirlog.demo import lost_river
from weirlog.records import checks
from weirlog.records.services import Author, writing


def weir_days(season, site, days):
    for day in days:
        enter(season, "weir_day", date=str(datetime.date(2026, 8, 1) + datetime.timedelta(day)), site=site.id)


def test_lost_river_flags_941_23_and_not_the_tags_that_were_reused(db):
    season = lost_river.load().seasons.get()
    assert flagged(season) == [
        (
            "radio_tag_twice",
            "Radio tag 941-23 went into a fish on 20 Sep, but was still in the fish tagged on 13 Sep.",
        )
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("layout", "names", "answers", "expected"),
    [
        ("fish", ["paxson-event-1", "paxson-event-2"], {"set:species": "whitefish"}, ["duplicate_tag"] * 8),
        ("trap-catch", ["knights-landing-trap-catch"], {}, []),
    ],
)
def test_agency_files_raise_only_their_known_faults(project, layout, names, answers, expected):
    for name in names:
        imported(project, layout, shared_file(f"agency-files/{name}.csv").read_bytes(), answers)
    assert [check for season in project.seasons.all() for check in checks_failed(season)] == expected


def test_a_flag_keeps_its_identity_until_it_is_mended(season, marking):
    (fish,) = add_fish(season, marking, length=6000)
    assert checks_failed(season) == ["odd_length"]
    first = season.flags.get()
    correct(season, marking, date="2026-08-21")
    flagged(season)
    assert (season.flags.get().id, str(season.flags.get().date)) == (first.id, "2026-08-21")
    correct(season, fish, length=600)
    assert flagged(season) == []
    assert not season.flags.exists()


def test_an_accepted_flag_stays_accepted_but_covers_no_other_value(season, marking):
    (fish,) = add_fish(season, marking, length=900)
    flagged(season)
    season.flags.update(state="accepted")
    correct(season, fish, sex="M")
    assert flagged(season) == []
    correct(season, fish, length=9000)
    assert checks_failed(season) == ["odd_length"]


def test_many_alike_on_one_day_are_one_flag(season, marking):
    fish = add_fish(season, marking, *({"length": 50 + extra} for extra in range(20)))
    ((_, message),) = flagged(season)
    assert message.startswith("20 of this kind on one day, such as: Coho of 50 mm.")
    assert season.flags.get().record_ids == [each.id for each in fish]


def test_flags_beyond_the_limit_wait_their_turn(season, marking, monkeypatch):
    monkeypatch.setattr(checks, "MOST_OPEN_A_CHECK", 2)
    add_fish(season, marking, *({"tag": tag} for tag in "AABBCC"))
    assert flagged(season)[0][1].startswith("1 more of this kind")
    season.flags.update(state="accepted")
    assert flagged(season) == [("duplicate_tag", "Tag C was given to 2 fish, on 20 Aug.")]


def test_an_outlying_length_for_age_among_fish_that_are_not(season, marking):
    rng = np.random.default_rng(1)
    for age, mean in (("1.0", 330), ("1.1", 610)):
        lengths = rng.normal(mean, 0.07 * mean, 1000).round().clip(230, 800)
        add_fish(season, marking, *({"length": length} for length in lengths.tolist()), age=age)
    assert flagged(season) == []
    (jack,) = add_fish(season, marking, length=335, age="1.1")
    assert checks_failed(season) == ["length_for_age"]
    assert season.flags.get().record_ids == [jack.id]


def test_batch_lines_and_juveniles_are_not_odd(season, site, marking):
    check = enter(season, "trap_check", date="2026-06-01", site=site.id)
    season.project.codes.create(code_list="maturity", code="silvery_parr", label="Silvery parr")
    add_fish(season, check, length=60, maturity="silvery_parr")
    add_fish(season, check, {"length": 95}, {"length": 700, "maturity": "kelt", "species": "steelhead"})
    add_fish(season, marking, {"count": 400, "length_min": 600}, {"length": 110, "maturity": "smolt"})
    add_fish(season, marking, count=12, recaptured=True, marks_seen=["LAUX"])
    assert flagged(season) == []
    add_fish(season, check, length=950)
    assert checks_failed(season) == ["odd_length"]


def test_a_missing_weir_day(season, site):
    weir_days(season, site, [0, 1, 3, 7])
    assert [message for _, message in flagged(season)] == [
        "Main weir has no weir day for 3 Aug.",
        "Main weir has no weir day for 5 Aug to 7 Aug.",
    ]


def test_a_history_of_sampling_days_alone_is_one_flag(season, site):
    weir_days(season, site, range(0, 60, 3))
    assert flagged(season) == [
        ("missing_day", "Main weir has no weir day for 38 days between 2 Aug and 26 Sep.")
    ]


def test_a_trap_that_fished_through_a_day_misses_none(season, site):
    enter(season, "trap_check", date="2026-06-01", site=site.id)
    later = enter(season, "trap_check", date="2026-06-04", site=site.id)
    assert checks_failed(season) == ["missing_day"]
    correct(season, later, start_date="2026-06-01")
    assert flagged(season) == []


def test_a_mistyped_year_is_outside_the_season_and_makes_no_gap(season, site, weir_day):
    enter(season, "weir_day", date="2062-08-21", site=site.id)
    assert checks_failed(season) == ["outside_season"]


def test_a_smolt_seasons_adults_come_back_in_later_years(season):
    season.end_date = datetime.date(2026, 7, 31)
    enter(season, "capture_event", date="2027-08-20", stage="recovery")
    assert checks_failed(season) == ["outside_season"]
    season.kind = "smolt_trap"
    assert flagged(season) == []


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([{"condition": "shiny"}] * 9, ["unknown_code"]),
        ([{"marks_seen": ["LUOP", "XX"]}, {"marks_seen": ["LUOP"]}], ["unknown_code"]),
        ([{"count": 2, "tag": "1"}], ["contradiction"]),
        ([{"length_min": 700, "length_max": 600}], ["contradiction"]),
        ([{"scale_card": "1", "scale_number": 1}] * 2, ["duplicate_sample"]),
        ([{"genetic_vial": "9"}] * 2, ["duplicate_sample"]),
        ([{"tag": "1", "genetic_vial": "9"}, {"tag": "1", "genetic_vial": "9", "recaptured": True}], []),
        ([{"adipose_clipped": True}], ["missing_head_tag"]),
        ([{"adipose_clipped": True, "head_tag": "55"}], []),
    ],
)
def test_what_a_tablet_stores_unrefused(season, marking, lines, expected):
    season.head_tag_on_adipose_clip = True
    add_fish(season, marking, *lines)
    assert checks_failed(season) == expected


def test_an_unusual_value_and_counts_on_a_day_not_counted(season, weir_day):
    correct(season, weir_day, water_temperature=52, status="not_operating")
    enter(season, "weir_count", weir_day=weir_day.id, species="coho", count=4)
    assert flagged(season) == [
        ("contradiction", "The weir day of 20 Aug has counts, but is marked as not counted."),
        ("unusual_value", "Water temperature is 52 °C. It is usually -1 to 25 °C."),
    ]


def test_voided_records_are_not_checked(season, marking):
    _, twin = add_fish(season, marking, {}, {}, tag="1")
    with writing(season, Author(None, "desk")) as writer:
        writer.void("fish", twin.id)
    assert flagged(season) == []


def test_a_trap_catch_with_a_releases_clip_should_not_be_unmarked(season, site):
    enter(season, "efficiency_release", date="2026-06-01", species="coho", mark="UC", released=100)
    check = enter(season, "trap_check", date="2026-06-02", site=site.id)
    for kind, mark in (("recaptured", "UC"), ("unmarked", "AD"), ("unmarked", None), ("unmarked", "UC")):
        enter(season, "trap_catch", trap_check=check.id, species="coho", kind=kind, mark=mark, count=9)
    assert [name for name, _ in flagged(season)] == ["unmarked_with_clip"]
