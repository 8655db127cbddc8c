"""Release and recovery strata by time or place, and the table of recaptures between them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.experiment.fish import Dates, Fish, Mask, Texts
from estimation.experiment.groups import Group, apportion

RELEASE_STRATA = ("auto", "mark", "week", "day")
RECOVERY_STRATA = ("week", "day")
NOT_RECORDED = "Not recorded"


@dataclass(frozen=True)
class Strata:
    """`index` gives each row's place among `labels`, or -1 where it cannot be told."""

    basis: str
    labels: tuple[str, ...]
    index: NDArray[np.intp]


@dataclass(frozen=True)
class Crosstab:
    """`untraced` are each column's recaptures whose release stratum is unknown."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    recaptures: NDArray[np.int64]
    untraced: NDArray[np.int64]
    marked: NDArray[np.int64]
    unmarked: NDArray[np.int64]

    def all_recaptures(self) -> NDArray[np.int64]:
        """With the untraced shared among release strata as their column's traced recaptures are."""
        recaptures = self.recaptures.copy()
        for column in np.flatnonzero(self.untraced):
            like = (
                self.recaptures[:, column]
                if self.recaptures[:, column].any()
                else self.recaptures.sum(axis=1)
            )
            recaptures[:, column] += apportion(int(self.untraced[column]), like.astype(float))
        return recaptures


@dataclass(frozen=True)
class Layout:
    """One way to stratify both events: `name` is "time" or "place"."""

    name: str
    release: Strata
    recovery: Strata

    def crosstab(self, fish: Fish, group: Group) -> Crosstab:
        """Of first captures. Where repeats count, a column's unmarked fish shrink as its recaptures do."""
        height, width = len(self.release.labels), len(self.recovery.labels)
        marked, inspected, recaptured = group.counts

        def tally(rows: Mask, index: NDArray[np.intp], size: int, total: int) -> NDArray[np.int64]:
            return apportion(total, np.bincount(index[rows], group.weight[rows], size).astype(float))

        # The index -1 wraps round to an extra last row, which holds the untraced.
        cell = self.release.index % (height + 1) * width + self.recovery.index
        unmarked = tally(fish.unmarked, self.recovery.index, width, inspected - recaptured)
        cells = every = tally(fish.recaptured, cell, (height + 1) * width, recaptured).reshape(-1, width)
        if fish.repeat.any():
            once = fish.recaptured & ~fish.repeat
            cells = tally(once, cell, every.size, round(float(group.weight @ once))).reshape(-1, width)
            seen = every.sum(axis=0)
            firsts = np.where(seen > 0, cells.sum(axis=0) / np.maximum(seen, 1), 1)
            unmarked = np.round(unmarked * firsts).astype(np.int64)
        return Crosstab(
            self.release.labels,
            self.recovery.labels,
            cells[:-1],
            cells[-1],
            tally(fish.first, self.release.index, height, marked),
            unmarked,
        )


def layouts(fish: Fish, release: str, recovery: str) -> list[Layout]:
    """The layouts in which at least one event has more than one stratum."""
    choices = ("mark", "week") if release == "auto" else (release,)
    by_time = max((_release_by_time(fish, basis) for basis in choices), key=lambda s: _usefulness(fish, s))
    places = _release_strata(fish, "location", np.where(fish.first, fish.location, fish.marked_at))
    by_place = places if _usefulness(fish, places) > 0 else by_time
    found = []
    recovery_times = _strata(recovery, periods(fish.date, recovery), fish.second)
    if len(by_time.labels) > 1 or len(recovery_times.labels) > 1:
        found.append(Layout("time", by_time, recovery_times))
    recovery_places = _strata("location", fish.location, fish.second)
    if by_place is places or len(recovery_places.labels) > 1:
        found.append(Layout("place", by_place, recovery_places))
    return found


def visits(fish: Fish) -> Strata:
    """Event 2 by date and place together."""
    days = periods(fish.date, "day")
    return _strata("visit", np.strings.strip(days + np.str_(" ") + fish.location), fish.second)


def _usefulness(fish: Fish, strata: Strata) -> int:
    return fish.total(fish.recaptured & (strata.index >= 0)) + 1 if len(strata.labels) > 1 else 0


def _release_by_time(fish: Fish, basis: str) -> Strata:
    if basis != "mark":
        return _release_strata(fish, basis, periods(np.where(fish.first, fish.date, fish.marked_on), basis))
    return _release_strata(fish, basis, fish.mark)


def _release_strata(fish: Fish, basis: str, values: Texts) -> Strata:
    strata = _strata(basis, values, fish.first)
    index = strata.index.copy()
    if len(strata.labels) == 1:
        index[fish.recaptured] = 0
    # A recapture with no tag can still be placed if its secondary mark was given in one stratum only.
    untraced = fish.recaptured & (index < 0) & (fish.mark != "")
    for mark in np.unique(fish.mark[untraced]):
        bearers = fish.mark == mark
        if len(given_in := np.unique(index[fish.first & bearers])) == 1:
            index[untraced & bearers] = given_in[0]
    return Strata(basis, strata.labels, index)


def _strata(basis: str, values: Texts, defining: Mask) -> Strata:
    """The values among the `defining` rows, in order of first use, which is the order of date."""
    distinct, first_row = np.unique(values[defining], return_index=True)
    place = np.minimum(np.searchsorted(distinct, values), len(distinct) - 1)
    rank = np.argsort(np.argsort(first_row))
    found = (distinct[place] == values) & (defining | (values != ""))
    labels = tuple(label or NOT_RECORDED for label in distinct[np.argsort(first_row)].tolist())
    return Strata(basis, labels, np.where(found, rank[place], -1))


def periods(dates: Dates, basis: str) -> Texts:
    """Each date's day, or the Sunday that starts its statistical week."""
    distinct, index = np.unique(dates, return_inverse=True)
    known = ~np.isnat(distinct)
    if basis == "week":
        # Day 0, 1 January 1970, was a Thursday.
        distinct[known] -= ((distinct[known].astype(np.int64) + 4) % 7).astype("timedelta64[D]")
    prefix = "Week of " if basis == "week" else ""
    return np.array([f"{prefix}{day}" if ok else "" for day, ok in zip(distinct, known, strict=True)])[index]
