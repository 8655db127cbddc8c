"""How far one count of live fish strays from another of the same fish."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from estimation.errors import EstimationError


@dataclass(frozen=True)
class CountingError:
    """The `cv` of one count. It was given if `repeats` is 0, and else found from that many repeated surveys.

    `df` says how well it is known, and is None where it was given.
    """

    cv: float
    repeats: int = 0
    df: float | None = None

    def __str__(self) -> str:
        surveys = "one survey that was" if self.repeats == 1 else f"{self.repeats:,} surveys that were"
        source = f"from {surveys} counted more than once" if self.repeats else "as given"
        return f"a CV of {self.cv:.0%} in each count, {source}"


def counting_error(given: float | None, surveys: Iterable[Sequence[float]]) -> CountingError | None:
    """`surveys` has the counts of each reach on each day. None where nothing shows the error."""
    if given is not None:
        if not 0 <= given <= 1:
            raise EstimationError(
                f"The CV of a count is {given:g}. Give it as a share from 0 to 1, such as 0.2 for 20%."
            )
        return CountingError(given)
    repeated = [np.array(counts) for counts in surveys if len(counts) > 1 and any(counts)]
    # Counts that agree to the fish every time were copied, and were not made twice.
    if not any(np.ptp(counts) for counts in repeated):
        return None
    df, mean, variance = np.array([(len(c) - 1, c.mean(), c.var(ddof=1)) for c in repeated]).T
    # Large counts make most of the area, and a handful of fish would overstate their relative error.
    weights = df * mean
    cv = math.sqrt(weights @ (variance / mean**2) / weights.sum())
    return CountingError(cv, len(repeated), float(weights.sum() ** 2 / (weights**2 / df).sum()))
