import pytest

from estimation import trap
from estimation.smolt.efficiency_pattern import efficiency_follows_run
from estimation.smolt.table import trap_table

RELEASED = [200] * 7
CATCH = [40, 150, 300, 400, 300, 150, 40]
POOR_AT_THE_PEAK = [41, 29, 20, 10, 19, 31, 39]


def messages(recaptured, **options):
    return [
        each.message for each in efficiency_follows_run(trap_table(RELEASED, recaptured, CATCH, **options))
    ]


def test_the_spline_warns_that_it_may_be_low_where_the_trap_is_poor_at_the_peak():
    result = trap(RELEASED, POOR_AT_THE_PEAK, CATCH, model="spline", replicates=2000, rng=1)
    assert "too low" in {each.code: each.message for each in result.warnings}["efficiency_follows_run"]


def test_a_trap_that_is_best_at_the_peak_may_be_high():
    [message] = messages([10, 19, 31, 40, 29, 21, 11])
    assert "too high" in message


@pytest.mark.parametrize("recaptured", [[20] * 7, [20, 31, 14, 25, 28, 12, 22], [8, 12, 16, 20, 24, 28, 32]])
def test_efficiency_that_is_steady_scattered_or_drifting_gives_no_warning(recaptured):
    assert not messages(recaptured)


def test_a_covariate_is_left_to_explain_the_pattern():
    assert not messages(POOR_AT_THE_PEAK, covariates={"gage": [1, 2, 3, 4, 3, 2, 1]})


def test_the_interval_spans_the_fit_that_lets_efficiency_follow_the_run():
    options = {"model": "spline", "replicates": 4000, "rng": 1}
    plain = trap(RELEASED, POOR_AT_THE_PEAK, CATCH, **options)
    following = trap(RELEASED, POOR_AT_THE_PEAK, CATCH, covariates={"far": [3, 2, 1, 0, 1, 2, 3]}, **options)
    assert plain.interval.kind == "credible, widened"
    assert plain.lower < following.lower and plain.upper > 0.97 * following.upper
