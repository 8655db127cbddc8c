"""Missed days at a weir, filled along a straight line (ADF&G Fishery Data Series 13-13) or a curve."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.errors import EstimationError
from estimation.passage_curve import Array, Curve, Mask, fit_curve

FILLS = ("interpolate", "curve", "none")
LONG_GAP = 5
# A zero is in doubt beside days with at least this many fish.
BUSY_DAY = 25
_FEWEST_TRIALS = 5
_DOUBTFUL_SHARE = 0.1
_SMALL_SAMPLE_WIDENING = 2.5
_LARGEST_SPREAD = 4.0


@dataclass(frozen=True)
class Filling:
    """The fish `added` to each day, and how. `se` is None where their error cannot be judged."""

    added: Array
    methods: list[str | None]
    gaps: list[range]
    se: float | None
    missed_share: float
    curve_failed: bool
    curve_peak: int | None = None


def fill_gaps(counts: Array, known: Mask, fill: str, rng: np.random.Generator) -> Filling:
    """Top up each day that is not `known` from its partial count, or from zero."""
    if fill not in FILLS:
        raise EstimationError(f"Missed days cannot be filled by {fill!r}. Choose from: {', '.join(FILLS)}.")
    gaps = find_gaps(known)
    curved = [gap for gap in gaps if len(gap) >= LONG_GAP or _is_tail(gap, known)]
    curve = fit_curve(counts, known, rng) if curved else None
    added = np.zeros(len(counts))
    methods: list[str | None] = [None] * len(counts)
    variances: list[float | None] = []
    for gap in gaps if fill != "none" else ():
        if curve and fill == "curve" and gap in curved:
            method, fish = "curve", curve.mean[gap]
        elif not _is_tail(gap, known):
            method, fish = "interpolated", interpolate(counts, known, gap)
        else:
            continue
        variances.append(_fill_variance(counts, known, gap, fish.sum(), curve if method == "curve" else None))
        added[gap] = np.maximum(np.floor(fish + 0.5) - np.maximum(counts[gap], 0), 0)
        methods[gap.start : gap.stop] = [method] * len(gap)
    judged = None not in variances and (variances or not gaps)
    se = math.sqrt(sum(variance or 0 for variance in variances)) if judged else None
    missed_share = _missed_share(counts, known, gaps, curve)
    peak = int(curve.mean.argmax()) if curve else None
    return Filling(added, methods, gaps, se, missed_share, fill == "curve" and not curve, peak)


def find_gaps(known: Mask) -> list[range]:
    """Each unbroken run of days that were not counted in full."""
    edges = np.flatnonzero(np.diff(np.concatenate([[True], known, [True]])))
    return [range(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


def zeros_like_an_outage(counts: Array, known: Mask) -> list[range]:
    """Zeros in a row between busy days, which at the slower day's rate would add a tenth to the count."""
    is_zero = known & (counts == 0)
    return [
        spell
        for spell in find_gaps(~is_zero)
        if len(spell) > 1
        and not _is_tail(spell, known)
        and known[[spell.start - 1, spell.stop]].all()
        and (slower := counts[[spell.start - 1, spell.stop]].min()) >= BUSY_DAY
        and slower * len(spell) >= _DOUBTFUL_SHARE * counts.sum()
    ]


def interpolate(counts: Array, known: Mask, gap: range) -> Array:
    """Day i of D is B + i (A - B) / (D + 1), with B and A the means of the two days before and after.

    Where only one of two days was counted in full, it stands for both.
    """
    sides = (slice(max(gap.start - 2, 0), gap.start), slice(gap.stop, gap.stop + 2))
    before, after = (counts[side][known[side]].mean() for side in sides)
    return np.asarray(before + np.arange(1, len(gap) + 1) * (after - before) / (len(gap) + 1))


def interpolation_variance(counts: Array, known: Mask, days: int, fish: float) -> float | None:
    """The error to expect in `fish` filled into a gap, from trying the rule on days that were counted.

    The error is taken to be log-normal. None where too few days were counted in a row to try it.
    """
    series = np.where(known, np.maximum(counts, 0), np.nan)
    for length in range(min(days, len(series) - 4), 0, -1):
        trials = sliding_window_view(series, length + 4)
        trials = trials[trials.sum(axis=1) >= 0]
        if len(trials) >= _FEWEST_TRIALS + length:
            filled = trials[:, [0, 1, -2, -1]].mean(axis=1) * length
            errors = np.log((trials[:, 2:-2].sum(axis=1) + 1) / (filled + 1))
            # Empty days are easy to fill and would flatter the rule, so busy ones weigh more.
            spread = np.average(errors**2, weights=np.sqrt(filled + 1))
            # Overlapping trials are worth fewer than their number, which widens the error as a t would.
            spread *= 1 + _SMALL_SAMPLE_WIDENING * (length + 4) / len(trials)
            return float(fish**2 * np.expm1(min(spread, _LARGEST_SPREAD)) + abs(fish) + 1)
    return None


def _is_tail(gap: range, known: Mask) -> bool:
    return gap.start == 0 or gap.stop == len(known)


def _fill_variance(counts: Array, known: Mask, gap: range, fish: float, curve: Curve | None) -> float | None:
    """A smooth curve misses a pulse of fish as a line does, so it is never taken to be the surer."""
    tried = None if _is_tail(gap, known) else interpolation_variance(counts, known, len(gap), fish)
    return max(float(curve.draws()[:, gap].sum(axis=1).var()), tried or 0) if curve else tried


def _missed_share(counts: Array, known: Mask, gaps: list[range], curve: Curve | None) -> float:
    """By the line or the curve, whichever is more: a line under the run's peak would hide what was lost."""
    missed = 0.0
    for gap in gaps:
        guesses = [] if _is_tail(gap, known) else [interpolate(counts, known, gap)]
        if curve and (len(gap) >= LONG_GAP or not guesses):
            guesses.append(curve.mean[gap])
        missed += max((np.maximum(fish - np.maximum(counts[gap], 0), 0).sum() for fish in guesses), default=0)
    return float(missed / (missed + max(counts.sum(), 0))) if missed else 0.0
