"""Capture histories over many occasions, and the counts that summarise them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.errors import EstimationError
from estimation.pools import Span

NOT_CAUGHT, RELEASED, NOT_RELEASED = 0, 1, 2

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class OccasionCounts:
    """Seber's n, m, R, r and z, with one entry for each occasion."""

    caught: Vector
    marked: Vector
    released: Vector
    recaptured_later: Vector
    missed: Vector

    @property
    def unmarked(self) -> Vector:
        return self.caught - self.marked


@dataclass(frozen=True)
class Histories:
    """Each distinct history as a row of `codes`, and the number of `fish` that share it."""

    codes: NDArray[np.int8]
    fish: Vector
    occasions: tuple[str, ...]

    @property
    def handled(self) -> int:
        return int(self.fish.sum())

    @property
    def caught(self) -> NDArray[np.bool_]:
        return np.asarray(self.codes != NOT_CAUGHT)

    @property
    def seen_before(self) -> NDArray[np.bool_]:
        return np.cumsum(self.caught, axis=1) > self.caught

    @property
    def seen_after(self) -> NDArray[np.bool_]:
        return np.cumsum(self.caught[:, ::-1], axis=1)[:, ::-1] > self.caught

    def summary(self) -> OccasionCounts:
        caught, before, after = self.caught, self.seen_before, self.seen_after
        return OccasionCounts(
            caught=self.fish @ caught,
            marked=self.fish @ (caught & before),
            released=self.fish @ (self.codes == RELEASED),
            recaptured_later=self.fish @ (caught & after),
            missed=self.fish @ (~caught & before & after),
        )

    def pooled(self, spans: Sequence[Span]) -> "Histories":
        """One occasion for each span. A fish caught in it at all was caught once, and a loss stays a loss."""
        codes = np.column_stack([self.codes[:, first - 1 : last].max(axis=1) for first, last in spans])
        ends = [dict.fromkeys(self.occasions[number - 1] for number in span) for span in spans]
        return Histories(codes, self.fish, tuple(map("–".join, ends)))

    def without(self, occasion: int) -> "Histories":
        """The histories as they would be had this occasion not been sampled."""
        labels = self.occasions[:occasion] + self.occasions[occasion + 1 :]
        return replace(self, codes=np.delete(self.codes, occasion, axis=1), occasions=labels)


def checked_histories(
    histories: ArrayLike, counts: ArrayLike | None, occasions: Sequence[object] | None
) -> Histories:
    """Read histories given as rows of 0, 1 and 2, or as strings of those digits."""
    codes = _checked_codes(histories)
    fish = np.ones(len(codes)) if counts is None else _checked_fish(counts, len(codes))
    labels = tuple(map(str, range(1, codes.shape[1] + 1) if occasions is None else occasions))
    if len(labels) != codes.shape[1] or len(set(labels)) != len(labels):
        raise EstimationError(f"Give one different label for each of the {codes.shape[1]} occasions.")
    every_row = Histories(codes, fish, labels)
    revived = ((codes == NOT_RELEASED) & every_row.seen_after).any(axis=1)
    if revived.any():
        raise EstimationError(
            f"History {revived.argmax() + 1} has a capture after a 2 (caught and not released). "
            "Correct the tag number, or change the 2 to 1."
        )
    blank = ~codes.any(axis=1) & (fish > 0)
    if blank.any():
        raise EstimationError(f"History {blank.argmax() + 1} has no capture. Add its capture, or remove it.")
    if not fish.any():
        raise EstimationError("Every history has a count of 0. Give the number of fish with each history.")
    distinct, position = np.unique(codes[fish > 0], axis=0, return_inverse=True)
    return Histories(distinct, np.bincount(position.ravel(), fish[fish > 0]).astype(float), labels)


def _checked_codes(histories: ArrayLike) -> NDArray[np.int8]:
    remedy = "Give every history one code for each occasion: 0, 1, or 2 for caught and not released."
    try:
        table = np.asarray(histories)
        if table.ndim == 1 and table.dtype.kind in "OUT":
            table = np.array([list(history.strip()) for history in table.tolist()])
        table = table.astype(float)
    except (ValueError, TypeError, AttributeError) as error:
        raise EstimationError(f"The histories differ in length or hold other signs. {remedy}") from error
    if table.size == 0:
        raise EstimationError("There are no capture histories. Give one for each fish.", code="no_data")
    if table.ndim != 2:
        raise EstimationError(f"The histories are not a table. {remedy}")
    unknown = ~np.isin(table, (NOT_CAUGHT, RELEASED, NOT_RELEASED))
    if unknown.any():
        row, column = np.argwhere(unknown)[0]
        raise EstimationError(
            f"History {row + 1} has {table[row, column]:g} at occasion {column + 1}. {remedy}"
        )
    return table.astype(np.int8)


def _checked_fish(counts: ArrayLike, history_count: int) -> Vector:
    remedy = "Give each history a whole number of fish, 0 or more."
    try:
        fish = np.asarray(counts, dtype=float)
    except (ValueError, TypeError) as error:
        raise EstimationError(f"A count is not a number. {remedy}") from error
    if fish.shape != (history_count,):
        raise EstimationError(f"There are {history_count} histories and {fish.size} counts. {remedy}")
    impossible = ~np.isfinite(fish) | (fish < 0) | (fish != np.round(fish))
    if impossible.any():
        row = impossible.argmax()
        raise EstimationError(f"History {row + 1} has a count of {fish[row]:g}. {remedy}")
    return fish
