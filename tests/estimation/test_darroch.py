import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import brentq, minimize
from scipy.special import xlogy

from benchmarks.calibration.darroch_designs import DESIGNS, simulate
from estimation import EstimationError, darroch
from tests.shared_files import shared_file

SQUARE = ([[40, 10], [10, 40]], [150, 150], [250, 400])


def peer(name, **options):
    table = np.loadtxt(shared_file(f"peers/darroch-{name}.csv"), delimiter=",")
    return darroch(table[:-1, :-1], table[:-1, -1], table[-1, :-1], rng=1, **options)


def warned(result):
    return {warning.code: warning.message for warning in result.warnings}


@pytest.mark.parametrize(
    ("name", "estimate", "se", "on_boundary"),
    [
        ("conne-1992-6x6", 71_126.5, 2_245.7, False),
        ("schaefer-3x3", 54_053.5, 4_891.0, False),
        ("conne-1992-6x4", 71_142.9, 2_243.2, False),
        ("schaefer-4x4", 56_275, 5_509, True),
        ("harrison-2011-6x6", 78_159, 14_676, True),
    ],
)
def test_matches_spas(name, estimate, se, on_boundary):
    result = peer(name)
    assert result.estimate == pytest.approx(estimate, rel=1e-4)
    assert result.se == pytest.approx(se, rel=0.01)
    assert ("boundary" in warned(result)) == on_boundary
    assert result.swapped == (name == "conne-1992-6x4")


def test_the_pooled_estimate_stands_beside_a_sound_table_with_no_warning():
    result = peer("conne-1992-6x6")
    assert (result.pooled.estimate, result.pooled.se) == pytest.approx((71_955.8, 1_968.8), abs=0.1)
    assert not result.warnings
    assert result.proposed_pooling is None
    assert "71,955.8" in str(result)


def test_gives_sebers_consistency_tests():
    statistics = [test.statistic for test in peer("schaefer-4x4").tests[:3]]
    assert statistics == pytest.approx([199.39, 135.19, 16.91], abs=0.01)


def test_finds_the_maximum_that_one_start_misses_and_trusts_neither():
    result = peer("near-singular-2x4")
    assert result.estimate == pytest.approx(117_404, abs=1)
    assert {"near_singular", "boundary", "poor_fit"} <= set(warned(result))
    assert "300,484 fish, with a log-likelihood lower by 7.96" in warned(result)["several_maxima"]


@pytest.mark.parametrize("name", ["schaefer-4x4", "harrison-2011-6x6", "near-singular-2x4"])
def test_the_proposed_pooling_leaves_the_boundary(name):
    pooling = peer(name).proposed_pooling
    refitted = peer(name, pool_rows=pooling.rows, pool_columns=pooling.columns)
    assert not {"boundary", "near_singular", "few_recaptures"} & set(warned(refitted))


def test_pooling_columns_equals_adding_them_up_first():
    pooled = peer("conne-1992-6x6", pool_columns=[1, 2, 3, 4, 4, 4])
    assert pooled.estimate == pytest.approx(peer("conne-1992-6x4").estimate)
    assert pooled.table.columns[3] == "4+5+6"


def test_a_square_table_gives_darrochs_closed_form():
    recaptures, never_recovered, unmarked = map(np.array, SQUARE)
    marked, inspected = recaptures.sum(axis=1) + never_recovered, recaptures.sum(axis=0) + unmarked
    assert darroch(*SQUARE).estimate == pytest.approx(inspected @ np.linalg.solve(recaptures, marked))


def test_strata_that_never_mix_are_separate_petersen_experiments():
    result = darroch([[20, 0], [0, 50]], [80, 150], [180, 250])
    designs = [(100, 200, 20), (200, 300, 50)]
    variances = [m * c * (m - r) * (c - r) / r**3 for m, c, r in designs]
    assert [s.estimate for s in result.strata] == pytest.approx([1000, 1200], rel=1e-4)
    assert [s.se**2 for s in result.strata] == pytest.approx(variances, rel=1e-3)
    assert result.se**2 == pytest.approx(sum(variances), rel=1e-3)


def test_one_stratum_has_the_likelihood_ratio_interval_of_a_two_by_two_table():
    def excess(unseen):
        table = np.array([[20, 80], [180, unseen]])
        expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
        return 2 * xlogy(table, table / expected).sum() - 3.8415

    result = darroch([[20]], [80], [180])
    limits = (280 + brentq(excess, 1, 720), 280 + brentq(excess, 720, 1e5))
    assert (result.lower, result.upper) == pytest.approx(limits, rel=1e-3)


def test_agrees_with_a_general_optimiser_on_the_full_likelihood():
    m, z, u = np.array([[30, 12, 4], [6, 20, 25]]), np.array([200, 260]), np.array([300, 190, 240])

    def loss(logs):
        theta, odds = np.exp(logs[:6]).reshape(2, 3), np.exp(logs[6:])
        return (theta - m * np.log(theta)).sum() + (odds @ theta - u * np.log(odds @ theta)).sum()

    odds = np.exp(minimize(loss, np.log([*m.ravel(), 5, 5])).x[6:])
    assert darroch(m, z, u).estimate == pytest.approx(m.sum() + z.sum() + u.sum() + odds @ z, rel=1e-4)


def test_with_few_recaptures_an_estimate_far_too_high_carries_a_warning():
    rng = np.random.default_rng(4)
    results = [darroch(*simulate(*DESIGNS["2 × 2"], rng), consistency=False) for _ in range(80)]
    far_too_high = [result for result in results if result.estimate > 1.5 * 2000]
    assert far_too_high
    assert all({"few_recaptures", "near_singular"} & set(warned(result)) for result in far_too_high)


@pytest.mark.slow
def test_the_estimate_and_its_se_are_unbiased_in_simulated_seasons():
    design, rng = DESIGNS["3 × 3, large"], np.random.default_rng(4)
    results = [darroch(*simulate(*design, rng), consistency=False) for _ in range(150)]
    assert np.mean([r.estimate for r in results]) == pytest.approx(8000, rel=0.03)
    assert np.mean([r.se for r in results]) == pytest.approx(np.std([r.estimate for r in results]), rel=0.2)


@pytest.mark.parametrize(
    "table",
    [
        ([[20, 10], [0, 0]], [70, 0], [200, 100]),
        ([[20, 10], [0, 0]], [50, 20], [200, 100]),
        ([[20, 0], [10, 0]], [40, 30], [200, 100]),
        ([[16, 8], [4, 2]], [56, 14], [200, 100]),
    ],
    ids=["empty row", "row with no recapture", "column with no recapture", "singular"],
)
def test_a_table_that_cannot_be_fitted_is_pooled_with_a_warning(table):
    result = darroch(*table)
    assert result.estimate == pytest.approx(100 * 330 / 30, rel=1e-4)
    assert "strata_pooled" in warned(result)


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (([[0, 0], [0, 0]], [5, 5], [5, 5]), {}, "No marked fish was recaptured"),
        (([[1, -1], [0, 2]], [5, 5], [5, 5]), {}, "negative"),
        (([[1, 1], [0, 2]], [5, np.nan], [5, 5]), {}, "missing"),
        (([[1, 1], [0]], [5, 5], [5, 5]), {}, "unequal length"),
        (([[1, 1], [0, 2]], [5], [5, 5]), {}, "for each row"),
        (([[1.5]], [5], [5]), {}, "whole fish"),
        ((np.eye(61), np.ones(61), np.ones(61)), {}, "more than 60"),
        (SQUARE, {"pool_columns": [1]}, "one group for each column"),
        (SQUARE, {"rows": ["Early"]}, "1 labels"),
    ],
)
def test_impossible_input_names_its_cause(table, options, cause):
    with pytest.raises(EstimationError, match=cause):
        darroch(*table, **options)


@st.composite
def tables(draw):
    rows, columns = draw(st.integers(1, 5)), draw(st.integers(1, 5))
    cells = st.integers(0, 3) | st.integers(0, 5000)
    recaptures = draw(arrays(int, (rows, columns), elements=cells).filter(np.any))
    return recaptures, draw(arrays(int, rows, elements=cells)), draw(arrays(int, columns, elements=cells))


@pytest.mark.filterwarnings("error")
@given(tables())
def test_any_table_gives_finite_ordered_numbers(table):
    result = darroch(*table, consistency=False)
    json.dumps(result.to_dict(), allow_nan=False)
    seen = sum(part.sum() for part in table)
    assert seen <= result.lower <= result.estimate + 1e-6 <= (result.upper or np.inf)
    assert sum(stratum.estimate for stratum in result.strata) == pytest.approx(result.estimate, rel=1e-3)
