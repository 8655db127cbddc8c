import json
import math
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from estimation import EstimationError, TooSparse, jolly_seber, simulate_open_population
from tests.shared_files import shared_file

SMALL_STUDY = ["110", "101", "111", "100", "011", "010", "001"], [20, 10, 10, 60, 30, 60, 30]


@pytest.fixture(scope="module")
def steep_histories():
    return pd.read_csv(shared_file("studies/steep-creek-1996/capture-histories.csv")).iloc[:, 1:].to_numpy()


@pytest.fixture(scope="module")
def steep(steep_histories):
    return jolly_seber(steep_histories, replicates=300, rng=1)


def column(result, name):
    return [stratum.details[name] for stratum in result.strata if stratum.details[name] is not None]


def codes(result):
    return {warning.code for warning in result.warnings}


def test_steep_creek_summary_counts_match_the_report(steep):
    assert column(steep, "caught") == [49, 95, 147, 89, 142, 84, 80]
    assert column(steep, "marked") == [0, 18, 72, 80, 54, 54, 64]
    assert column(steep, "released") == [49, 95, 147, 87, 139, 84, 77]
    assert column(steep, "recaptured_later") == [32, 66, 109, 31, 58, 46, 0]
    assert column(steep, "missed") == [0, 14, 8, 37, 14, 18, 0]


def test_steep_creek_constrained_estimates_match_the_report(steep):
    assert [s.estimate for s in steep.strata[1:-1]] == approx([201.4, 170.0, 176.1, 230.2, 135.1], abs=0.05)
    assert column(steep, "survival") == approx([0.779, 0.723, 1.0, 0.530, 0.503], abs=0.0005)
    assert column(steep, "recruits") == approx([24.4, 6.1, 138.0, 20.7], abs=0.05)
    assert column(steep, "adjustment") == approx([1.130, 1.171, 1.0, 1.351, 1.382], abs=0.0015)
    assert steep.estimate == approx(477.4, abs=0.05)
    assert steep.unconstrained == approx(489.5, abs=0.05)


def test_a_survival_above_one_is_held_at_one_with_a_warning(steep):
    [warning] = [warning for warning in steep.warnings if warning.code == "survival_above_one"]
    assert "occasion 3 came out at 1.165" in warning.message


def test_steep_creek_pollock_tests_match_the_report(steep):
    def statistics(component):
        return [(t.statistic, t.df) for t in steep.tests if t.name.startswith(f"Pollock test {component}")]

    first = [(9.80, 1), (0.81, 1), (0.43, 1), (9.56, 1), (0.07, 1), (20.67, 5)]
    second = [(0.87, 1), (0.20, 2), (0.00, 1), (3.37, 2), (4.43, 6)]
    assert np.array(statistics(1)) == approx(np.array(first), abs=0.006)
    assert np.array(statistics(2)) == approx(np.array(second), abs=0.006)
    assert "poor_fit" in codes(steep)


def test_the_bootstrap_and_the_delta_method_agree(steep):
    assert steep.bootstrap.se == approx(steep.se, rel=0.2)
    assert 344 < steep.bootstrap.interval.lower < 477 < steep.bootstrap.interval.upper


def test_auke_lake_adjusted_estimates_match_program_jolly():
    auke = pd.read_csv(shared_file("peers/jolly-seber-auke-cutthroat.csv"), dtype={"history": str})
    rows = jolly_seber(auke["history"], auke["count"], replicates=0).adjusted
    abundance = [561.1, 394.2, 672.2, 301.0, 436.1, 553.7, 255.3]
    assert [row.abundance for row in rows[1:]] == approx(abundance, abs=0.1)
    assert [row.abundance_se for row in rows[1:]] == approx(
        [117.9, 44.2, 138.8, 21.8, 30.3, 84.3, 65.4], abs=0.1
    )
    survival = [0.411, 0.349, 0.370, 0.218, 0.436, 0.450, 0.267]
    assert [row.survival for row in rows[:-1]] == approx(survival, abs=0.002)


def test_with_no_constraint_binding_the_fit_is_the_closed_form():
    marked_alive = 30 + 120 * 10 / 40
    abundance, survival = 120 * marked_alive / 30, marked_alive / 100
    result = jolly_seber(*SMALL_STUDY, replicates=0)
    assert result.strata[1].estimate == approx(abundance)
    assert result.estimate == approx(abundance * math.log(survival) / (survival - 1))
    other = jolly_seber(*SMALL_STUDY, adjustment="sykes-botsford", replicates=0)
    assert other.estimate == approx(100 + (abundance - 100 * survival) / math.sqrt(survival))


def test_the_same_seed_gives_the_same_result_and_progress_reaches_the_end():
    calls = []
    result = jolly_seber(*SMALL_STUDY, replicates=120, rng=4, progress=lambda *call: calls.append(call))
    assert result == jolly_seber(*SMALL_STUDY, replicates=120, rng=4)
    assert len(calls) > 10
    assert calls[-1] == (120, 120)


@pytest.mark.slow
def test_the_se_is_near_the_true_spread_and_the_interval_keeps_its_promise():
    rng = np.random.default_rng(1996)
    design = {
        "arrival": [20, 208, 28, 6, 186, 29, 0],
        "survival": [0.78, 0.72, 0.97, 0.53, 0.5, 0.6],
        "catchability": [0.7, 0.47, 0.86, 0.5, 0.62, 0.62, 0.6],
    }
    studies = (simulate_open_population(480, **design, loss=0.01, rng=rng) for _ in range(400))
    results = [jolly_seber(study.histories, replicates=0, rng=rng) for study in studies]
    estimates = np.array([result.estimate for result in results])
    assert estimates.mean() == approx(480, rel=0.02)
    assert np.mean([result.se for result in results]) == approx(estimates.std(), rel=0.15)
    assert 0.92 <= np.mean([result.lower <= 480 <= result.upper for result in results]) <= 0.98


def test_a_week_with_no_recaptures_is_left_out_with_a_warning(steep_histories):
    histories = steep_histories.copy()
    histories[histories[:, :3].any(axis=1), 3] = 0
    result = jolly_seber(histories, replicates=0)
    assert [stratum.name for stratum in result.strata] == ["1", "2", "3", "5", "6", "7"]
    assert "Occasion 4 has no recaptures" in result.warnings[0].message


def test_a_run_that_is_still_arriving_is_warned_of():
    study = simulate_open_population(2000, arrival=[1, 3, 3, 3], survival=0.6, catchability=0.3, rng=1)
    assert "still_arriving" in codes(jolly_seber(study.histories, replicates=0))


def test_the_estimate_is_never_under_the_fish_handled():
    histories, counts = SMALL_STUDY
    result = jolly_seber(histories, [*counts[:-1], 500], replicates=0)
    assert result.estimate == result.lower == 690 < result.upper
    assert "below_fish_handled" in codes(result)


@pytest.mark.parametrize(
    ("histories", "counts", "cause"),
    [
        (["11", "10"], None, "3 or more occasions"),
        (["100", "010", "001"], None, "Too little is left"),
        (["121"], None, "capture after a 2"),
        (["110", "11"], None, "differ in length"),
        (["130"], None, "has 3 at occasion 2"),
        (["111", "000"], None, "History 2 has no capture"),
        (["111"], [-1], "count of -1"),
        (["111"], [1, 2], "1 histories and 2 counts"),
        ([], None, "no capture histories"),
    ],
)
def test_impossible_input_names_its_cause(histories, counts, cause):
    with pytest.raises(EstimationError, match=cause):
        jolly_seber(histories, counts)


@given(st.integers(0, 10_000), st.integers(20, 400), st.floats(0.3, 1), st.floats(0.15, 1), st.integers(3, 9))
def test_any_study_gives_an_allowed_fit_or_too_few_recaptures(seed, run, survival, catchability, occasions):
    study = simulate_open_population(
        run, arrival=[1] * occasions, survival=survival, catchability=catchability, loss=0.05, rng=seed
    )
    try:
        result = jolly_seber(study.histories, replicates=5, rng=seed)
    except EstimationError as error:
        assert error.code in ("no_recaptures", "no_data")
        return
    json.dumps(result.to_dict())
    assert all(0 < survival <= 1 for survival in column(result, "survival"))
    assert all(recruits > -0.01 for recruits in column(result, "recruits"))
    assert result.handled <= result.lower <= result.estimate < result.upper
    assert "Bias-adjusted" in str(result)


def test_a_proposed_pooling_always_fits_and_none_is_missed():
    proposed = 0
    for seed in range(60):
        study = simulate_open_population(150, arrival=[1] * 6, survival=0.5, catchability=0.14, rng=seed)
        try:
            jolly_seber(study.histories, replicates=0)
        except TooSparse as sparse:
            if sparse.pooling:
                proposed += 1
                pooled = jolly_seber(study.histories, pool=sparse.pooling, replicates=0, rng=seed)
                assert "no_recaptures" not in [warning.code for warning in pooled.warnings]
                continue
            for first, second in combinations(range(1, 6), 2):
                with pytest.raises(TooSparse):
                    jolly_seber(study.histories, pool=f"1-{first},{first + 1}-{second},{second + 1}-6")
    assert proposed >= 10


def test_a_pooled_fish_is_caught_once_and_a_loss_stays_a_loss():
    apart = ["1100", "1010", "1120", "1001", "0111", "0100", "0010", "0001", "1000"]
    together = ["110", "110", "120", "101", "011", "010", "010", "001", "100"]
    counts = [10, 10, 4, 10, 20, 30, 30, 30, 60]
    pooled = jolly_seber(apart, counts, pool="2-3", replicates=0)
    assert pooled.estimate == jolly_seber(together, counts, replicates=0).estimate
    assert [stratum.name for stratum in pooled.strata] == ["1", "2–3", "4"]
