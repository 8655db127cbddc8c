"""Goodness-of-fit tests of the Jolly-Seber model (Pollock, Hines and Nichols 1985)."""

import numpy as np
from scipy.special import chdtrc

from estimation.contingency import chi_square
from estimation.histories import RELEASED, Histories, Vector
from estimation.results import HypothesisTest

OVERALL = "Pollock tests 1 and 2, overall"


def pollock_tests(histories: Histories, rng: np.random.Generator) -> tuple[HypothesisTest, ...]:
    """Both components at each inner occasion, each component's sum, and the overall sum, which is last.

    Test 1 asks whether fish just tagged are seen again as often as those tagged earlier. Test 2 asks
    whether, among marked fish known to be alive, the occasion before bears on being caught now.
    """
    caught, before, after = histories.caught, histories.seen_before, histories.seen_after
    released = histories.codes == RELEASED
    first, second = [], []
    for i, label in list(enumerate(histories.occasions))[1:-1]:
        fates = np.column_stack([released[:, i] & after[:, i], released[:, i] & ~after[:, i]])
        groups = np.array([before[:, i], ~before[:, i]])
        first.append(
            chi_square(
                f"Pollock test 1, occasion {label}",
                (groups * histories.fish) @ fates,
                rows=["Marked earlier", "Newly marked"],
                columns=["Seen again", "Not seen again"],
                rng=rng,
            )
        )
        if i > 1:
            older, last_time = before[:, i - 1], caught[:, i - 1]
            groups = np.array([older & ~last_time, older & last_time, ~older & last_time])
            now = np.column_stack([caught[:, i], ~caught[:, i] & after[:, i]])
            table, rows = _thin_row_pooled((groups * histories.fish) @ now)
            second.append(
                chi_square(
                    f"Pollock test 2, occasion {label}",
                    table,
                    rows=rows,
                    columns=["Caught", "Missed, seen later"],
                    rng=rng,
                )
            )
    return (
        *first,
        _summed("Pollock test 1, sum", first),
        *second,
        _summed("Pollock test 2, sum", second),
        _summed(OVERALL, first + second),
    )


def _thin_row_pooled(table: Vector) -> tuple[Vector, list[str]]:
    """Where an expected count is under 2, the smallest row and the first become one."""
    rows = ["Missed last time", "Recaptured last time", "Newly marked last time"]
    totals = table.sum(axis=1)
    if totals.min() * table.sum(axis=0).min() >= 2 * table.sum():
        return table, rows
    joining = max(int(totals.argmin()), 1)
    alone = 3 - joining
    joined = f"Missed or {rows[joining].lower()}"
    return np.array([table[0] + table[joining], table[alone]]), [joined, rows[alone]]


def _summed(name: str, tests: list[HypothesisTest]) -> HypothesisTest:
    df = sum(test.df or 0 for test in tests)
    if df == 0:
        return HypothesisTest(name, None, None, None)
    statistic = sum(test.statistic or 0.0 for test in tests)
    return HypothesisTest(name, statistic, df, float(chdtrc(df, statistic)))
