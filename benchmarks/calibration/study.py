"""Simulate the seasons of one design, and count how often each interval holds the truth."""

import math
import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from estimation import Estimate, EstimationError, Interval

# Warnings that tell the biologist that the data are too thin. Others, such as a constraint that binds, are
# common in sound studies and would flatter the count.
THIN_DATA = frozenset(
    {
        "cannot_stratify",
        "efficiency_follows_run",
        "few_recaptures",
        "near_singular",
        "no_recaptures",
        "no_release",
        "strata_pooled",
        "weak_diagnostics",
    }
)


@dataclass(frozen=True)
class Season:
    """The true `run`, the `recaptures` in each of the design's strata, and the call that estimates it."""

    run: int
    recaptures: ArrayLike
    estimate: Callable[[], Estimate]


Design = Callable[[np.random.Generator], Season]


@dataclass(frozen=True)
class Method:
    """The target binds the designs that expect `judged_from` recaptures or more in every stratum."""

    title: str
    designs: Mapping[str, Design]
    seasons: int = 1000
    judged_from: float = 5


@dataclass(frozen=True)
class Outcome:
    """One season. `side` is -1 if the leading interval lay below the run, 1 if above and 0 if it held it."""

    recaptures: ArrayLike
    refusal: str | None = None
    side: int = 0
    conventional_holds: bool = False
    width: float = math.inf
    warned: bool = False


@dataclass(frozen=True)
class Coverage:
    """One design's shares, of the seasons that gave an estimate. `refusals` has the other seasons' codes.

    `recaptures` is the mean in the thinnest stratum, and `width` the median of upper over lower limit.
    """

    recaptures: float
    leading: float
    too_low: float
    too_high: float
    conventional: float
    width: float
    warned: float
    refusals: tuple[str, ...]


def play(design: Design, seed: tuple[int, ...]) -> Outcome:
    season = design(np.random.default_rng(seed))
    try:
        result = season.estimate()
    except EstimationError as error:
        return Outcome(season.recaptures, refusal=error.code)
    assert result.interval and result.lower
    return Outcome(
        season.recaptures,
        side=_side(result.interval, season.run),
        conventional_holds=result.conventional is not None and _side(result.conventional, season.run) == 0,
        width=(result.upper or math.inf) / result.lower,
        warned=any(warning.code in THIN_DATA for warning in result.warnings),
    )


def measure(
    method: Method, name: str, *, seasons: int, seed: int, mapper: Callable[..., Iterable[Outcome]] = map
) -> Coverage:
    """Each season has its own seed, so neither the processes nor the other designs change a figure."""
    stream = zlib.crc32(f"{method.title}: {name}".encode())
    seeds = [(seed, stream, season) for season in range(seasons)]
    outcomes = list(mapper(partial(play, method.designs[name]), seeds))
    answered = [outcome for outcome in outcomes if not outcome.refusal]

    def share(holds: Callable[[Outcome], bool]) -> float:
        return sum(map(holds, answered)) / max(len(answered), 1)

    return Coverage(
        recaptures=float(np.mean([outcome.recaptures for outcome in outcomes], axis=0).min()),
        leading=share(lambda outcome: outcome.side == 0),
        too_low=share(lambda outcome: outcome.side < 0),
        too_high=share(lambda outcome: outcome.side > 0),
        conventional=share(lambda outcome: outcome.conventional_holds),
        width=float(np.median([outcome.width for outcome in answered] or math.inf)),
        warned=share(lambda outcome: outcome.warned),
        refusals=tuple(outcome.refusal for outcome in outcomes if outcome.refusal),
    )


def _side(interval: Interval, run: int) -> int:
    return int(run < (interval.lower or 0)) - int(interval.upper is not None and run > interval.upper)
