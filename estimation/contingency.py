"""Pearson's chi-square test of a table of counts."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtrc

from estimation.errors import EstimationError
from estimation.results import CountTable, HypothesisTest

SMALL_EXPECTED_COUNT = 5
EXACT_DRAWS = 9_999
_FIRST_DRAWS = 999
# Bounds the memory of the exact test on tables with hundreds of cells.
_MAX_CELLS_DRAWN = 2_000_000
# scipy draws tables with 32-bit integers, and beyond them it crashes the process.
_MOST_FISH_DRAWN = 2**31 - 2


def chi_square(
    name: str,
    counts: ArrayLike,
    *,
    rows: Sequence[object],
    columns: Sequence[object],
    rng: np.random.Generator | int | None = None,
) -> HypothesisTest:
    """Test whether the rows of a table share one distribution over its columns.

    The statistic is sum((observed - expected)^2 / expected), without Yates' correction. Empty rows and
    columns take no part; if fewer than two of either remain, the statistic and p are None. Where an
    expected count is under 5, `exact_p` is the share of random tables with the same margins
    (Patefield 1981) whose statistic is at least as large. A table of over two billion has none.

    >>> test = chi_square("Sex", [[4, 366], [14, 414]], rows=["F", "M"], columns=["Seen", "Not seen"])
    >>> round(test.statistic, 2)
    4.32
    """
    observed = _checked_counts(name, counts, len(rows), len(columns))
    table = CountTable(
        tuple(map(str, rows)),
        tuple(map(str, columns)),
        tuple(tuple(int(cell) if cell.is_integer() else cell for cell in row) for row in observed.tolist()),
    )
    observed = observed[observed.any(axis=1)][:, observed.any(axis=0)]
    if min(observed.shape) < 2:
        return HypothesisTest(name, None, None, None, table=table)
    expected = np.outer(observed.sum(axis=1), observed.sum(axis=0)) / observed.sum()
    statistic = float(_statistic(observed, expected))
    df = (observed.shape[0] - 1) * (observed.shape[1] - 1)
    needs_exact = expected.min() < SMALL_EXPECTED_COUNT and (observed == np.round(observed)).all()
    needs_exact = needs_exact and observed.sum() <= _MOST_FISH_DRAWN
    exact_p = _exact_p(observed, expected, statistic, np.random.default_rng(rng)) if needs_exact else None
    return HypothesisTest(name, statistic, df, float(chdtrc(df, statistic)), exact_p, table)


def deciding_p(test: HypothesisTest) -> float | None:
    """The p to act on: the exact one where the chi-square approximation is doubtful."""
    return test.p if test.exact_p is None else test.exact_p


def all_p_within(tests: Sequence[HypothesisTest], limit: float) -> bool:
    """Whether every test could be run, and has a deciding p of `limit` or less."""
    return all((p := deciding_p(test)) is not None and p <= limit for test in tests)


def _checked_counts(name: str, counts: ArrayLike, row_count: int, column_count: int) -> NDArray[np.float64]:
    observed = np.asarray(counts, dtype=float)
    if observed.size == 0 == row_count * column_count:
        return observed.reshape(row_count, column_count)
    if observed.shape != (row_count, column_count):
        raise EstimationError(f"{name}: give one label for each row and each column of the table.")
    if not np.isfinite(observed).all() or (observed < 0).any():
        raise EstimationError(f"{name}: a count is negative or missing. Correct the table.")
    return observed


def _statistic(tables: NDArray[np.float64], expected: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(((tables - expected) ** 2 / expected).sum(axis=(-2, -1)))


def _exact_p(
    observed: NDArray[np.float64], expected: NDArray[np.float64], statistic: float, rng: np.random.Generator
) -> float:
    # scipy.stats takes most of a second to import, and most tables never need it.
    from scipy.stats import random_table

    draws = min(EXACT_DRAWS, _MAX_CELLS_DRAWN // observed.size)
    whole = observed.astype(np.int64)

    def as_large(size: int) -> int:
        tables = random_table.rvs(whole.sum(axis=1), whole.sum(axis=0), size=size, random_state=rng)
        return int((_statistic(np.asarray(tables, dtype=float), expected) >= statistic * (1 - 1e-9)).sum())

    found = as_large(_FIRST_DRAWS)
    # A p that is far from every usual alpha needs no more draws.
    if draws <= _FIRST_DRAWS or not 0 < found < _FIRST_DRAWS / 4:
        return (found + 1) / (_FIRST_DRAWS + 1)
    return (found + as_large(draws - _FIRST_DRAWS) + 1) / (draws + 1)
