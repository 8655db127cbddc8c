"""Intervals that several methods share."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from estimation.errors import EstimationError
from estimation.results import Interval


def check_level(level: float) -> None:
    if not 0 < level < 1:
        raise EstimationError("The confidence level must lie between 0 and 1, such as 0.95.")


def z_value(level: float) -> float:
    """The normal quantile for a two-sided interval: 1.96 at 0.95."""
    check_level(level)
    return float(ndtri(0.5 + level / 2))


def normal_interval(estimate: float, se: float, *, floor: float = 0, level: float = 0.95) -> Interval:
    """The estimate +/- z SE, kept at or above `floor`, the number of distinct fish handled."""
    half_width = z_value(level) * se
    return Interval(max(estimate - half_width, floor), max(estimate + half_width, floor), "normal", level)


def percentile_interval(replicates: ArrayLike, *, floor: float = 0, level: float = 0.95) -> Interval:
    """The central share of a bootstrap distribution, kept at or above `floor`."""
    lower, upper = np.quantile(np.asarray(replicates, dtype=float), [0.5 - level / 2, 0.5 + level / 2])
    return Interval(max(float(lower), floor), max(float(upper), floor), "bootstrap percentile", level)
