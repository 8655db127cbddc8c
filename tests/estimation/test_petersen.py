import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import hypergeom

from estimation import EstimationError, RadioGroup, petersen
from tests.estimation.published_two_event import LOST_RIVER_RADIO


def codes(result):
    return {warning.code for warning in result.warnings}


def test_chapman_and_bailey_match_recapr():
    chapman, bailey = petersen(100, 100, 20), petersen(100, 100, 20, replacement=True)
    assert (chapman.estimate, chapman.se**2) == pytest.approx((484.762, 6729.17), abs=0.005)
    assert (bailey.estimate, bailey.se**2) == pytest.approx((480.952, 8328.18), abs=0.005)


def test_the_lost_river_estimate_follows_from_its_radio_tags():
    result = petersen([370, 428], [257, 410], [4, 14], radio=LOST_RIVER_RADIO)
    assert result.stayed.estimate == pytest.approx(0.76602, abs=5e-6)
    assert result.stayed.se == pytest.approx(0.0613, rel=0.1)
    assert [s.estimate for s in result.strata] == pytest.approx([14_675.5, 9_009.7], abs=0.05)
    assert result.estimate == pytest.approx(23_685.2, abs=0.05)


@pytest.mark.parametrize(("drop", "ses"), [(False, (10_470, 2_810, 10_950)), (True, (7_470, 2_810, 8_130))])
def test_the_lost_river_bootstrap(drop, ses):
    options = {"radio": LOST_RIVER_RADIO, "replicates": 200_000, "drop_no_recapture": drop, "rng": 1}
    bootstrap = petersen([370, 428], [257, 410], [4, 14], **options).bootstrap
    assert (*(stratum.se for stratum in bootstrap.strata), bootstrap.se) == pytest.approx(ses, rel=0.02)
    assert bootstrap.no_recapture_share == pytest.approx(0.018, abs=0.001)


@pytest.mark.parametrize(
    ("counts", "se", "limits"),
    [((655, 1029, 53), 1_661, (9_977, 16_467)), ((750, 2858, 156), 958, (12_032, 15_784))],
)
def test_the_coquille_bootstrap(counts, se, limits):
    result = petersen(*counts, replicates=100_000, rng=1)
    bootstrap = result.bootstrap
    assert bootstrap.se == pytest.approx(se, rel=0.015)
    assert (bootstrap.interval.lower, bootstrap.interval.upper) == pytest.approx(limits, rel=0.005)
    assert bootstrap.relative_precision == pytest.approx(1.96 * se / result.estimate, rel=0.015)


def test_the_same_seed_gives_the_same_result():
    assert petersen(100, 90, 9, replicates=500, rng=3) == petersen(100, 90, 9, replicates=500, rng=3)


@pytest.mark.parametrize("counts", [(283, 257, 4), (100, 100, 20), (750, 2858, 156)])
def test_mid_p_limits_leave_a_fortieth_in_each_tail(counts):
    marked, inspected, recaptured = counts
    result = petersen(*counts)
    draws = [hypergeom(round(run), marked, inspected) for run in (result.lower, result.upper)]
    tails = [draw.cdf(recaptured - 1) + draw.pmf(recaptured) / 2 for draw in draws]
    assert tails == pytest.approx([0.025, 0.975], abs=5e-4)


def test_the_leading_interval_keeps_its_promise_where_the_usual_one_does_not():
    results = [petersen(283, 257, recaptured) for recaptured in range(30)]

    def coverage(run, kind):
        intervals = [getattr(result, kind) for result in results]
        holds = [interval.lower <= run <= (interval.upper or np.inf) for interval in intervals]
        return hypergeom(run, 283, 257).pmf(range(30)) @ holds

    runs = range(10_000, 24_001, 500)
    assert 0.93 < np.mean([coverage(run, "interval") for run in runs]) < 0.97
    assert coverage(15_000, "conventional") == pytest.approx(0.79, abs=0.02)


def test_no_recaptures_gives_a_warning_and_no_upper_limit():
    result = petersen(100, 50, 0, replicates=100)
    assert (result.estimate, result.upper, result.bootstrap) == (5150, None, None)
    assert codes(result) == {"no_recaptures"}


def test_an_empty_stratum_warns_and_adds_only_its_own_fish():
    result = petersen([100, 0, 0], [100, 15, 0], [20, 0, 0])
    assert result.estimate == pytest.approx(484.762 + 15, abs=0.001)
    assert (result.upper, codes(result)) == (None, {"empty_stratum"})


def test_a_sample_of_only_marked_fish_still_has_an_interval():
    result = petersen(100, 50, 50)
    assert result.lower == result.estimate == 100 < result.upper
    assert (result.conventional, codes(result)) == (None, {"no_variance"})


@pytest.mark.parametrize(
    ("counts", "cause"),
    [
        ((100, 10, 20), "more than the 10 fish inspected"),
        ((10, 100, 20), "more than the 10 fish marked"),
        ((100, -1, 0), "negative"),
        ((100, 50.5, 1), "whole number"),
        ((None, 50, 1), "missing"),
        ((100, 0, 0), "No fish have been inspected"),
        (([1, 2], [3], [1]), "one of each"),
    ],
)
def test_impossible_counts_are_refused(counts, cause):
    with pytest.raises(EstimationError, match=cause):
        petersen(*counts)


def test_radio_tags_of_which_none_stayed_are_refused():
    with pytest.raises(EstimationError, match="No radio-tagged fish stayed"):
        petersen(100, 100, 20, radio=[RadioGroup(0, 10)])


counts = st.integers(0, 30) | st.integers(0, 10**6)


@given(
    st.lists(st.tuples(counts, counts, counts), min_size=1, max_size=4),
    st.booleans(),
    st.none() | st.integers(1, 10),
)
def test_any_counts_give_an_ordered_finite_result(strata, replacement, stayed):
    recaptured, marked_only, unmarked = np.array([(1, 0, 0), *strata]).T
    radio = [RadioGroup(stayed, 10)] if stayed else ()
    options = {"replacement": replacement, "radio": radio, "replicates": 50, "rng": 1}
    result = petersen(recaptured + marked_only, recaptured + unmarked, recaptured, **options)
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.handled <= result.lower <= result.estimate * (1 + 1e-12)
    assert result.upper is None or (result.upper >= result.estimate and result.upper > result.lower)
