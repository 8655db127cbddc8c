from functools import partial

import pytest

from estimation import EstimationError, jolly_seber, petersen, schnabel, trap

HISTORIES = (["110", "101", "111", "100", "011", "010", "001"], [20, 10, 10, 60, 30, 60, 30])


@pytest.mark.parametrize(
    "estimate",
    [partial(petersen, 100, 100, 20), partial(jolly_seber, *HISTORIES), partial(schnabel, *HISTORIES)],
)
def test_a_level_given_in_percent_is_refused(estimate):
    with pytest.raises(EstimationError, match="between 0 and 1"):
        estimate(level=95)


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_carlsons_interval_is_chapmans_less_the_marks_at_any_level(level):
    smolts = trap([100, 100], [8, 9], [400, 900], replicates=0, level=level, rng=1)
    with_marks = petersen([100, 100], [408, 909], [8, 9], level=level)
    assert (smolts.lower + 200, smolts.upper + 200) == pytest.approx((with_marks.lower, with_marks.upper))
