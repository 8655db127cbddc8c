import json

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime

from estimation import EstimationError, simulate_trap, trap
from estimation.smolt.spline_likelihood import Likelihood
from estimation.smolt.table import trap_table
from tests.shared_files import shared_file


def spline(season, **options):
    options = {"replicates": 3000, "rng": 1, **options}
    return trap(season.released, season.recaptured, season.unmarked, model="spline", **options)


def peer_fit(name, **options):
    rows = pd.read_csv(shared_file(f"peers/trap-{name}.csv"))
    counts = rows.released, rows.filter(like="recaptured"), rows.unmarked
    return trap(*counts, strata=rows.stratum, model="spline", **options)


def test_fall_back_matches_btspas():
    rows = pd.read_csv(shared_file("peers/more-models/trap-fall-back.csv"))
    counts = rows.released, rows.filter(like="recaptured"), rows.unmarked
    result = trap(*counts, model="spline", available="40/66", replicates=12_000, rng=1)
    assert result.estimate == pytest.approx(20_289, rel=0.05)
    assert result.se == pytest.approx(2122, rel=0.2)
    assert (result.lower, result.upper) == pytest.approx((16_318, 24_957), rel=0.08)


def test_with_a_single_release_the_median_leads():
    counts = [0, 0, 300, 0, 0], [None, None, 30, None, None], [50, 200, 500, 400, 100]
    result = trap(*counts, model="spline", replicates=3000, rng=1)
    assert result.estimate == result.median < result.mean and result.summary == "median"
    assert result.se < result.estimate and "long_tail" in codes(result)
    assert all(s.details["lower"] <= s.estimate <= s.details["upper"] for s in result.strata)
    usual = spline(simulate_trap(rng=1))
    assert (usual.estimate, usual.summary) == (usual.mean, "mean")


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize("seed", range(3))
def test_junction_city_matches_btspas(seed):
    result = peer_fit("junction-city-2003", jump_after=[22, 39], rng=seed)
    assert result.estimate == pytest.approx(5_790_978, rel=0.02)
    assert result.se == pytest.approx(484_780, rel=0.15)
    assert (result.lower, result.upper) == pytest.approx((5_086_311, 6_973_374), rel=0.03)
    peer = pd.read_csv(shared_file("peers/trap-junction-city-2003.btspas.csv"))
    assert [stratum.estimate for stratum in result.strata] == pytest.approx(list(peer["mean"]), rel=0.05)
    assert not result.warnings


@pytest.mark.slow
def test_conne_with_delayed_recaptures_matches_btspas():
    result = peer_fit("conne-1987", rng=1)
    assert result.estimate == pytest.approx(70_347, rel=0.03)
    assert result.se == pytest.approx(3_409, rel=0.20)
    assert (result.lower, result.upper) == pytest.approx((64_116, 77_254), rel=0.05)
    peer = pd.read_csv(shared_file("peers/trap-conne-1987.btspas.csv"))
    assert (abs([stratum.estimate for stratum in result.strata] - peer["mean"]) < peer.sd / 2).all()


@pytest.mark.parametrize("travel", [(1.0,), (0.5, 0.3, 0.2)])
def test_the_derivatives_are_those_of_the_likelihood(travel):
    season = simulate_trap(strata=6, run=900, travel=travel, stopped=[3], no_release=[5], rng=2)
    likelihood = Likelihood(trap_table(season.released, season.recaptured, season.unmarked))
    at = likelihood.start(-2.0) + np.random.default_rng(1).normal(0, 0.2, likelihood.size)
    matrix, rest = likelihood.information(at)
    assert likelihood.gradient(at) == pytest.approx(approx_fprime(at, likelihood.log_density, 1e-6), abs=1e-3)
    assert matrix + np.diag(rest) == pytest.approx(-approx_fprime(at, likelihood.gradient, 1e-6), abs=1e-3)


def test_it_fills_a_flood_at_the_peak_that_carlson_leaves_out():
    season = simulate_trap(strata=16, released=400, run_sd=0.15, stopped=[8, 9], no_release=[4], rng=3)
    result = spline(season)
    assert result.lower < season.total < result.upper
    assert all(
        result.strata[i].details["lower"] < season.run[i] < result.strata[i].details["upper"] for i in (7, 8)
    )
    assert trap(season.released, season.recaptured, season.unmarked).upper < season.total


def test_a_row_left_out_is_the_same_as_a_row_of_blanks():
    season = simulate_trap(stopped=[5], rng=4)
    kept = [i for i in range(12) if i != 4]
    counts = season.released[kept], season.recaptured[kept], season.unmarked[kept]
    left_out = trap(*counts, strata=[i + 1 for i in kept], model="spline", replicates=3000, rng=1)
    assert left_out.estimate == pytest.approx(spline(season).estimate, rel=0.01)


def test_a_covariate_carries_efficiency_into_weeks_with_no_release():
    flood = np.isin(np.arange(1, 15), [2, 4, 7, 8, 11, 13])
    efficiency = np.where(flood, 0.03, 0.25)
    season = simulate_trap(
        strata=14, released=600, efficiency=efficiency, efficiency_sd=0.1, no_release=[7, 8], rng=5
    )
    informed = spline(season, covariates={"flood": flood})
    assert informed.strata[6].details["efficiency"] == pytest.approx(0.03, abs=0.012)
    assert informed.lower < season.total < informed.upper


def test_travel_times_and_run_timing_are_recovered():
    season = simulate_trap(strata=15, released=1500, efficiency=0.2, travel=(0.2, 0.5, 0.3), rng=6)
    result = spline(season)
    assert result.travel == pytest.approx((0.2, 0.5, 0.3), abs=0.04)
    for timing in result.timing:
        truth = np.interp(timing.share * season.total, [0, *season.run.cumsum()], range(16))
        assert timing.lower < timing.elapsed < timing.upper
        assert timing.elapsed == pytest.approx(truth, abs=0.25)


def test_millions_caught_beside_small_releases_still_converge():
    unmarked = [304_551, 1_045_061, 2_006_292, 2_177_225, 5_140_867, 3_289_854, 2_284_923, 1_515_092]
    released, recaptured = [50, 0, 0, 0, 50, 50, 0, 50], [47, 0, 0, 0, 49, 50, 0, 48]
    result = trap(released, recaptured, unmarked, model="spline", replicates=2000, rng=1)
    assert result.lower < sum(unmarked) * 200 / 194 < result.upper


def test_a_seed_repeats_and_no_bound_lies_under_the_catch():
    season = simulate_trap(strata=5, run=300, released=15, efficiency=0.6, rng=7)
    result = spline(season)
    assert result == spline(season)
    assert all(stratum.details["lower"] >= stratum.details["unmarked"] for stratum in result.strata)
    json.dumps(result.to_dict(), allow_nan=False)
    assert "Effective sample size" in str(result)


@pytest.mark.parametrize(
    ("design", "options", "code"),
    [
        ({}, {"replicates": 100}, "low_effective_sample"),
        ({"released": 15}, {}, "few_recaptures"),
        ({"no_release": range(3, 13)}, {}, "few_releases"),
        ({"stopped": [11, 12]}, {}, "extrapolated"),
    ],
)
def test_weak_input_warns(design, options, code):
    assert code in codes(spline(simulate_trap(rng=8, **design), **options))


@pytest.mark.parametrize(
    ("counts", "options", "cause"),
    [
        (([50] * 3, [0] * 3, [9] * 3), {}, "No released fish was recaptured"),
        (([50], [5], [9]), {}, "at least two strata"),
        (([50] * 3, [5] * 3, [9] * 3), {"jump_after": [2]}, "move a jump"),
        (([50] * 3, [5] * 3, [9] * 3), {"jump_after": [22]}, "not in the table"),
        (([50] * 2, [[5, 1], [5, 1]], [9] * 2), {}, "after the table's last stratum"),
        (([50] * 3, [5] * 3, [9] * 3), {"covariates": {"flow": [1, None, 2]}}, "blank in stratum 2"),
        (([50] * 3, [5] * 3, [9] * 3), {"covariates": {"flow": [1, 1, 1]}}, "same at every release"),
        (([50] * 1200, [5] * 1200, [9] * 1200), {}, "limit is 2,000"),
    ],
)
def test_what_cannot_be_fitted_says_why(counts, options, cause):
    with pytest.raises(EstimationError, match=cause):
        trap(*counts, model="spline", **options)
