"""The share of marked fish that stayed in the study area, from those that also carried a radio tag."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation.errors import EstimationError
from estimation.intervals import z_value
from estimation.results import Estimate, Interval, Stratum


@dataclass(frozen=True)
class RadioGroup:
    """One marking period: `stayed` of its `tracked` radio-tagged fish speak for its `marked` fish."""

    stayed: int
    tracked: int
    marked: float = 1
    name: str = ""


def share_stayed(groups: Sequence[RadioGroup], *, level: float = 0.95) -> Estimate:
    """y = sum(w_s y_s), with w_s each period's share of the marks (Clark, Reed and Tracy 2006, equation 3).

    The interval is Wilson's at the sample size 1 / sum(w_s^2 / n_s), so it has width when every fish stayed.

    >>> periods = [RadioGroup(12, 19, 157), RadioGroup(14, 18, 470), RadioGroup(12, 14, 171)]
    >>> round(share_stayed(periods).estimate, 3)
    0.766
    """
    weights, tracked, shares = _checked(groups)
    share = min(float(weights @ shares), 1.0)
    variances = shares * (1 - shares) / tracked
    pull = z_value(level) ** 2 * float((weights**2 / tracked).sum())
    centre = (share + pull / 2) / (1 + pull)
    half_width = math.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return Estimate(
        method="radio-tag correction",
        estimate=share,
        se=math.sqrt(weights**2 @ variances),
        interval=Interval(centre - half_width, min(centre + half_width, 1.0), "Wilson", level),
        strata=tuple(
            Stratum(
                group.name or str(index + 1),
                float(shares[index]),
                math.sqrt(variances[index]),
                {"marked": group.marked, "tracked": group.tracked, "stayed": group.stayed},
            )
            for index, group in enumerate(groups)
        ),
    )


def draw_share_ratios(
    groups: Sequence[RadioGroup], replicates: int, rng: np.random.Generator
) -> NDArray[np.float64]:
    """The share that stayed in each bootstrap replicate, over the share observed."""
    weights, tracked, shares = _checked(groups)
    drawn = rng.binomial(tracked.astype(np.int64), shares, size=(replicates, len(groups))) / tracked
    return np.asarray(drawn @ weights / (weights @ shares))


def _checked(groups: Sequence[RadioGroup]) -> tuple[NDArray[np.float64], ...]:
    for index, group in enumerate(groups, start=1):
        name = f"Radio-tag period {group.name or index}"
        if not group.tracked >= 1:
            raise EstimationError(f"{name} has no fish of known fate. Join it to a neighbouring period.")
        if not (0 <= group.stayed <= group.tracked and 0 <= group.marked < math.inf):
            raise EstimationError(
                f"{name} has {group.stayed} of {group.tracked} fish staying, for {group.marked} marks. "
                "Counts cannot be negative, and no more can stay than were tracked."
            )
    if not any(group.stayed and group.marked for group in groups):
        raise EstimationError(
            "No radio-tagged fish stayed, so no marks would be left. Check how the fates are mapped, "
            "or turn the radio-tag correction off."
        )
    marked, tracked, stayed = np.array([(g.marked, g.tracked, g.stayed) for g in groups], dtype=float).T
    return marked / marked.sum(), tracked, stayed / tracked
