import numpy as np
import pytest
from pytest import approx

from estimation import EstimationError, schnabel, schnabel_from_counts, simulate_open_population

HISTORIES = ["110", "101", "011", "100", "010", "001"]


def test_both_estimates_follow_their_formulas():
    result = schnabel(HISTORIES, [9, 8, 7, 33, 34, 35])
    assert result.estimate == approx((50 * 50 + 50 * 91) / (9 + 15 + 1))
    assert result.schumacher_eschmeyer.estimate == approx((50 * 50**2 + 50 * 91**2) / (9 * 50 + 15 * 91))
    assert "Schumacher-Eschmeyer" in str(result)


def test_fish_not_released_leave_the_marks_at_large():
    result = schnabel([*HISTORIES, "120", "020"], [9, 8, 7, 33, 34, 35, 2, 3])
    assert [stratum.details["marks_at_large"] for stratum in result.strata] == [0, 52, 52 + 41 - 2]


@pytest.mark.slow
@pytest.mark.parametrize("catchability", [0.04, 0.3])
def test_the_se_and_interval_are_honest_in_a_closed_population(catchability):
    rng = np.random.default_rng(2)
    design = {"arrival": [1, 0, 0, 0, 0], "survival": 1, "catchability": catchability, "rng": rng}
    results = [schnabel(simulate_open_population(1000, **design).histories) for _ in range(500)]
    assert np.mean([r.se for r in results]) == approx(np.std([r.estimate for r in results]), rel=0.15)
    assert 0.925 <= np.mean([r.lower <= 1000 <= r.upper for r in results]) <= 0.975


def test_an_open_population_is_warned_of():
    study = simulate_open_population(3000, arrival=[3, 1, 1, 3, 3], survival=0.5, catchability=0.4, rng=1)
    assert "not_closed" in {warning.code for warning in schnabel(study.histories).warnings}


def test_no_recaptures_leave_the_upper_limit_open():
    result = schnabel(["10", "01"], [40, 50])
    assert result.upper is None
    assert result.lower >= 90
    assert result.warnings[0].code == "no_recaptures"
    assert result.to_dict()["schumacher_eschmeyer"] is None


def test_one_occasion_is_refused():
    with pytest.raises(EstimationError, match="two occasions"):
        schnabel(["1"], [40])


def test_counts_give_what_the_histories_give():
    study = simulate_open_population(400, arrival=[1, 0, 0, 0], survival=1, catchability=0.2, rng=1)
    whole = schnabel(study.histories)
    columns = ([s.details[name] for s in whole.strata] for name in ("caught", "recaptured", "released"))
    assert schnabel_from_counts(*columns) == whole


def test_fish_put_back_unmarked_are_not_taken_for_different_fish():
    # A fifth of 100 fish are marked, and half are then inspected six times with no more marking.
    result = schnabel_from_counts([20] + [50] * 6, [0] + [10] * 6, [20] + [10] * 6)
    assert (result.estimate, result.handled) == (pytest.approx(6000 / 61), 60)


@pytest.mark.parametrize(
    ("released", "warns"), [([200, 199, 145, None], True), ([200, 219, 180, None], False)]
)
def test_released_fish_that_are_only_the_new_marks_are_questioned(released, warns):
    result = schnabel_from_counts([200, 220, 180, 250], [0, 21, 35, 66], released)
    assert ("recaptures_not_released" in [warning.code for warning in result.warnings]) == warns
