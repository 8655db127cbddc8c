import datetime

import pytest

from estimation import CountingRules, EstimationError, LengthConversion, RadioFates, two_event
from tests.estimation.published_two_event import batches


def marked(tag, day=1, **more):
    return {"event": 1, "tag": tag, "mark": "LLOP", "date": datetime.date(2025, 9, day), **more}


def seen(tag=None, day=20, **more):
    return {"event": 2, "tag": tag, "date": datetime.date(2025, 9, day), **more}


def estimate(*rows, **rules):
    """The rows, in a season that otherwise has 50 marked, 40 inspected and 10 recaptured."""
    season = [marked(None, count=50), seen(count=30), seen(mark="LLOP", count=10)]
    return two_event([*season, *rows], rules=CountingRules(**rules), replicates=0)


def added(result):
    return result.account.marked - 50, result.account.inspected - 40, result.account.recaptured - 10


def removals(result):
    return {removal.rule: (removal.event_1, removal.event_2) for removal in result.account.removed}


def warning(result, code):
    return next(warning.message for warning in result.warnings if warning.code == code)


def test_only_the_first_capture_in_each_event_counts():
    result = estimate(marked("1"), marked("1", 2, recaptured=True), seen("1"), seen("1", 21))
    assert (added(result), removals(result)) == ((1, 1, 1), {"repeat": (1, 1)})


def test_a_fish_tagged_in_event_2_and_caught_again_is_no_recapture():
    assert added(estimate(seen("900", 21, recaptured=True), seen("900", recaptured=False))) == (0, 1, 0)


def test_a_fish_tagged_on_an_opportunistic_visit_is_no_recapture_later():
    result = estimate(seen("900", opportunistic=True), seen("900", 21, recaptured=True))
    assert (added(result), removals(result)) == ((0, 1, 0), {"opportunistic": (0, 1)})


@pytest.mark.parametrize("sign", [{"mark": "LLOP"}, {"tag": "TL"}, {"tag_lost": True}])
def test_a_fish_that_lost_its_tag_is_a_recapture(sign):
    assert added(estimate(marked("1"), seen() | sign)) == (1, 1, 1)


def test_a_retagged_fish_is_counted_once():
    rows = marked("1"), seen(tag_lost=True, new_tag="77"), seen("77", 22, recaptured=True)
    assert added(estimate(*rows)) == (1, 1, 1)


def test_tags_are_text_and_colours_tell_equal_numbers_apart():
    assert added(estimate(marked("0123"), seen("123"))) == (1, 1, 0)
    assert added(estimate(marked(8501), seen(8501.0))) == (1, 1, 1)
    assert added(estimate(marked("5", tag_colour="red"), seen("5", tag_colour="blue"))) == (1, 1, 0)
    assert added(estimate(marked("5", tag_colour="red"), seen("5"))) == (1, 1, 1)


def test_a_death_within_three_days_of_tagging_is_censored():
    rows = marked("1"), seen("1", 4, fate="carcass"), marked("2"), seen("2", 5, fate="carcass")
    result = estimate(*rows, marked("3"), marked("3", 2, fate="mortality"))
    assert (added(result), removals(result)["handling_mortality"]) == ((1, 1, 1), (2, 1))
    assert added(estimate(*rows, mortality_days=None)) == (2, 2, 2)


def test_fish_that_could_not_bear_or_show_a_mark_are_left_out():
    result = estimate(
        marked("1", fate="sacrificed"),
        marked(None, mark=None),
        seen(fate="carcass", opercula_intact=False),
        seen(fate="carcass", opercula_intact=True),
    )
    assert removals(result) == {"not_released": (1, 0), "not_marked": (1, 0), "opercula": (0, 1)}
    assert (added(result), result.account.handled) == ((0, 1, 0), (52, 42))


def test_a_recapture_takes_its_length_and_sex_from_event_1():
    rows = marked("1", length=590), seen("1", length=610), marked("2", length=610, sex="F")
    result = estimate(*rows, seen("2", length=590, sex="M"), min_length=600)
    assert (added(result), removals(result)) == ((1, 1, 1), {"short": (1, 1)})
    assert "M" not in result.counted.sex


def test_duplicate_tags_are_named_and_can_be_kept():
    rows = marked("7"), marked("7", 2)
    assert added(estimate(*rows)) == (1, 0, 0)
    assert "(tag 7)" in warning(estimate(*rows), "duplicate_tags")
    assert added(estimate(*rows, keep_duplicate_tags=True)) == (2, 0, 0)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([seen("1", recaptured=True)], "unmatched_tags"),
        ([marked("1"), seen("1", recaptured=False)], "recapture_not_flagged"),
        ([marked("1", 25), seen("1")], "recaptured_before_marked"),
        ([marked("1", opportunistic=True), seen("1")], "marking_left_out"),
    ],
)
def test_doubtful_tags_are_named(rows, code):
    assert "(tag 1)" in warning(estimate(*rows), code)


def test_other_length_types_are_converted_by_a_line_for_each_sex():
    lines = {"M": (29.035, 1.2258), "F": (339.86, 0.7697)}
    rows = [seen(sex=sex, length=700, length_type="MEPS", location="unmarked") for sex in lines]
    for sex, (intercept, slope) in lines.items():
        for meps in range(600, 850, 50):
            rows.append(marked(f"{sex}{meps}", sex=sex, length=intercept + slope * meps, length_type="FL"))
            rows.append(seen(f"{sex}{meps}", length=meps, length_type="MEPS"))
    given = [LengthConversion(*line, "MEPS", sex) for sex, line in lines.items()]
    for result in (estimate(*rows), estimate(*rows[:2], conversions=given, length_type="FL")):
        converted = result.counted.length[result.counted.location == "unmarked"]
        assert converted == pytest.approx([887.095, 878.65])


def test_lengths_that_cannot_be_converted_are_not_mixed_in():
    result = estimate(marked("1", length=800, length_type="FL"), seen(length=650, length_type="MEPS"))
    assert "1 lengths of type MEPS" in warning(result, "lengths_not_converted")
    assert 650 not in result.counted.length


def test_a_radio_period_with_no_fates_joins_its_neighbour():
    fish = [marked(None, 1, count=100), marked(None, 10, count=100), marked(None, 20, count=600)]
    fates = RadioFates(["2025-09-10"] * 2 + ["2025-09-20"], [True, False, True], ["2025-09-05", "2025-09-10"])
    result = two_event([*fish, seen(count=90), seen(count=10, mark="LLOP")], radio=fates, replicates=0)
    assert result.stayed.estimate == pytest.approx((200 * 0.5 + 600) / 800)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"event": 3}, "Row 4: event cannot be “3”"),
        ({"sex": "F"}, "Row 4: event"),
        ({"event": 1, "count": -2}, "Row 4: count"),
        ({"event": 1, "sex": "x"}, "Give F, M"),
        ({"event": 1, "date": "9/1/2025"}, "Give dates as"),
        ({"event": 1, "length": "long"}, "millimetres"),
        ({"event": 2, "recaptured": True, "count": 200}, "more than the 100 fish marked"),
    ],
)
def test_bad_rows_are_refused_with_their_cause(row, cause):
    with pytest.raises(EstimationError, match=cause):
        two_event([*batches(100, 100, 20), row])
