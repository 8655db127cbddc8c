"""Seber's consistency tests for one group of fish, and Darroch's estimate where they all reject."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from estimation import darroch_table
from estimation.consistency import consistency_tests
from estimation.contingency import chi_square, deciding_p
from estimation.darroch import Darroch, darroch
from estimation.errors import EstimationError
from estimation.experiment.fish import Fish
from estimation.experiment.groups import ALL_FISH, Group
from estimation.experiment.layouts import Crosstab, Layout, visits
from estimation.results import HypothesisTest

BY_VISIT = "Equal probability of capture in event 1, by date and place"
MOST_VISITS_SHOWN = 40
# Thinner strata add far more variance than they remove bias, in simulated seasons.
_LEAST_SHARE_OF_RECAPTURES = 1 / 15


@dataclass(frozen=True)
class Consistency:
    """Seber's three tests in one `layout` for one `group`: mixing, and equal capture in events 1 and 2.

    `verdict` is "holds" if any test passes, "fails" if all three reject, "doubtful" if those that could be
    run reject, and "untested" if none could.
    """

    layout: str
    group: str
    release_strata: str
    recovery_strata: str
    tests: tuple[HypothesisTest, ...]
    verdict: str


def check_consistency(
    fish: Fish, group: Group, layout: Layout, alpha: float, rng: np.random.Generator
) -> Consistency:
    table = layout.crosstab(fish, group)
    never_recovered = np.maximum(table.marked - table.recaptures.sum(axis=1), 0)
    labels = {"rows": table.rows, "columns": table.columns}
    mixing, first, second = consistency_tests(
        table.recaptures, never_recovered, table.unmarked, **labels, rng=rng
    )
    if table.untraced.any():
        # A recapture of unknown origin says nothing of release strata, but is still a marked fish.
        first = _marked_share_test(first.name, table, rng)
    rejected = [p < alpha for test in (mixing, first, second) if (p := deciding_p(test)) is not None]
    # With no unmarked fish, or no mark unrecovered, one event caught every fish and had equal chances.
    complete = not table.unmarked.any() or not never_recovered.any()
    if complete or not all(rejected):
        verdict = "holds"
    else:
        verdict = {0: "untested", 3: "fails"}.get(len(rejected), "doubtful")
    bases = (layout.release.basis, layout.recovery.basis)
    return Consistency(layout.name, group.name, *bases, (mixing, first, second), verdict)


def marked_share_by_visit(
    fish: Fish, everyone: Group, layouts: Sequence[Layout], rng: np.random.Generator
) -> HypothesisTest | None:
    """Equal capture in event 1, over event 2's dates and places together, if no layout has that table."""
    strata = visits(fish)
    if (
        not layouts
        or not max(len(lay.recovery.labels) for lay in layouts) < len(strata.labels) <= MOST_VISITS_SHOWN
    ):
        return None
    table = Layout("visit", layouts[0].release, strata).crosstab(fish, everyone)
    return _marked_share_test(BY_VISIT, table, rng)


def fit_darroch(
    fish: Fish,
    group: Group,
    layout: Layout,
    pool_rows: Sequence[Hashable] | None,
    pool_columns: Sequence[Hashable] | None,
) -> Darroch:
    """Without a pooling from the biologist, strata are pooled until the table can be trusted."""
    table = layout.crosstab(fish, group)
    where = "" if group.name == ALL_FISH else f" ({group.name})"
    if min(table.recaptures.shape) < 2 or not table.recaptures.any():
        raise EstimationError(
            f"It needs two strata in each event, and recaptures whose tag or mark tells theirs{where}.",
            code="no_strata",
        )
    recaptures = table.all_recaptures()
    never_recovered = table.marked - recaptures.sum(axis=1)
    if (never_recovered < 0).any():
        raise EstimationError(
            f"Release stratum {table.rows[never_recovered.argmin()]} has more recaptures than marks{where}. "
            "Check the marks recorded."
        )
    order = np.arange(len(table.columns))
    if layout.name == "place" and pool_columns is None:
        # Places have no order, so those with like shares of marked fish are made neighbours for pooling.
        marked = recaptures.sum(axis=0)
        order = np.argsort(marked / np.maximum(marked + table.unmarked, 1), kind="stable")
    counts = (recaptures[:, order], never_recovered, table.unmarked[order])
    columns = [table.columns[j] for j in order]
    if pool_rows is None and pool_columns is None:
        pooling = _trusted_pooling(darroch_table.checked_table(*counts, table.rows, columns), where)
        pool_rows, pool_columns = pooling.rows, pooling.columns
    return darroch(
        *counts,
        rows=table.rows,
        columns=columns,
        pool_rows=pool_rows,
        pool_columns=pool_columns,
        consistency=False,
    )


def _trusted_pooling(table: darroch_table.Table, where: str) -> darroch_table.Pooling:
    """One that keeps off the boundary if any does, and otherwise one whose fit will warn of it."""
    least = max(darroch_table.FEW_RECAPTURES, _LEAST_SHARE_OF_RECAPTURES * float(table.recaptures.sum()))
    sound = darroch_table.proposed_pooling(table, least, boundary=True) or table.pooling()
    # With more release than recovery strata the events change places, and a weir's boundary would then be
    # put on the inspections. Joining the thinnest neighbouring rows keeps it on the marking.
    square = darroch_table.pooled_as_asked(table, sound.rows, sound.columns)
    while square.is_tall:
        by_row = square.recaptures.sum(axis=1)
        thinnest = int((by_row[:-1] + by_row[1:]).argmin())
        square = square.rows_joined(thinnest, thinnest + 1)
    for start, boundary in ((table, False), (square, False), (square, True)):
        pooling = darroch_table.proposed_pooling(start, least, boundary=boundary) or start.pooling()
        if min(max(pooling.rows), max(pooling.columns)) > 1:
            return pooling
    raise EstimationError(
        f"The recaptures are too few or too alike to tell any two strata apart{where}. Inspect more fish, or "
        "give a pooling.",
        code="no_strata",
    )


def _marked_share_test(name: str, table: Crosstab, rng: np.random.Generator) -> HypothesisTest:
    counts = [table.recaptures.sum(axis=0) + table.untraced, table.unmarked]
    return chi_square(name, counts, rows=["Marked", "Unmarked"], columns=table.columns, rng=rng)
