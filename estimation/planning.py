"""Sample sizes before a season, and the precision reached during it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from estimation.errors import EstimationError
from estimation.petersen import petersen
from estimation.results import Caution, plain

# Below this many recaptures the run size, and so any plan built on it, is little more than a guess.
ENOUGH_RECAPTURES = 7
LOPSIDED_SHARE = 0.5
_LARGEST_RUN = 1e10


@dataclass(frozen=True, kw_only=True)
class SeasonPrecision:
    """A two-event study's precision so far. `reached` is None until it is within +/- 100%."""

    run: float | None
    reached: float | None
    precision: float
    confidence: float
    goal_met: bool
    more_to_inspect: int | None
    sentence: str
    warnings: tuple[Caution, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(plain(self))

    def __str__(self) -> str:
        return "\n".join([self.sentence, *(f"Warning: {warning.message}" for warning in self.warnings)])


def fish_to_inspect(run: float, marked: float, *, precision: float = 0.25, confidence: float = 0.95) -> int:
    """Fish to inspect for an estimate within +/- `precision` of the run (Robson and Regier 1964).

    Marking and inspecting play the same part, so this also gives the marks needed for a planned inspection.

    >>> fish_to_inspect(1000, 100)
    387
    """
    _check_design(run, marked)
    if marked == run:
        return 1
    return math.ceil(run / ((run - 1) * marked / (_needed(precision, confidence) * (run - marked)) + 1))


def fish_to_mark_and_inspect(run: float, *, precision: float = 0.25, confidence: float = 0.95) -> int:
    """The size of each of two equal samples, which is the plan that handles fewest fish.

    >>> fish_to_mark_and_inspect(1000)
    210
    """
    _check_design(run)
    return math.ceil(run / (1 + math.sqrt((run - 1) / _needed(precision, confidence))))


def expected_precision(
    run: float, marked: float, inspected: float, *, confidence: float = 0.95
) -> float | None:
    """The relative precision that two samples give, or None if it is worse than +/- 100%.

    >>> round(expected_precision(1000, 100, 387), 2)
    0.25
    """
    _check_design(run, marked, inspected)
    _check_share("The confidence", confidence)
    if run in (marked, inspected):
        return 0.0
    information = marked * inspected * (run - 1) / ((run - marked) * (run - inspected))
    if _chance_within(1 - 1e-9, information) <= confidence:
        return None
    return float(brentq(lambda error: _chance_within(error, information) - confidence, 0, 1 - 1e-9))


def scales_to_sample(
    *, precision: float = 0.05, confidence: float = 0.95, unreadable: float = 0, run: float | None = None
) -> int:
    """Fish to sample so that every proportion is within `precision` at once (Thompson 1987).

    It holds for any number of age classes. `unreadable` is the share of scales that will give no age, and
    `run` brings in the finite-population correction. The answer never exceeds the run.

    >>> scales_to_sample(), scales_to_sample(unreadable=0.2)
    (510, 638)
    """
    _check_share("The precision", precision)
    _check_share("The confidence", confidence)
    if not 0 <= unreadable < 1:
        raise EstimationError("The unreadable share must be at least 0 and under 1, such as 0.2 for 20%.")
    # The worst case is a few equally common classes, and no others.
    worst = max(ndtri(1 - (1 - confidence) / (2 * k)) ** 2 * (k - 1) / k**2 for k in range(2, 50))
    aged = worst / precision**2
    if run is None:
        return math.ceil(math.ceil(aged) / (1 - unreadable))
    _check_design(run)
    return min(math.ceil(math.ceil(aged / (1 + (aged - 1) / run)) / (1 - unreadable)), math.ceil(run))


def season_precision(
    marked: float,
    inspected: int,
    recaptured: int,
    *,
    precision: float = 0.25,
    confidence: float = 0.95,
    marks_given: Mapping[str, int] | None = None,
) -> SeasonPrecision:
    """The precision so far, and the fish still to inspect if the run is as now estimated.

    `marks_given` is the number of fish that got each secondary mark.

    >>> season_precision(766, 661, 18, precision=0.3).more_to_inspect
    976
    """
    _needed(precision, confidence)
    # Before each event has a fish there is nothing to estimate, but a negative count is still refused.
    waiting = min(marked, inspected) == 0 == recaptured
    estimate = None if waiting else petersen(marked, inspected, recaptured).estimate
    goal = f"±{precision * 100:g}% at {confidence * 100:g}% confidence"
    warnings = lopsided_marks(marks_given or {})
    run = reached = more = None
    if not recaptured or estimate is None:
        sentence = (
            f"No mark has been recaptured, so progress towards {goal} is unknown. Keep inspecting fish."
        )
    else:
        run = max(estimate, marked, inspected)
        reached = expected_precision(run, marked, inspected, confidence=confidence)
        more = max(fish_to_inspect(run, marked, precision=precision, confidence=confidence) - inspected, 0)
        so_far = "worse than ±100%" if reached is None else f"±{reached:.1%}"
        sentence = f"The precision so far is {so_far}, " + (
            f"against a goal of {goal}. Inspect about {more:,} more fish to meet it."
            if more
            else f"which meets the goal of {goal}."
        )
        if recaptured < ENOUGH_RECAPTURES:
            message = (
                f"With only {recaptured} recaptured, the precision and the number still to inspect are "
                "rough. Check again after the next recapture event."
            )
            warnings += (Caution("few_recaptures", message),)
    return SeasonPrecision(
        run=run,
        reached=reached,
        precision=precision,
        confidence=confidence,
        goal_met=more == 0,
        more_to_inspect=more,
        sentence=sentence,
        warnings=warnings,
    )


def lopsided_marks(marks_given: Mapping[str, int]) -> tuple[Caution, ...]:
    """Warn where one secondary mark is on most fish, and on over twice as many as any other."""
    ranked = sorted((fish, mark) for mark, fish in marks_given.items() if fish > 0)
    if len(ranked) < 2:
        return ()
    (second, _), (most, mark) = ranked[-2:]
    total = sum(fish for fish, _ in ranked)
    if most <= max(LOPSIDED_SHARE * total, 2 * second):
        return ()
    message = (
        f"{most:,} of {total:,} marked fish ({most / total:.0%}) got the same mark, {mark}, so tests by "
        "marking period have little power. Change the mark more often while fish are plentiful."
    )
    return (Caution("lopsided_marks", message),)


def _chance_within(error: float, information: float) -> float:
    """Recaptures are near normal, and the estimate is their reciprocal, so its two tails differ."""
    root = math.sqrt(information)
    return float(ndtr(error * root / (1 - error)) - ndtr(-error * root / (1 + error)))


def _needed(precision: float, confidence: float) -> float:
    """Robson and Regier's D = M C (N - 1) / ((N - M)(N - C)) that just meets the goal."""
    _check_share("The precision", precision)
    _check_share("The confidence", confidence)
    return math.exp(brentq(lambda log_d: _chance_within(precision, math.exp(log_d)) - confidence, -60, 60))


def _check_share(name: str, value: float) -> None:
    if not 1e-6 <= value <= 1 - 1e-6:
        raise EstimationError(f"{name} must lie between 0 and 1: write 25% as 0.25.")


def _check_design(run: float, *samples: float) -> None:
    if not 1 <= run <= _LARGEST_RUN:
        raise EstimationError(f"The run must be from 1 to {_LARGEST_RUN:,.0f} fish. Give your best guess.")
    if not all(0 < sample <= run for sample in samples):
        raise EstimationError(
            f"Each sample must hold at least one fish, and no more than the run of {run:,.0f}. Change the "
            "sample or the run."
        )
