"""Simulated open-population studies, whose true escapement is known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.errors import EstimationError
from estimation.histories import NOT_RELEASED, RELEASED, Vector


@dataclass(frozen=True)
class SimulatedStudy:
    """The histories of the fish that were caught, the whole run, and the fish alive at each occasion."""

    histories: NDArray[np.int8]
    escapement: int
    abundance: tuple[int, ...]


def simulate_open_population(
    escapement: int,
    *,
    arrival: Sequence[float],
    survival: ArrayLike,
    catchability: ArrayLike,
    loss: float = 0.0,
    rng: np.random.Generator | int | None = None,
) -> SimulatedStudy:
    """Simulate a run that is sampled once for each entry of `arrival`.

    `arrival[0]` weighs the fish present at the first occasion, and `arrival[i]` those that come in the
    interval that ends at occasion i + 1. They arrive evenly through it and die at a steady rate, so some
    are never there to be caught. `survival` is one value, or one for each interval; `catchability` is one
    value, or one for each occasion. `loss` is the chance that a fish caught is not released.

    >>> study = simulate_open_population(500, arrival=[1, 4, 3, 2, 0], survival=0.7, catchability=0.5, rng=1)
    >>> study.escapement, study.histories.shape[1]
    (500, 5)
    """
    weights = np.asarray(arrival, dtype=float)
    if escapement < 0 or len(weights) < 2 or not (weights >= 0).all() or not weights.sum() > 0:
        raise EstimationError("Give a run of 0 or more fish, and arrival weights for two or more occasions.")
    surviving = _probabilities("survival", survival, len(weights) - 1)
    catching = _probabilities("catchability", catchability, len(weights))
    _probabilities("loss", loss, 1)
    random = np.random.default_rng(rng)
    entry = random.choice(len(weights), size=escapement, p=weights / weights.sum())
    codes = np.zeros((escapement, len(weights)), dtype=np.int8)
    alive = entry == 0
    abundance = []
    for i, chance in enumerate(catching):
        if i:
            exposure = np.where(entry == i, random.random(escapement), 1.0)
            alive = (alive | (entry == i)) & (random.random(escapement) < surviving[i - 1] ** exposure)
        abundance.append(int(alive.sum()))
        caught = alive & (random.random(escapement) < chance)
        lost = caught & (random.random(escapement) < loss)
        codes[caught, i] = RELEASED
        codes[lost, i] = NOT_RELEASED
        alive &= ~lost
    return SimulatedStudy(codes[codes.any(axis=1)], escapement, tuple(abundance))


def _probabilities(name: str, given: ArrayLike, length: int) -> Vector:
    values = np.atleast_1d(np.asarray(given, dtype=float))
    if values.shape not in {(1,), (length,)} or not ((values >= 0) & (values <= 1)).all():
        raise EstimationError(f"Give {name} as one probability, or as {length}, each from 0 to 1.")
    return np.broadcast_to(values, length)
