"""A trap's counts by stratum, checked and put in order of time."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.errors import EstimationError

Floats = NDArray[np.float64]
Counts = Sequence[Any] | NDArray[Any]

MAX_STRATA = 2_000
MAX_COUNT = 1e10


@dataclass(frozen=True)
class TrapTable:
    """NaN is unknown. `recaptured` has a column for each delay, and `released` is 0 where none is known."""

    names: tuple[str, ...]
    released: Floats
    recaptured: Floats
    unmarked: Floats
    covariates: Mapping[str, Floats]

    @property
    def total_recaptured(self) -> Floats:
        return np.nansum(self.recaptured, axis=1)

    def positions(self, labels: Iterable[object], option: str) -> list[int]:
        """Where the strata that an option names lie in the table."""
        wanted = [_label(label) for label in ([labels] if isinstance(labels, str) else labels)]
        for label in wanted:
            if label not in self.names:
                raise EstimationError(
                    f"The {option} names stratum {label}, which is not in the table. "
                    f"Choose one from {self.names[0]} to {self.names[-1]}."
                )
        return sorted({self.names.index(label) for label in wanted})

    def runs_between(self, labels: Iterable[object], option: str) -> list[range]:
        """The runs of strata left by cutting the season after each label."""
        edges = {0, len(self.names), *(position + 1 for position in self.positions(labels, option))}
        return [range(start, end) for start, end in pairwise(sorted(edges))]

    def span(self, strata: Sequence[int]) -> str:
        first, last = self.names[strata[0]], self.names[strata[-1]]
        return first if len(strata) == 1 else f"{first} to {last}"


def trap_table(
    released: Counts,
    recaptured: Counts,
    unmarked: Counts,
    *,
    strata: Iterable[object] | None = None,
    covariates: Mapping[str, Counts] | None = None,
) -> TrapTable:
    """Check the counts, and add as unknown the strata that numbered or dated labels skip."""
    marks, catch = numbers(released, "released"), numbers(unmarked, "unmarked")
    recaptures = numbers(recaptured, "recaptured")
    recaptures = recaptures[:, None] if recaptures.ndim == 1 else recaptures
    extras = {name: numbers(values, name) for name, values in (covariates or {}).items()}
    if not catch.size:
        raise EstimationError("The table has no strata. Give a row for each stratum of the season.")
    names = [_label(label) for label in (range(1, catch.size + 1) if strata is None else strata)]
    columns_fit = all(column.shape == (len(names),) for column in (marks, catch, *extras.values()))
    if not columns_fit or recaptures.ndim != 2 or len(recaptures) != len(names) or not recaptures.size:
        raise EstimationError("The columns differ in length. Give one value of each for every stratum.")
    _check_counts(names, marks, recaptures, catch)
    # A release whose recaptures were not recorded says nothing about efficiency.
    marks = np.where(np.isnan(recaptures).all(axis=1), 0, np.nan_to_num(marks))
    places, all_names = _places_in_time(names)

    def spread(values: Floats, fill: float = np.nan) -> Floats:
        full = np.full((len(all_names), *values.shape[1:]), fill)
        full[places] = values
        return full

    return TrapTable(
        tuple(all_names),
        spread(marks, 0.0),
        spread(recaptures),
        spread(catch),
        {name: spread(values) for name, values in extras.items()},
    )


def numbers(values: Counts, column: str) -> Floats:
    """The values as floats, with NaN for None."""
    try:
        return np.atleast_1d(np.asarray(values, dtype=float))
    except (TypeError, ValueError):
        raise EstimationError(
            f"The column '{column}' holds something that is not a number. Use numbers, or a blank if unknown."
        ) from None


def known_count(value: float) -> int | None:
    return None if math.isnan(value) else int(value)


def listing(names: Sequence[str], *, most: int = 8) -> str:
    """Strata for a message: "stratum 3", or "strata 3, 4 and 9"."""
    if len(names) == 1:
        return f"stratum {names[0]}"
    if len(names) > most:
        return f"strata {', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return f"strata {', '.join(names[:-1])} and {names[-1]}"


def _label(label: object) -> str:
    if isinstance(label, datetime.datetime) and label.time() == datetime.time():
        return label.date().isoformat()
    return str(int(label)) if isinstance(label, float) and label.is_integer() else str(label).strip()


def _check_counts(names: Sequence[str], released: Floats, recaptured: Floats, unmarked: Floats) -> None:
    for column, values in (("released", released), ("recaptured", recaptured), ("unmarked", unmarked)):
        known = np.where(np.isnan(values), 0, values)
        for place in np.argwhere((known < 0) | (known > MAX_COUNT) | (known != np.round(known))).tolist():
            raise EstimationError(
                f"Stratum {names[place[0]]} has {values[tuple(place)]:g} {column} fish. A count is a whole "
                f"number from 0 to {MAX_COUNT:,.0f}; leave it blank if it is unknown."
            )
    totals, marks = np.nansum(recaptured, axis=1), np.nan_to_num(released)
    for row in np.flatnonzero(totals > marks).tolist():
        raise EstimationError(
            f"Stratum {names[row]} has {totals[row]:.0f} recaptures of {marks[row]:.0f} fish released. "
            "Correct the counts, and enter recaptures in the stratum of their release."
        )


def _places_in_time(names: list[str]) -> tuple[list[int], list[str]]:
    """Each row's place in the season, and the names of all places. Other labels keep their order."""
    dated = not all(name.removeprefix("-").isdecimal() for name in names)
    try:
        times = [datetime.date.fromisoformat(name).toordinal() if dated else int(name) for name in names]
    except ValueError:
        _check_size_and_repeats(names, names, len(names))
        return list(range(len(names))), names
    year = 0 if dated else _year_length(times)
    times = [time + year * (time < times[0]) for time in times]
    start = min(times)
    step = math.gcd(*(time - start for time in times)) or 1
    if dated and step == 1 and len(times) > 1 and np.diff(sorted(times)).min() > 1:
        # Strata of several days and uneven length, such as those between releases: none is skipped.
        return [int(place) for place in np.argsort(np.argsort(times))], sorted(names)
    places = [(time - start) // step for time in times]
    _check_size_and_repeats(names, places, max(places) + 1)
    every = range(start, max(times) + 1, step)
    all_names = [
        datetime.date.fromordinal(time).isoformat() if dated else str(time - year * (time > year))
        for time in every
    ]
    for place, name in zip(places, names, strict=True):
        all_names[place] = name
    return places, all_names


def _year_length(times: list[int]) -> int:
    """The weeks or days in the year, where the numbers start again at New Year, and otherwise 0."""
    drops = [(before, after) for before, after in pairwise(times) if after < before]
    if len(drops) != 1 or times[-1] >= times[0]:
        return 0
    before, after = drops[0]
    for year in (52, 365):
        if 0.9 * year <= before <= year + 2 and 0 < after <= 0.1 * year:
            return max(year, before)
    return 0


def _check_size_and_repeats(names: Sequence[str], keys: Sequence[object], size: int) -> None:
    if size > MAX_STRATA:
        raise EstimationError(
            f"The labels span {size:,} strata, and the limit is {MAX_STRATA:,}. "
            "Correct a mistyped label, or use longer strata.",
            code="too_large",
        )
    seen = set()
    for name, key in zip(names, keys, strict=True):
        if key in seen:
            raise EstimationError(f"Stratum {name} appears twice. Add its rows together, or rename one.")
        seen.add(key)
