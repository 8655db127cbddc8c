"""The table of a stratified two-event experiment, and ways to pool it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri

from estimation.darroch_likelihood import Array
from estimation.errors import EstimationError
from estimation.results import CountTable

FEW_RECAPTURES = 5
LARGEST_SIDE = 60
LARGEST_COUNT = 1e9
_SINGULAR = 1e7
_ILL_CONDITIONED = 30

Groups = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Pooling:
    """A group number for each row and column, to pass as `pool_rows` and `pool_columns`."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]

    def __str__(self) -> str:
        return f"rows {','.join(map(str, self.rows))} and columns {','.join(map(str, self.columns))}"


@dataclass(frozen=True)
class Table:
    """Counts by release row and recovery column, with the original strata that each one holds."""

    recaptures: Array
    never_recovered: Array
    unmarked: Array
    row_groups: Groups
    column_groups: Groups
    row_labels: tuple[str, ...]
    column_labels: tuple[str, ...]

    @property
    def rows(self) -> tuple[str, ...]:
        return tuple("+".join(self.row_labels[i] for i in group) for group in self.row_groups)

    @property
    def columns(self) -> tuple[str, ...]:
        return self.swapped().rows

    @property
    def seen(self) -> float:
        return float(self.recaptures.sum() + self.never_recovered.sum() + self.unmarked.sum())

    @property
    def is_tall(self) -> bool:
        return len(self.row_groups) > len(self.column_groups)

    def swapped(self) -> "Table":
        """The same experiment with the two events in each other's place."""
        counts = (self.recaptures.T, self.unmarked, self.never_recovered)
        return Table(*counts, self.column_groups, self.row_groups, self.column_labels, self.row_labels)

    def rows_pooled(self, groups: Sequence[Hashable]) -> "Table":
        """Add up the rows that share a group label."""
        member = np.array([[label == group for label in groups] for group in dict.fromkeys(groups)])
        merged = tuple(tuple(i for k in np.flatnonzero(row) for i in self.row_groups[k]) for row in member)
        counts = (member @ self.recaptures, member @ self.never_recovered, self.unmarked)
        return Table(*counts, merged, self.column_groups, self.row_labels, self.column_labels)

    def rows_joined(self, first: int, second: int) -> "Table":
        return self.rows_pooled([first if i == second else i for i in range(len(self.row_groups))])

    def pooling(self) -> Pooling:
        def numbers(groups: Groups) -> tuple[int, ...]:
            group_of = {i: number for number, group in enumerate(groups, start=1) for i in group}
            return tuple(group_of[i] for i in sorted(group_of))

        return Pooling(numbers(self.row_groups), numbers(self.column_groups))

    def labelled(self) -> CountTable:
        """The table in SPAS's layout."""
        counts = np.block([[self.recaptures, self.never_recovered[:, None]], [self.unmarked, np.zeros(1)]])
        cells = tuple(tuple(int(n) if n.is_integer() else n for n in row) for row in counts.tolist())
        return CountTable((*self.rows, "Unmarked"), (*self.columns, "Never recovered"), cells)


def checked_table(
    recaptures: ArrayLike,
    never_recovered: ArrayLike,
    unmarked: ArrayLike,
    rows: Sequence[object] | None,
    columns: Sequence[object] | None,
) -> Table:
    try:
        m, z, u = (np.asarray(part, dtype=float) for part in (recaptures, never_recovered, unmarked))
    except (TypeError, ValueError):
        raise EstimationError(
            "The table has a cell that is not a number, or rows of unequal length. Correct the table."
        ) from None
    if m.ndim != 2 or m.size == 0 or z.shape != m.shape[:1] or u.shape != m.shape[1:]:
        raise EstimationError(
            "Give recaptures by release row and recovery column, one count of marks never recovered for "
            "each row, and one count of unmarked fish for each column."
        )
    if max(m.shape) > LARGEST_SIDE:
        raise EstimationError(f"The table has more than {LARGEST_SIDE} strata in one event. Pool them first.")
    for name, part in (("recaptures", m), ("marks never recovered", z), ("unmarked fish", u)):
        if not ((part >= 0) & (part <= LARGEST_COUNT)).all():
            raise EstimationError(
                f"A count of {name} is negative, missing or over {LARGEST_COUNT:,.0f}. Correct the table."
            )
    if (m != np.round(m)).any() or (u != np.round(u)).any():
        raise EstimationError("Recaptures and unmarked fish are counted in whole fish. Correct the table.")
    if not m.any():
        raise EstimationError(
            "No marked fish was recaptured, so the strata cannot be linked. Inspect more fish, or use the "
            "pooled Petersen estimate for a lower bound.",
            code="no_recaptures",
        )
    labels = (_labels(rows, len(z), "row"), _labels(columns, len(u), "column"))
    return Table(m, z, u, tuple((i,) for i in range(len(z))), tuple((j,) for j in range(len(u))), *labels)


def pooled_as_asked(
    table: Table, rows: Sequence[Hashable] | None, columns: Sequence[Hashable] | None
) -> Table:
    for side, groups in (("row", rows), ("column", columns)):
        if groups is not None:
            size = len(table.row_groups)
            if len(groups) != size:
                raise EstimationError(
                    f"The table has {size} {side}s of recaptures but the pooling lists {len(groups)}. Give "
                    f"one group for each {side}; those with the same group are pooled, as in 1,1,2."
                )
            table = table.rows_pooled(list(groups))
        table = table.swapped()
    return table


def estimable(table: Table) -> Table:
    """Pool as little as gives every stratum a recapture and the table full rank."""
    table = _without_thin_strata(table, 1)
    while condition_number(table) > _SINGULAR:
        table = _likest_joined(table)
    return table


def proposed_pooling(
    table: Table, least: float = FEW_RECAPTURES, *, boundary: bool = False
) -> Pooling | None:
    """Pool until no stratum is thin, the strata can be told apart and no probability passes 1.

    With `boundary`, a probability may reach 1, as it does at a fish-tight weir.
    """
    pooled = _without_thin_strata(table, least)
    while min(pooled.recaptures.shape) > 1 and (
        is_near_singular(pooled) or (not boundary and _needs_negative_odds(pooled))
    ):
        pooled = _likest_joined(pooled)
    return None if pooled.recaptures.shape == table.recaptures.shape else pooled.pooling()


def condition_number(table: Table) -> float:
    """Of the recaptures scaled by their margins, so that a small stratum is not taken for a redundant one."""
    m = table.recaptures
    scaled = m / np.sqrt(np.outer(m.sum(axis=1), m.sum(axis=0)))
    return 1 / max(float(np.linalg.svd(scaled, compute_uv=False)[-1]), 1e-16)


def is_near_singular(table: Table) -> bool:
    """Whether the table is ill-conditioned, or chance alone could have kept it from being singular."""
    fewer, more = sorted(table.recaptures.shape)
    condition = condition_number(table)
    by_chance = table.recaptures.sum() / condition**2 < chdtri(more - fewer + 1, 0.05)
    return fewer > 1 and bool(by_chance or condition > _ILL_CONDITIONED)


def _labels(given: Sequence[object] | None, size: int, side: str) -> tuple[str, ...]:
    if given is not None and len(given) != size:
        raise EstimationError(f"The table has {size} {side}s but {len(given)} labels. Give one for each.")
    return tuple(map(str, range(1, size + 1) if given is None else given))


def _without_thin_strata(table: Table, least: float) -> Table:
    for _ in ("rows", "columns"):
        while len(totals := table.recaptures.sum(axis=1)) > 1 and totals.min() < least:
            thin = int(totals.argmin())
            neighbours = [i for i in (thin - 1, thin + 1) if 0 <= i < len(totals)]
            table = table.rows_joined(thin, min(neighbours, key=totals.item))
        table = table.swapped()
    return table


def _likest_joined(table: Table) -> Table:
    """Join the two strata whose recaptures are spread most alike: pooling those biases least."""
    if table.is_tall:
        return _likest_joined(table.swapped()).swapped()
    profiles = np.sqrt(table.recaptures / table.recaptures.sum(axis=1, keepdims=True))
    likeness = np.triu(1 + profiles @ profiles.T, k=1)
    return table.rows_joined(*divmod(int(likeness.argmax()), len(likeness)))


def _needs_negative_odds(table: Table) -> bool:
    wide = table.swapped() if table.is_tall else table
    weight = 1 / np.sqrt(wide.unmarked + wide.recaptures.sum(axis=0))
    odds = np.linalg.lstsq((wide.recaptures * weight).T, wide.unmarked * weight, rcond=None)[0]
    return bool((odds < -1e-9).any())
