import datetime
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation import (
    EstimationError,
    Release,
    TrapCheck,
    efficiency_model,
    simulate_trap,
    smolt_adult,
    trap,
    trap_season,
)


def codes(result):
    return {warning.code for warning in result.warnings}


def june(day, hour=8):
    return datetime.datetime(2024, 6, day, hour)


def test_carlson_follows_its_formulas():
    result = trap([100], [19], [400])
    assert result.estimate == pytest.approx(400 * 101 / 20)
    assert result.se**2 == pytest.approx(101 * 420 * 81 * 400 / (20**2 * 21))


def test_the_bootstrap_agrees_with_the_formula_and_repeats_with_its_seed():
    first, second = (trap([500, 600], [90, 140], [4000, 9000], rng=3) for _ in range(2))
    assert first == second
    assert first.bootstrap_se == pytest.approx(first.se, rel=0.05)


@pytest.mark.parametrize(
    ("recaptured", "options", "names"),
    [
        ([10, 3, 10, 10], {}, ["1 to 2", "3", "4"]),
        ([3, 10, 10, 10], {}, ["1 to 2", "3", "4"]),
        ([3, 2, 3, 10], {}, ["1 to 3", "4"]),
        ([10, 10, 3, 10], {"break_after": [2]}, ["1", "2", "3 to 4"]),
        ([10, 10, 3, 10], {"break_after": ["2", "3"]}, ["1", "2", "3", "4"]),
        ([10, 3, 10, 10], {"min_recaptures": 0}, ["1", "2", "3", "4"]),
    ],
)
def test_weak_strata_are_pooled_but_never_across_a_break(recaptured, options, names):
    result = trap([100] * 4, recaptured, [50] * 4, replicates=0, **options)
    assert [stratum.name for stratum in result.strata] == names
    assert ("strata_pooled" in codes(result)) == (len(names) < 4)


def test_a_week_with_no_recaptures_warns_whether_or_not_it_is_pooled():
    counts = [100, 100], [20, 0], [300, 300]
    assert "empty_release" in codes(trap(*counts))
    alone = trap(*counts, min_recaptures=0)
    assert "no_recaptures" in codes(alone)
    assert alone.upper is None
    assert trap(*counts, min_recaptures=0, model="simple").estimate is None


def test_a_week_with_no_release_borrows_an_efficiency_even_with_pooling_off():
    result = trap([99, None], [19, None], [300, 100], min_recaptures=0)
    assert result.estimate == pytest.approx(400 * 5)
    assert codes(result) == {"no_release"}


def test_an_unknown_catch_is_not_a_zero():
    result = trap([99] * 3, [19] * 3, [300, None, 0])
    assert [stratum.estimate for stratum in result.strata] == [1500, None, 0]
    assert codes(result) == {"unknown_catch"}


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ([9, 10, 12], ["9", "10", "11", "12"]),
        (["12", "9", "10"], ["9", "10", "11", "12"]),
        ([51, 52, 2], ["51", "52", "1", "2"]),
        ([100, 107, 121], ["100", "107", "114", "121"]),
        (["2024-06-01", "2024-06-08", "2024-06-22"], [f"2024-06-{day:02}" for day in (1, 8, 15, 22)]),
        (["2024-06-01", "2024-06-04", "2024-06-08"], ["2024-06-01", "2024-06-04", "2024-06-08"]),
        (["early", "middle", "late"], ["early", "middle", "late"]),
    ],
)
def test_a_stratum_missing_from_the_table_is_unknown(labels, names):
    result = trap([99] * 3, [19] * 3, [100] * 3, strata=labels, min_recaptures=0, replicates=0)
    assert [name for members in result.members for name in members] == names
    assert ("unknown_catch" in codes(result)) == (len(names) > 3)


def test_late_recaptures_count_for_their_release_with_a_warning():
    result = trap([99, 99], [[10, 9], [19, None]], [100, 100])
    assert result.estimate == pytest.approx(1000)
    assert "delayed_recaptures" in codes(result)


@pytest.mark.parametrize(
    ("counts", "options", "cause"),
    [
        (([10], [11], [5]), {}, "11 recaptures of 10"),
        (([None], [3], [5]), {}, "3 recaptures of 0"),
        (([10], [1], [-5]), {}, "-5 unmarked"),
        (([10.5], [1], [5]), {}, "whole number"),
        (([10], [1], [math.inf]), {}, "whole number"),
        (([10], ["few"], [5]), {}, "not a number"),
        (([10, 10], [1], [5]), {}, "differ in length"),
        (([], [], []), {}, "no strata"),
        (([0], [0], [5]), {}, "No release"),
        (([10], [1], [None]), {}, "known catch"),
        (([10, 10], [1, 1], [5, 5]), {"strata": [3, 3]}, "appears twice"),
        (([10] * 3, [1] * 3, [5] * 3), {"strata": [1, 2, 10**9]}, "limit is 2,000"),
        (([10, 0], [1, 0], [5, 5]), {"break_after": [1]}, "remove a break"),
        (([10], [1], [5]), {"break_after": [7]}, "not in the table"),
        (([10], [1], [5]), {"jump_after": [1]}, "belong to the spline"),
        (([10], [1], [5]), {"model": "darroch"}, "no trap model"),
    ],
)
def test_impossible_input_names_its_cause(counts, options, cause):
    with pytest.raises(EstimationError, match=cause):
        trap(*counts, **options)


@given(
    st.lists(st.tuples(st.integers(1, 60), st.floats(0, 1), st.integers(0, 300)), min_size=1, max_size=6),
    st.sampled_from(["carlson", "simple"]),
    st.sampled_from([0, 7]),
)
def test_any_valid_table_gives_ordered_finite_figures(rows, model, minimum):
    released, shares, unmarked = np.transpose(rows)
    options = {"model": model, "min_recaptures": minimum, "replicates": 50, "rng": 1}
    result = trap(released, np.round(released * shares), unmarked, **options)
    json.dumps(result.to_dict(), allow_nan=False)
    assert unmarked.sum() <= result.lower <= (result.estimate or math.inf) + 1e-6
    assert result.upper is None or result.estimate <= result.upper


@pytest.mark.slow
@pytest.mark.parametrize(("released", "efficiency_sd"), [(60, 0.5), (200, 0.2)])
def test_carlson_is_unbiased_and_its_interval_covers(released, efficiency_sd):
    rng = np.random.default_rng(5)
    seasons = [
        simulate_trap(strata=6, released=released, efficiency_sd=efficiency_sd, rng=rng) for _ in range(300)
    ]
    results = [trap(s.released, s.recaptured, s.unmarked, replicates=0, rng=rng) for s in seasons]
    assert np.mean([result.estimate for result in results]) == pytest.approx(50_000, rel=0.03)
    assert 0.92 <= np.mean([r.lower <= 50_000 <= (r.upper or math.inf) for r in results]) <= 0.98


def test_a_stopped_trap_within_a_stratum_warns():
    checks = [TrapCheck(june(day), None if day == 3 else 100) for day in range(1, 6)]
    result = trap_season(checks, [Release(june(1, 12), 99, 19)])
    assert result.estimate == pytest.approx(2000)
    assert codes(result) == {"unknown_catch"}


def test_a_release_not_yet_followed_by_a_check_does_not_count():
    checks = [TrapCheck(june(day), 100) for day in (1, 2)]
    result = trap_season(checks, [Release(june(1, 12), 99, 19), Release(june(2, 12), 99, 0)])
    assert result.estimate == pytest.approx(1000)


def test_a_group_with_no_release_after_a_break_is_named_and_left_out():
    checks = [TrapCheck(june(day), 100) for day in range(1, 7)]
    releases = [
        Release(june(day, 12), 99, 19, group) for day, group in ((1, "near"), (1, "far"), (4, "near"))
    ]
    result = trap_season(checks, releases, break_after=[june(3).date()])
    assert list(result.groups) == ["near"]
    assert codes(result) == {"group_not_estimated"}


def test_smolt_adult_counts_only_the_marks_that_survived():
    assert smolt_adult(1000, 499, 49, survival=0.9).estimate == pytest.approx(901 * 500 / 50 - 1)
    with pytest.raises(EstimationError, match=r"survival of 1\.2"):
        smolt_adult(1000, 499, 49, survival=1.2)


def test_two_kinds_of_release_give_the_log_odds_ratio_and_its_variance():
    fit = efficiency_model([100] * 4, [20, 20, 50, 50], {"time": ["day", "day", "night", "night"]})
    effect = fit.coefficients[1]
    assert effect.estimate == pytest.approx(math.log(4))
    assert effect.se**2 == pytest.approx(1 / 40 + 1 / 160 + 1 / 100 + 1 / 100)


def test_the_efficiency_model_says_what_it_left_out():
    covariates = {"gage": [1, 2, 3, 4, None], "rpm": [5] * 5, "stage": [2, 4, 6, 8, 10]}
    fit = efficiency_model([100] * 5, [10, 15, 20, 26, 30], covariates)
    assert ([term.name for term in fit.terms], fit.releases) == (["gage"], 4)
    assert codes(fit) == {"incomplete_releases", "terms_dropped"}


@pytest.mark.parametrize(("recaptured", "cause"), [([0, 0, 9, 12], "no finite fit"), ([5, 9], "too few")])
def test_an_efficiency_model_that_cannot_be_fitted_says_why(recaptured, cause):
    half = len(recaptured) // 2
    with pytest.raises(EstimationError, match=cause):
        efficiency_model([50] * len(recaptured), recaptured, {"time": ["day"] * half + ["night"] * half})


@pytest.mark.parametrize("model", ["carlson", "simple"])
def test_fall_back_cuts_the_run_by_the_share_that_passed_and_adds_its_variance(model):
    counts = [100, 120], [19, 29], [400, 900]
    whole, cut = (trap(*counts, model=model, available=given, rng=1) for given in (None, (40, 80)))
    assert cut.estimate == pytest.approx(whole.estimate / 2) == sum(s.estimate for s in cut.strata)
    assert (cut.se / cut.estimate) ** 2 == pytest.approx((whole.se / whole.estimate) ** 2 + 0.5 / 40)
    assert cut.lower < whole.lower / 2 and cut.upper > whole.upper / 2
    everyone = trap(*counts, model=model, available="30/30", rng=1)
    assert everyone.estimate == whole.estimate and everyone.lower < whole.lower


@pytest.mark.parametrize("model", ["carlson", "simple", "spline"])
def test_fall_back_never_leaves_fewer_fish_than_were_caught(model):
    result = trap(
        [20, 20, 20], [12, 11, 12], [50, 90, 0], model=model, available="5/10", replicates=500, rng=1
    )
    assert 140 <= result.lower <= result.estimate < result.upper
    assert {"few_radio_tags", "radio_share_too_low"} <= {w["code"] for w in result.to_dict()["warnings"]}


@pytest.mark.parametrize(
    ("available", "message"),
    [
        (0.6, "as 40/66"),
        ("60%", "as 40/66"),
        ("66/40", "more than the 40 tracked"),
        ("0/20", "No radio-tagged fish went on"),
        ((-1, 5), "not a count"),
        ("3/100", "do not speak for them"),
    ],
)
def test_an_impossible_fall_back_is_named(available, message):
    with pytest.raises(EstimationError, match=message):
        trap([100, 120], [19, 29], [400, 900], available=available)
