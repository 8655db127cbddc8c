"""Designs with three or more occasions, for an open population and for a closed one."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.calibration.study import Method, Season
from estimation import jolly_seber, schnabel, simulate_open_population

# The run, arrival weights, survival and catchability.
OPEN_DESIGNS: dict[str, tuple[int, list[float], Any, Any]] = {
    "As at Steep Creek": (
        480,
        [63, 165, 28, 6, 186, 29, 0],
        [0.78, 0.72, 0.97, 0.53, 0.5, 0.6],
        [0.78, 0.47, 0.86, 0.5, 0.62, 0.62, 0.6],
    ),
    "200 fish, 5 occasions, 55% caught": (200, [10, 35, 30, 25, 0], 0.75, 0.55),
    "800 fish, 4 occasions, 30% caught": (800, [10, 50, 40, 0], 0.7, 0.3),
    "1,000 fish, survival 0.92": (1000, [7, 23, 30, 25, 10, 5, 0], 0.92, 0.3),
    "2,500 fish, survival 0.4": (2500, [4, 24, 30, 25, 12, 5, 0], 0.4, 0.4),
    "3,000 fish, 12 occasions": (3000, [4, 8, 12, 15, 17, 15, 12, 9, 5, 3, 0, 0], 0.65, 0.27),
    "10,000 fish, 15% caught": (10_000, [5, 25, 30, 25, 10, 5, 0], 0.6, 0.15),
    "5,000 fish, 40% caught": (5000, [5, 25, 30, 25, 10, 5, 0], 0.7, 0.4),
    "1,500 fish, 12% caught": (1500, [10, 30, 30, 20, 10, 0], 0.65, 0.12),
}


def open_histories(name: str, rng: np.random.Generator) -> NDArray[np.int8]:
    run, arrival, survival, catchability = OPEN_DESIGNS[name]
    return simulate_open_population(
        run, arrival=arrival, survival=survival, catchability=catchability, loss=0.01, rng=rng
    ).histories


def _recaptures(histories: NDArray[np.int8]) -> NDArray[np.int64]:
    """The marked fish caught at each occasion after the first."""
    caught = histories > 0
    return np.asarray((caught & (caught.cumsum(axis=1) > 1)).sum(axis=0)[1:])


def _open(name: str, rng: np.random.Generator) -> Season:
    histories = open_histories(name, rng)
    estimate = partial(jolly_seber, histories, replicates=0, rng=rng)
    return Season(OPEN_DESIGNS[name][0], _recaptures(histories), estimate)


def _closed(run: int, occasions: int, catchability: float, rng: np.random.Generator) -> Season:
    arrival = [1.0] + [0.0] * (occasions - 1)
    study = simulate_open_population(run, arrival=arrival, survival=1, catchability=catchability, rng=rng)
    # Schnabel's estimate rests on the recaptures of all occasions together, so they are one stratum.
    return Season(run, [_recaptures(study.histories).sum()], partial(schnabel, study.histories))


JOLLY_SEBER = Method("Jolly-Seber", {name: partial(_open, name) for name in OPEN_DESIGNS})

SCHNABEL = Method(
    "Schnabel",
    {
        "1,000 fish, 4 occasions, 2% caught": partial(_closed, 1000, 4, 0.02),
        "1,000 fish, 4 occasions, 3% caught": partial(_closed, 1000, 4, 0.03),
        "500 fish, 10 occasions, 4% caught": partial(_closed, 500, 10, 0.04),
        "300 fish, 5 occasions, 30% caught": partial(_closed, 300, 5, 0.3),
    },
)
