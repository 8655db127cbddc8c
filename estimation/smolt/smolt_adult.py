"""A smolt run, from the share of its returning adults that carry the smolts' mark."""

import math
from dataclasses import replace

import numpy as np

from estimation.errors import EstimationError
from estimation.petersen import PetersenEstimate, petersen


def smolt_adult(
    marked: float,
    inspected: int,
    recaptured: int,
    *,
    survival: float = 1.0,
    retention: float = 1.0,
    replicates: int = 0,
    level: float = 0.95,
    rng: np.random.Generator | int | None = None,
) -> PetersenEstimate:
    """Chapman's estimate across two seasons: smolts `marked`, then adults `inspected` and `recaptured`.

    The marks are first multiplied by their short-term `survival` and, where the mark looked for can be shed,
    by its `retention`. Both are taken as known. Death at sea does not bias the estimate if it falls equally
    on marked and unmarked fish. Deep Creek, 2002 (Eskelin 2004):

    >>> result = smolt_adult(7412, 1485, 190)
    >>> round(result.estimate), round(result.se)
    (57673, 3835)
    """
    for name, share in (("survival", survival), ("retention", retention)):
        if math.isnan(share) or not 0 < share <= 1:
            raise EstimationError(f"A {name} of {share:g} is impossible. Give a share above 0, up to 1.")
    result = petersen(
        marked * survival * retention, inspected, recaptured, replicates=replicates, level=level, rng=rng
    )
    return replace(result, method="smolt-adult")
