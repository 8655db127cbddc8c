"""A mistyped count must not take minutes, or the process."""

import pytest

from estimation import EstimationError, jolly_seber
from estimation.contingency import chi_square

HISTORIES = ["110", "101", "111", "100", "011", "010", "001"]


@pytest.mark.parametrize("huge", [99_999_999, 10**11, 10**19])
def test_jolly_seber_names_its_limit(huge):
    for place in range(len(HISTORIES)):
        counts = [20, 10, 10, 60, 30, 60, 30]
        counts[place] = huge
        with pytest.raises(EstimationError, match="at most 10,000,000"):
            jolly_seber(HISTORIES, counts, replicates=2)


def test_jolly_seber_fits_every_replicate_just_under_its_limit():
    result = jolly_seber(HISTORIES, [9_999_000, 10, 10, 60, 30, 60, 30], replicates=10, rng=1)
    assert result.bootstrap.failed == 0


def test_a_table_too_large_to_redraw_has_no_exact_p():
    test = chi_square("Sex", [[10**11, 20], [30, 60]], rows="FM", columns="AB")
    assert (test.p, test.exact_p) == (0, None)
