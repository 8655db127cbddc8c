import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.stats import multinomial

from estimation import EstimationError, petersen, tag_loss
from tests.shared_files import shared_file


def codes(result):
    return {warning.code for warning in result.warnings}


def test_the_metolius_kokanee_agree_with_the_petersen_package():
    counts = pd.read_csv(shared_file("peers/more-models/tag-loss-metolius-kokanee.csv")).iloc[0]
    result = tag_loss(**counts)
    assert (result.estimate, result.se) == pytest.approx((103_035.9, 8750.4), abs=0.1)
    assert (result.retention, result.retention_se) == pytest.approx((0.7266, 0.0512), abs=1e-4)
    assert not result.warnings


@pytest.mark.parametrize(
    "counts", [(0, 300, 500, 0, 40, 20), (900, 100, 700, 90, 9, 5), (50, 50, 400, 1, 9, 9)]
)
def test_the_closed_form_is_the_multinomial_maximum(counts):
    singles, doubles, inspected, *seen = counts
    s = singles / (singles + doubles)

    def misfit(guess):
        p, r = guess
        cells = [p * s * r, p * (1 - s) * r * r, 2 * p * (1 - s) * r * (1 - r)]
        return -multinomial.logpmf([*seen, inspected - sum(seen)], inspected, [*cells, 1 - sum(cells)])

    p, r = minimize(misfit, [0.1, 0.7], method="Nelder-Mead", bounds=[(0.001, 0.999)] * 2, tol=1e-9).x
    result = tag_loss(*counts)
    assert (result.estimate, result.retention) == pytest.approx(((singles + doubles) / p, r), rel=1e-5)


def test_with_no_loss_seen_it_is_petersens_estimate_and_the_interval_still_allows_for_loss():
    result = tag_loss(150, 50, 300, 30, 10, 0)
    assert (result.estimate, result.retention) == (1500, 1)
    assert result.se == pytest.approx(np.sqrt(200 * 300 * 160 * 260 / 40**3))
    assert codes(result) == {"boundary"}
    assert result.retention_interval.lower < 0.95
    assert result.lower < petersen(200, 300, 40).lower


def test_every_small_study_gives_a_sound_result_or_a_refusal():
    answered = 0
    for singles, doubles, inspected, *seen in itertools.product((0, 4), (3, 40), (3, 60), *[(0, 1, 3)] * 3):
        try:
            result = tag_loss(singles, doubles, inspected, *seen)
        except EstimationError:
            continue
        answered += 1
        assert max(singles + doubles, inspected) <= result.lower <= result.estimate <= result.upper
        assert result.lower < result.upper and 0 < result.retention <= 1
        assert result.to_dict()["warnings"]
    assert answered > 60


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ((100, 0, 100, 10, 0, 0), "No fish was given two tags"),
        ((100, 50, 100, 10, 0, 0), "retention is unknown"),
        ((5, 50, 100, 10, 5, 5), "marked with one tag is more than the 5"),
        ((0, 8, 100, 0, 5, 5), "marked with two tags is more than the 8"),
        ((50, 50, 15, 10, 5, 5), "more than the 15 fish inspected"),
        ((50, 50, 100, -1, 5, 5), "-1 fish recaptured of those with one tag is not a count"),
        ((50, 50, np.nan, 1, 5, 5), "fish inspected is not a count"),
        ((50, 50.5, 100, 1, 5, 5), "two tags is not a count"),
        ((None, 50, 100, 1, 5, 5), "one tag is not a count"),
    ],
)
def test_impossible_counts_are_named(counts, message):
    with pytest.raises(EstimationError, match=message):
        tag_loss(*counts)
