"""Pooling the strata of a trap season that are too weak to stand alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from estimation.errors import EstimationError
from estimation.smolt.table import TrapTable


@dataclass(frozen=True)
class Pool:
    """One or more neighbouring strata, added up. `unmarked` is None if none has a known catch.

    `mismatch` is the relative SD that pooling adds to the estimate: efficiency varies among the strata,
    and the releases weight them differently from the run.
    """

    name: str
    strata: list[int]
    released: int
    recaptured: int
    unmarked: int | None
    mismatch: float


def pool_strata(table: TrapTable, *, min_recaptures: int, break_after: Iterable[object]) -> list[Pool]:
    """Join each weak stratum to the one before, and a weak start to what follows, but not across a break."""
    segments = table.runs_between(break_after, "break")
    variation = _efficiency_cv(table, segments)
    return [
        _add_up(table, strata, variation)
        for segment in segments
        for strata in _members(table, segment, min_recaptures)
    ]


def _members(table: TrapTable, segment: range, min_recaptures: int) -> list[list[int]]:
    released, recaptured = table.released, table.total_recaptured
    if not released[segment].any() and not np.isnan(table.unmarked[segment]).all():
        raise EstimationError(
            f"No fish were released in the stretch {table.span(segment)}, so the efficiency between its "
            "breaks is unknown. Release fish there, or remove a break.",
            code="no_releases",
        )

    def weak(strata: list[int]) -> bool:
        return not released[strata].any() or recaptured[strata].sum() < min_recaptures

    pools = [[segment[0]]]
    for stratum in segment[1:]:
        if weak([stratum]) or weak(pools[-1]):
            pools[-1].append(stratum)
        else:
            pools.append([stratum])
    return pools


def _efficiency_cv(table: TrapTable, segments: Sequence[range]) -> float:
    """How much efficiency varies among strata, beyond binomial chance, by the method of moments."""
    excess = weight = 0.0
    for segment in segments:
        tried = [i for i in segment if table.released[i]]
        released, recaptured = table.released[tried], table.total_recaptured[tried]
        if 0 < recaptured.sum() < released.sum():
            mean = recaptured.sum() / released.sum()
            pearson = ((recaptured - released * mean) ** 2 / (released * mean * (1 - mean))).sum()
            excess += pearson - (len(tried) - 1)
            weight += (released.sum() - (released**2).sum() / released.sum()) * mean / (1 - mean)
    return float(np.sqrt(max(excess, 0) / weight)) if weight > 0 else 0.0


def _add_up(table: TrapTable, strata: list[int], variation: float) -> Pool:
    released, catches = table.released[strata], np.nan_to_num(table.unmarked[strata])
    weighted = released.any() and catches.any()
    imbalance = np.linalg.norm(catches / catches.sum() - released / released.sum()) if weighted else 0
    return Pool(
        table.span(strata),
        strata,
        int(released.sum()),
        int(table.total_recaptured[strata].sum()),
        None if np.isnan(table.unmarked[strata]).all() else int(catches.sum()),
        variation * float(imbalance),
    )
