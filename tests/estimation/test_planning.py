import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation import (
    EstimationError,
    expected_precision,
    fish_to_inspect,
    fish_to_mark_and_inspect,
    scales_to_sample,
    season_precision,
)


@pytest.mark.parametrize(
    ("run", "marked", "precision", "fish"),
    [(1000, 100, 0.25, 387), (24_000, 1200, 0.25, 1258), (1000, 100, 0.1, 780), (24_000, 1200, 0.1, 5679)],
)
def test_fish_to_inspect_match_recapr(run, marked, precision, fish):
    assert fish_to_inspect(run, marked, precision=precision) == fish


def test_a_planned_study_is_as_precise_as_promised():
    each = fish_to_mark_and_inspect(3000, precision=0.1, confidence=0.9)
    recaptured = np.random.default_rng(1).hypergeometric(each, 3000 - each, each, 20_000)
    assert np.mean(np.abs(each**2 / recaptured / 3000 - 1) <= 0.1) == pytest.approx(0.9, abs=0.015)


def test_scale_samples_follow_thompson():
    assert scales_to_sample() == 510
    assert scales_to_sample(unreadable=0.15) == 600
    assert scales_to_sample(run=1000) == 338
    assert scales_to_sample(run=100, unreadable=0.5) == 100


def test_the_lost_river_would_have_known_in_season():
    marks = {"first": 95, "second": 603, "third": 100}
    result = season_precision(798 * 0.766, 667, 18, precision=0.3, marks_given=marks)
    assert not result.goal_met
    assert result.reached > 0.3
    assert expected_precision(result.run, 798 * 0.766, 667 + result.more_to_inspect) == pytest.approx(
        0.3, abs=1e-3
    )
    assert [warning.code for warning in result.warnings] == ["lopsided_marks"]
    assert "603 of 798" in str(result)


def test_a_goal_that_is_met_needs_no_more_fish():
    result = season_precision(
        2000, 600, 400, precision=0.1, confidence=0.9, marks_given={"a": 1100, "b": 900}
    )
    assert (result.goal_met, result.more_to_inspect, result.warnings) == (True, 0, ())


@pytest.mark.parametrize("counts", [(0, 0, 0), (50, 0, 0), (50, 80, 0)])
def test_before_the_first_recapture_the_precision_is_unknown(counts):
    result = season_precision(*counts).to_dict()
    assert (result["reached"], result["more_to_inspect"], result["goal_met"]) == (None, None, False)


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (lambda: fish_to_inspect(100, 200), "no more than the run"),
        (lambda: fish_to_inspect(100, 0), "at least one fish"),
        (lambda: fish_to_inspect(1000, 100, precision=25), "write 25% as 0.25"),
        (lambda: fish_to_mark_and_inspect(float("nan")), "The run must be"),
        (lambda: scales_to_sample(unreadable=1), "unreadable share"),
        (lambda: season_precision(100, 10, 20), "recapture"),
        (lambda: season_precision(-1, 0, 0), "negative"),
    ],
)
def test_impossible_plans_name_their_cause(plan, cause):
    with pytest.raises(EstimationError, match=cause):
        plan()


@given(st.integers(2, 10**7), st.floats(0, 1), st.floats(0.01, 0.9), st.floats(0.5, 0.999))
def test_the_planned_sample_reaches_the_goal(run, share, precision, confidence):
    marked = max(round(run * share), 1)
    inspected = fish_to_inspect(run, marked, precision=precision, confidence=confidence)
    assert 1 <= inspected <= run
    assert expected_precision(run, marked, inspected, confidence=confidence) <= precision + 1e-9
