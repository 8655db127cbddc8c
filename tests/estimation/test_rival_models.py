"""The two-event interval allows for the models that the tests could not rule out."""

import pytest

from estimation import petersen, two_event


def by_sex(females, males):
    """Each sex is given as the fish marked, the unmarked fish inspected and the recaptures."""
    return {
        "event": [1, 2, 2] * 2,
        "recaptured": [0, 0, 1] * 2,
        "sex": list("FFFMMM"),
        "count": [*females, *males],
    }


# Against the recaptures, chi-square is 2.30 (p = 0.13) in both events: close to rejecting, but not quite.
BOTH_FAVOUR_MALES = by_sex((200, 185, 15), (200, 176, 24))


def test_the_interval_reaches_up_to_a_model_that_was_nearly_called_for():
    result = two_event(BOTH_FAVOUR_MALES, replicates=0, rng=1)
    pooled, stratified = petersen(400, 400, 39), petersen([200, 200], [200, 200], [15, 24])
    assert (result.model, result.estimate, result.se) == ("pooled", pooled.estimate, pooled.se)
    assert stratified.upper > pooled.upper
    assert (result.lower, result.upper) == pytest.approx((pooled.lower, stratified.upper))
    assert result.interval.kind == "mid-p, widened"
    assert f"widened to its upper limit, {stratified.upper:,.0f}" in result.reasons[-1]
    assert result.alternatives["pooled"].interval == pooled.interval


def test_it_reaches_down_where_the_events_favour_different_fish():
    result = two_event(by_sex((150, 230, 20), (250, 130, 20)), alpha=0.05, replicates=0, rng=1)
    pooled, stratified = petersen(400, 400, 40), petersen([150, 250], [250, 150], [20, 20])
    assert result.model == "pooled" and stratified.lower < pooled.lower
    assert (result.lower, result.upper) == pytest.approx((stratified.lower, pooled.upper))


def test_even_capture_leaves_the_interval_alone():
    result = two_event(by_sex((200, 160, 40), (200, 160, 40)), replicates=0, rng=1)
    assert result.interval == petersen(400, 400, 80).interval
    assert "weak_diagnostics" not in {warning.code for warning in result.warnings}


def test_a_model_picked_by_hand_keeps_its_own_interval():
    result = two_event(BOTH_FAVOUR_MALES, model="by-sex", replicates=0, rng=1)
    assert result.interval == petersen([200, 200], [200, 200], [15, 24]).interval


def test_tests_on_few_recaptures_carry_a_warning():
    result = two_event(by_sex((200, 190, 10), (200, 190, 10)), replicates=0, rng=1)
    assert "weak_diagnostics" in {warning.code for warning in result.warnings}
