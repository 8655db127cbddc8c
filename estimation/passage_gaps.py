"""Missed days at a weir, filled along a straight line (ADF&G Fishery Data Series 13-13)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.passage_curve import Array, Mask

_FEWEST_TRIALS = 5
_SMALL_SAMPLE_WIDENING = 2.5
_LARGEST_SPREAD = 4.0


def find_gaps(known: Mask) -> list[range]:
    """Each unbroken run of days that were not counted in full."""
    edges = np.flatnonzero(np.diff(np.concatenate([[True], known, [True]])))
    return [range(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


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
            return float(fish**2 * np.expm1(min(spread, _LARGEST_SPREAD)) + fish + 1)
    return None
