"""The bias-adjusted Jolly-Seber estimates that program JOLLY prints (Pollock et al. 1990)."""

from dataclasses import dataclass

import numpy as np

from estimation.histories import OccasionCounts, Vector


@dataclass(frozen=True)
class AdjustedEstimates:
    """One occasion, with no constraint. A quantity is None where the occasion does not give it."""

    occasion: str
    marked_alive: float | None
    abundance: float | None
    abundance_se: float | None
    survival: float | None
    survival_se: float | None
    recruits: float | None


def abundance_se(
    counts: OccasionCounts, abundance: Vector, marked_alive: Vector, seen_again: Vector
) -> Vector:
    """The error of estimation at each inner occasion (Seber 1982, section 5.1.2)."""
    n, m, released = counts.caught[1:-1], counts.marked[1:-1], counts.released[1:-1]
    from_later = (marked_alive - m + released) / marked_alive * (1 / seen_again - 1) / released
    from_marked = (abundance - marked_alive) / (abundance * m)
    return np.asarray(np.sqrt(np.maximum(abundance * (abundance - n) * (from_later + from_marked), 0)))


def adjusted_estimates(counts: OccasionCounts, occasions: tuple[str, ...]) -> tuple[AdjustedEstimates, ...]:
    """M = m + (R + 1) z / (r + 1) and N = (n + 1) M / (m + 1), for every occasion but the last.

    As in JOLLY, survival has the adjusted M above the line and the unadjusted M below it.
    """
    n, m, released = counts.caught[:-1], counts.marked[:-1], counts.released[:-1]
    r, z = counts.recaptured_later[:-1], counts.missed[:-1]
    marked_alive = m + (released + 1) * z / (r + 1)
    abundance = ((n + 1) * marked_alive / (m + 1))[1:]
    survival = marked_alive[1:] / (released * z / r + released)[:-1]
    recruits = abundance[1:] - survival[1:] * (abundance - (n - released)[1:])[:-1]

    uncaught, scarcity = marked_alive - m, 1 / r - 1 / released
    relative_variance = (
        (uncaught * (uncaught + released) * scarcity)[1:] / marked_alive[1:] ** 2
        + (uncaught / (uncaught + released) * scarcity)[:-1]
        + np.maximum(1 - survival, 0) / marked_alive[1:]
    )
    columns = (
        occasions[:-1],
        [None, *marked_alive[1:].tolist()],
        [None, *abundance.tolist()],
        [None, *abundance_se(counts, abundance, marked_alive[1:], (r / released)[1:]).tolist()],
        [*survival.tolist(), None],
        [*(survival * np.sqrt(relative_variance)).tolist(), None],
        [None, *recruits.tolist(), None],
    )
    return tuple(AdjustedEstimates(*row) for row in zip(*columns, strict=True))
