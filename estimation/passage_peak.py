"""Find the missed days that lie at the run's peak, or may hide it."""

import numpy as np

from estimation.passage_curve import Array, Mask
from estimation.passage_gaps import Filling

# Set by simulation, so that pulses of fish seldom hide a gap at the peak or pass a shoulder off as one.
_NEAR_THE_PEAK = 0.8
_SMOOTHING = np.array([1.0, 2, 3, 2, 1])
# A series whose busiest days are hardly above its average has no peak.
_LEAST_PEAK = 1.15
_NOTABLE_SHARE_OF_RUN = 0.02
# A day or two at the end of the record are more often a count still to come than a weir that was lost.
_SHORTEST_TAIL = 3


def gaps_at_peak(counts: Array, known: Mask, filling: Filling) -> list[range]:
    """Gaps that matter to the total, and that border the busiest days or hold the fitted curve's peak.

    A gap that hides the peak leaves its own shoulders as the busiest days, so one test finds both.
    """
    if not filling.gaps or known.sum() < 2:
        return []
    days, seen = np.arange(len(counts)), np.maximum(counts, 0)
    bridged = np.maximum(np.interp(days, days[known], seen[known]), seen)
    smooth = _smoothed(bridged) / _smoothed(np.ones(len(counts)))
    if smooth.max() <= _LEAST_PEAK * seen[known].mean():
        return []
    found = []
    for gap in filling.gaps:
        if (gap.start == 0 or gap.stop == len(counts)) and len(gap) < _SHORTEST_TAIL:
            continue
        borders_peak = smooth[max(gap.start - 1, 0) : gap.stop + 1].max() >= _NEAR_THE_PEAK * smooth.max()
        missed = max((bridged[gap] - seen[gap]).sum(), filling.added[gap].sum())
        if (borders_peak or filling.curve_peak in gap) and missed >= _NOTABLE_SHARE_OF_RUN * bridged.sum():
            found.append(gap)
    return found


def _smoothed(values: Array) -> Array:
    reach = len(_SMOOTHING) // 2
    return np.convolve(values, _SMOOTHING)[reach:-reach]
