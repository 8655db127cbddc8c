import datetime
from statistics import fmean

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from estimation import (
    EstimationError,
    Reach,
    Survey,
    area_under_curve,
    expand_count,
    expansion_factor,
    jolly_seber,
    mean_expansion,
    observer_bias,
    peak_count,
    petersen,
    survey_indices,
)
from estimation.surveys.indices import INDEX_NAMES
from tests.shared_files import shared_file


def study_table(name):
    return pd.read_csv(shared_file(f"studies/{name}.csv"))


def codes(result):
    return [warning.code for warning in result.warnings]


def test_lost_river_peak_count_and_expansion_factor():
    peak = peak_count(Survey(*row) for row in study_table("lost-river-2003/surveys").to_numpy())
    assert (peak.estimate, peak.date, peak.warnings) == (6396, datetime.date(2003, 10, 1), ())
    factor = expansion_factor(23_685.2, peak.estimate, se=7835)
    assert (factor.estimate, factor.se) == approx((3.703, 1.225), abs=0.0005)


def test_a_peak_sums_reaches_in_one_week_but_never_repeat_passes():
    surveys = [
        Survey("2020-10-05", 10, reach="Upper"),
        Survey("2020-10-12", 40, reach="Upper"),
        Survey("2020-10-12", 44, reach="Upper"),
        Survey("2020-10-14", 20, 3, reach="Lower"),
        Survey("2020-10-20", 50, reach="Upper"),
        Survey("2020-10-21", None, reach="Lower"),
    ]
    assert peak_count(surveys).estimate == 67
    assert peak_count(surveys, include_dead=False).estimate == 64
    late = peak_count([*surveys, Survey("2020-10-27", 90, reach="Upper")])
    assert codes(late) == ["peak_not_bracketed", "reaches_missed"]


def test_a_single_survey_gives_a_warning():
    assert codes(peak_count([Survey("2020-10-05", 10)])) == ["single_survey"]
    area = area_under_curve(["2020-10-05"], [10], stream_life=11)
    assert (area.estimate, codes(area)) == (10, ["single_survey"])


@pytest.mark.parametrize(("year", "escapement"), [("20", 46_697), ("21", 10_689), ("22", 74_753)])
def test_okanagan_area_under_the_curve(year, escapement):
    table = pd.read_csv(shared_file("agency-files/okanagan-spawner-surveys.csv"), dtype=str)
    dates, live, reaches = [], [], []
    for reach in ("index", "channel"):
        rows = table[table[f"{reach}_date"].str.endswith(f"-{year}", na=False)]
        dates += list(pd.to_datetime(rows[f"{reach}_date"], format="%d-%b-%y"))
        live += list(pd.to_numeric(rows[f"{reach}_live"]))
        reaches += [reach] * len(rows)
    assert area_under_curve(dates, live, reaches=reaches, stream_life=11).estimate == approx(
        escapement, abs=0.5
    )


def test_the_area_adds_tails_and_carries_the_error_of_its_inputs():
    dates = ["2020-10-11", "2020-10-01", "2020-10-06", "2020-10-11", "2020-10-21"]
    given = {"stream_life": 10, "efficiency": 0.5, "efficiency_se": 0.05, "count_cv": 0}
    area = area_under_curve(dates, [90, 20, None, 110, 0], **given)
    assert area.fish_days == 20 * 10 / 2 + 600 + 500
    assert (area.estimate, area.se) == approx((240, 24))
    assert area.lower < 240 < area.upper


@pytest.mark.parametrize(
    ("dates", "live", "options", "cause"),
    [
        (["2020-10-01"], [-1], {}, "Give 0 or more"),
        (["2020-10-01"], [None], {}, "No survey has a count"),
        (["soon"], [1], {}, "not a date"),
        (["2011-10-06", "2017-10-10"], [1, 2], {}, "more than one season"),
        (["2020-10-01"], [1], {"stream_life": 0}, "stream life"),
        (["2020-10-01"], [1], {"efficiency": 80}, "at most 1"),
    ],
)
def test_impossible_surveys_name_the_cause(dates, live, options, cause):
    with pytest.raises(EstimationError, match=cause):
        area_under_curve(dates, live, **{"stream_life": 10, **options})


def test_the_nine_indices_by_design_and_stratum():
    reaches = [Reach("A", 0.5, "random", "tributary"), Reach("B", 2, "random", "mainstem")]
    surveys = [
        Survey("2002-11-04", 10, 0, 2, "A"),
        Survey("2002-11-14", 4, 4, 6, "A"),
        Survey("2002-11-04", 20, 12, 4, "B"),
        Survey("2002-11-14", 40, 2, 8, "B"),
    ]
    indices = survey_indices(surveys, reaches, stream_life=10, redd_life=20)
    pooled = {index.name: index.mean for index in indices if not index.stratum}
    by_reach = [(20, 21), (16, 21), (28, 30), (12, 4), (12, 4.5), (4, 14), (8, 7), (8, 6), (8, 1)]
    assert pooled == approx(dict(zip(INDEX_NAMES, map(fmean, by_reach), strict=True)))
    mainstem = [index.mean for index in indices if index.stratum == "mainstem"]
    assert mainstem == approx([21, 21, 30, 4, 4.5, 14, 7, 6, 6])
    assert len(survey_indices(surveys, reaches)) == 7 * 3
    with pytest.raises(EstimationError, match="length of reach 'B'"):
        survey_indices(surveys, reaches[:1])


def test_coquille_expansion_cvs_match_the_report():
    rows = study_table("coquille-2001-2002/standard-survey-indices").to_numpy()
    assert tuple(rows[:, 0]) == INDEX_NAMES
    for _, first, second, cv in rows:
        mean = mean_expansion({2001: expansion_factor(12_512, first), 2002: expansion_factor(13_675, second)})
        assert 100 * mean.cv == approx(cv, abs=0.006)


def test_a_factor_takes_the_leading_interval_of_its_abundance():
    run = petersen(283, 257, 4)
    factor = expansion_factor(run, 100)
    assert (factor.lower, factor.upper, factor.se) == approx((run.lower / 100, run.upper / 100, run.se / 100))


def test_an_expanded_count_covers_the_escapement_of_a_new_year():
    rng = np.random.default_rng(5)
    covered = []
    for _ in range(1000):
        *earlier, new = 400 * rng.lognormal(0, 0.25, 7)
        factors = {i: expansion_factor(rng.normal(run, 30), 100, se=30) for i, run in enumerate(earlier)}
        expanded = expand_count(100, mean_expansion(factors))
        covered.append(expanded.lower <= new <= expanded.upper)
    assert 0.92 <= np.mean(covered) <= 0.97


def test_too_few_calibration_years_give_a_warning_or_an_error():
    expanded = expand_count(100, mean_expansion({1996: expansion_factor(477, 134, se=37)}))
    assert (expanded.se, expanded.interval, codes(expanded)) == (None, None, ["single_year"])
    with pytest.raises(EstimationError, match="No year has both"):
        mean_expansion({})
    with pytest.raises(EstimationError, match="survey count"):
        expansion_factor(477, 0)


def test_steep_creek_observer_bias_and_allometric_fit():
    fit = jolly_seber(study_table("steep-creek-1996/capture-histories").iloc[:, 1:], replicates=0)
    counts = study_table("steep-creek-1996/observer-counts")[["observer", "week", "count"]].to_numpy()
    abundance = {week.name: (week.estimate, week.se) for week in fit.strata[1:-1]}
    result = observer_bias(counts, abundance, escapement=(fit.estimate, fit.se))
    assert [round(100 * week.estimate) for week in result.strata] == [-33, -60, -75, -56, -64]
    assert round(100 * result.estimate) == -58
    # The reference fit is on the abundances as the report prints them, in whole fish.
    line = observer_bias(counts, {week: (round(n), se) for week, (n, se) in abundance.items()}).allometric
    assert (line.log_alpha, line.log_alpha_se, line.beta) == approx((-4.52, 2.42, 1.64), abs=0.006)
    assert (line.beta_se, line.counts) == approx((0.465, 27), abs=0.001)
    assert [round(100 * peak.bias) for peak in result.peaks] == [
        -89,
        -76,
        -72,
        -68,
        -83,
        -92,
        -89,
        -91,
        -78,
        -88,
    ]


def test_one_occasion_gives_a_bias_but_no_allometric_fit():
    result = observer_bias([("A", 1, 40), ("A", 1, 60)], {1: (100, 20)})
    assert result.observers[0].se == approx(0.5 * (100 / 50**2 + 20**2 / 100**2) ** 0.5)
    assert (result.estimate, codes(result)) == (-0.5, ["no_allometric_fit"])


TEN_DAYS_APART = ["2020-10-01", "2020-10-11", "2020-10-21", "2020-10-31"]


def test_a_given_cv_puts_counting_error_in_the_area():
    result = area_under_curve(TEN_DAYS_APART, [0, 300, 400, 0], stream_life=10, count_cv=0.2)
    assert (result.estimate, result.se) == approx((700, 0.2 * 500))
    assert result.lower < 700 < result.upper and result.allows_for == ("the counts",)
    assert "takes stream life and observer efficiency as exact" in str(result) and not result.warnings


def test_repeat_counts_give_the_cv_and_halve_that_days_variance():
    dates = [*TEN_DAYS_APART, "2020-10-21"]
    result = area_under_curve(dates, [0, 300, 360, 0, 440], stream_life=10)
    cv = np.std([360, 440], ddof=1) / 400
    assert (result.counting_error.cv, result.se) == approx((cv, cv * np.sqrt(300**2 + 400**2 / 2)))
    assert result.upper == approx(700 * np.exp(12.706 * result.se / 700), rel=1e-4)
    assert [warning.code for warning in result.warnings] == ["few_repeats"]
    given = area_under_curve(dates, [0, 300, 360, 0, 440], stream_life=10, count_cv=0.3)
    assert given.counting_error.cv == 0.3


def test_an_interval_without_counting_error_says_so_and_a_copied_count_is_no_repeat():
    dates, live = [*TEN_DAYS_APART, "2020-10-21"], [0, 300, 400, 0, 400]
    assert area_under_curve(dates, live, stream_life=10).interval is None
    result = area_under_curve(dates, live, stream_life=10, stream_life_se=1)
    assert [warning.code for warning in result.warnings] == ["no_counting_error"]
    with pytest.raises(EstimationError, match="as a share from 0 to 1"):
        area_under_curve(dates, live, stream_life=10, count_cv=20)
