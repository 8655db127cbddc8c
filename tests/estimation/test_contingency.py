import pytest
from scipy.stats import chi2_contingency, fisher_exact

from estimation import EstimationError
from estimation.contingency import chi_square


def run(counts):
    return chi_square("Test", counts, rows=range(len(counts)), columns=range(len(counts[0])), rng=1)


def test_matches_pearsons_test_without_yates_correction():
    counts = [[30, 50, 20], [45, 25, 31]]
    expected = chi2_contingency(counts, correction=False)
    test = run(counts)
    assert (test.statistic, test.df, test.p) == pytest.approx((expected.statistic, 2, expected.pvalue))
    assert test.exact_p is None


def test_empty_rows_and_columns_are_shown_but_take_no_part():
    test = run([[30, 0, 20], [0, 0, 0], [45, 0, 31]])
    assert test.statistic == run([[30, 20], [45, 31]]).statistic
    assert test.df == 1
    assert len(test.table.counts) == 3


@pytest.mark.parametrize("counts", [[[0, 0], [0, 0]], [[0, 10], [0, 12]], [[3, 4]]])
def test_a_table_with_nothing_to_compare_has_no_p(counts):
    assert run(counts).p is None


def test_small_expected_counts_get_an_exact_p():
    counts = [[1, 9], [6, 4]]
    assert run(counts).exact_p == pytest.approx(fisher_exact(counts).pvalue, abs=0.01)


def test_a_negative_count_is_refused():
    with pytest.raises(EstimationError, match="negative"):
        run([[1, -1], [2, 3]])
