"""Seber's (1982, page 438) three tests of whether a pooled Petersen estimate is consistent."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from estimation.contingency import chi_square
from estimation.results import HypothesisTest


def consistency_tests(
    recaptures: ArrayLike,
    never_recovered: ArrayLike,
    unmarked: ArrayLike,
    *,
    rows: Sequence[object],
    columns: Sequence[object],
    rng: np.random.Generator | int | None = None,
) -> tuple[HypothesisTest, HypothesisTest, HypothesisTest]:
    """Complete mixing, and equal probability of capture in event 1 and in event 2.

    Pooling is consistent if any one of the three holds.
    """
    m, z, u = np.asarray(recaptures), np.asarray(never_recovered), np.asarray(unmarked)
    rng = np.random.default_rng(rng)
    return (
        chi_square(
            "Complete mixing",
            np.column_stack([m, z]),
            rows=rows,
            columns=[*columns, "Not recaptured"],
            rng=rng,
        ),
        chi_square(
            "Equal probability of capture in event 1",
            np.vstack([m.sum(axis=0), u]),
            rows=["Marked", "Unmarked"],
            columns=columns,
            rng=rng,
        ),
        chi_square(
            "Equal probability of capture in event 2",
            np.vstack([m.sum(axis=1), z]),
            rows=["Recaptured", "Not recaptured"],
            columns=rows,
            rng=rng,
        ),
    )
