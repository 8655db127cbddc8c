import json
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.passage import hidden_gaps, projections, read_years, well_counted
from benchmarks.peak_gaps import SCATTERS, shares_warned
from estimation import EstimationError, goal_progress, passage, project_run, statistical_week
from estimation.weeks import statistical_week_dates
from tests.shared_files import shared_file

BELL = [round(500 * np.exp(-(((day - 30) / 9) ** 2) / 2)) for day in range(61)]


def season(counts, first=date(2024, 7, 1), **options):
    return passage([first + timedelta(days=i) for i in range(len(counts))], counts, rng=1, **options)


def without(counts, start, stop):
    return [None if start <= day < stop else count for day, count in enumerate(counts)]


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.fixture(scope="module")
def kogrukluk():
    years = read_years(shared_file("agency-files/kogrukluk-chinook-by-year.csv"))
    return years, well_counted(years)


def test_fills_kogrukluk_as_adfg_published(kogrukluk):
    _, results = kogrukluk
    assert (results[2011].counted, results[2015].counted) == (6049, 7109)
    days = {day.date: day for day in results[2011].days}
    filled = [days[date(2011, 7, day)] for day in (12, 13, 16)]
    assert [(day.counted, day.filled) for day in filled] == [(None, 129), (None, 115), (None, 225)]


@pytest.mark.parametrize("year", [1980, 1987, 1989, 2012])
def test_a_kogrukluk_year_that_was_mostly_missed_has_no_total(kogrukluk, year):
    days = kogrukluk[0][year]
    result = passage(days, days.values(), rng=1)
    assert (result.estimate, result.interval, result.timing) == (None, None, None)
    assert "too_much_missed" in codes(result)


@pytest.mark.parametrize("day", [10, 20, 31])
def test_projections_hold_the_kogrukluk_year_that_was_left_out(kogrukluk, day):
    trials = list(projections(*kogrukluk, 7, day))
    assert len(trials) >= 20
    assert np.mean([result.lower <= truth <= result.upper for result, truth in trials]) >= 0.9
    assert abs(np.median([result.estimate / truth - 1 for result, truth in trials])) < 0.1


def test_intervals_hold_most_weeks_hidden_from_the_kogrukluk_counts(kogrukluk):
    assert np.mean([covered for _, covered in hidden_gaps(kogrukluk[1], 7, "interpolate")]) > 0.88


def test_zero_is_a_count_but_a_blank_or_absent_day_is_not():
    assert season([10, 10, 0, 10, 10]).estimate == 40
    assert season([10, 10, None, 10, 10]).estimate == 50
    assert passage(["2024-07-05", "2024-07-01", "2024-07-02", "2024-07-04"], [10] * 4).filled == 10


@pytest.mark.parametrize(("seen", "filled"), [(4, 6), (25, 0)])
def test_a_partial_day_keeps_its_count_and_is_topped_up_to_the_line(seen, filled):
    day = season([10, 10, seen, 10, 10], partial=[date(2024, 7, 3)]).days[2]
    assert (day.counted, day.filled, day.partial) == (seen, filled, True)


def test_the_crews_own_estimates_are_kept_apart_and_not_filled_again():
    result = season([10, 10, None, 4, 10], estimated={"2024-07-03": 70, "2024-07-04": 5})
    assert (result.counted, result.filled, result.se) == (34, 75, None)
    assert [day.method for day in result.days] == [None, None, "supplied", "supplied", None]


def test_net_counts_may_be_negative():
    assert season([10, -3, 8], net=True).estimate == 15


def test_a_complete_count_is_exact():
    result = season(BELL)
    assert (result.estimate, result.se, result.lower, result.warnings) == (sum(BELL), 0, sum(BELL), ())


def test_timing_is_the_first_day_that_reaches_each_quarter():
    timing = season([25, 24, 1, 0, 25, 25]).timing
    assert [day.day for day in vars(timing).values()] == [1, 3, 5]


@pytest.mark.parametrize("gap", [(26, 33), (0, 22), (40, 61)], ids=["peak", "start", "end"])
def test_the_curve_restores_a_normal_run(gap):
    result = season(without(BELL, *gap), fill="curve")
    assert result.filled == pytest.approx(sum(BELL[slice(*gap)]), rel=0.15)
    assert result.counted < result.lower < sum(BELL) < result.upper


def test_uncounted_ends_are_left_unfilled_unless_the_curve_is_asked_for():
    result = season(without(BELL, 0, 22))
    assert (result.filled, result.se) == (0, None)
    assert codes(result) == {"days_not_filled", "busy_start"}


def test_a_line_under_the_peak_does_not_hide_that_most_of_the_run_was_missed():
    result = season(without(BELL, 8, 53))
    assert result.estimate is None


def test_no_curve_is_drawn_through_a_run_that_is_still_rising():
    result = season([*BELL[:22], None, None], fill="curve")
    assert result.filled == 0
    assert "No curve could be fitted" in result.warnings[0].message


def test_weeks_add_up_to_the_season():
    result = season(without(BELL, 20, 23))
    assert (result.strata[0].name, result.strata[0].details["last_day"]) == ("Week 27", date(2024, 7, 6))
    assert sum(week.estimate for week in result.strata) == result.estimate


@pytest.mark.parametrize(
    ("dates", "counts", "cause"),
    [
        ([], [], "No day has a count"),
        (["2024-07-01"], [None], "No day has a count"),
        (["2024-07-01"], [-1], "whole number"),
        (["2024-07-01"] * 2, [1, 2], "comes twice"),
        (["July"], [1], "not a date"),
        (["2024-07-01"], [1, 2], "one count a date"),
        (["2024-07-01", "2042-07-02"], [1, 2], "550 days"),
    ],
)
def test_impossible_counts_name_their_cause(dates, counts, cause):
    with pytest.raises(EstimationError, match=cause):
        passage(dates, counts)


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.none() | st.integers(0, 5) | st.integers(0, 10**6), min_size=15, max_size=70),
    st.sampled_from(["interpolate", "curve", "none"]),
)
def test_counted_fish_are_never_lost_or_changed(counts, fill):
    counts[7] = counts[7] or 0
    result = season(counts, fill=fill)
    json.dumps(result.to_dict(), allow_nan=False)
    assert [day.counted for day in result.days] == counts
    assert result.estimate in (None, result.days[-1].cumulative)
    if result.interval:
        assert result.counted <= result.lower <= result.estimate <= result.upper


def earlier_years(*shares):
    return [season([share, 0, 100 - share], date(2010 + i, 7, 1)) for i, share in enumerate(shares)]


def test_the_projection_is_the_count_over_the_usual_share():
    result = project_run(season([300, 200]), earlier_years(40, 50, 60, 45, 55), goal=(1000, 5000))
    assert (result.estimate, result.share_passed, result.to_date) == pytest.approx((1000, 0.5, 500))
    assert 500 < result.lower < 500 / 0.6 < 500 / 0.4 < result.upper
    assert (result.chance_of_goal, result.chance_above_goal) == pytest.approx((0.5, 0), abs=0.01)
    assert not result.warnings


def test_a_winter_run_lines_up_across_new_year():
    earlier = [season([10, 10, 10, 70], date(year, 12, 30)) for year in (2019, 2020)]
    assert project_run(season([60], date(2024, 1, 1)), earlier).share_passed == pytest.approx(0.3)


def test_one_early_year_gives_warnings_and_no_interval():
    result = project_run(season([5]), earlier_years(10))
    assert (result.estimate, result.interval) == (50, None)
    assert codes(result) == {"few_years", "early_projection"}


@pytest.mark.parametrize(
    ("shares", "cause"), [((), "at least one earlier year"), ((0, 0), "No fish had passed")]
)
def test_a_projection_needs_earlier_years_that_had_begun(shares, cause):
    with pytest.raises(EstimationError, match=cause):
        project_run(season([5]), earlier_years(*shares))


def test_progress_against_the_goal():
    assert [goal_progress(fish, (100, 200)).status for fish in (99, 100, 200, 201)] == [
        "below",
        "met",
        "met",
        "above",
    ]
    assert goal_progress(10**6, (100, None)).status == "met"
    with pytest.raises(EstimationError, match="lower bound"):
        goal_progress(5, (200, 100))


@given(st.dates(date(1900, 1, 1), date(2200, 1, 1)))
def test_statistical_weeks_start_on_sundays_and_on_new_years_day(day):
    first, last = statistical_week_dates(day.year, statistical_week(day))
    assert first <= day <= last
    assert first.isoweekday() == 7 or first == date(day.year, 1, 1)
    assert statistical_week(day) == int(f"{day:%U}") + (date(day.year, 1, 1).isoweekday() != 7)


@pytest.mark.parametrize(
    ("start", "stop", "is_at_peak"),
    [
        (28, 33, True),
        (30, 31, True),
        (15, 46, True),
        (27, 61, True),
        (8, 14, False),
        (42, 46, False),
        (60, 61, False),
    ],
)
def test_a_gap_is_warned_of_where_it_lies_at_the_peak_or_hides_it(start, stop, is_at_peak):
    assert ("gap_at_peak" in codes(season(without(BELL, start, stop)))) == is_at_peak


def test_a_flat_run_a_day_still_to_count_and_a_nearly_whole_day_are_no_gap_at_the_peak():
    assert not codes(season(without([100] * 9, 4, 5)))
    assert "gap_at_peak" not in codes(season([*BELL[:28], None]))
    assert not codes(season(BELL, partial=[date(2024, 7, 31)]))


def test_a_gap_away_from_the_peak_is_rarely_taken_for_one_at_it():
    warned = shares_warned(SCATTERS["Usual pulses"], 120, seed=2)
    assert warned["Under 50%"] <= 0.05 and warned["Holds the peak"] >= 0.75


@pytest.mark.parametrize(("start", "stop", "warns"), [(27, 33, True), (30, 31, False), (3, 9, False)])
def test_an_outage_typed_as_zeros_is_questioned(start, stop, warns):
    counts = [0 if start <= day < stop else count for day, count in enumerate(BELL)]
    result = season(counts)
    assert (result.estimate, "zeros_between_busy_days" in codes(result)) == (sum(counts), warns)
