"""Designs in which capture varies by stratum in both events, and marked fish mix little."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from benchmarks.calibration.study import Method, Season
from estimation import darroch

Counts = NDArray[np.int64]

# Fish by release stratum, and the probabilities of capture in each event.
DESIGNS = {
    "2 × 2": ([1000, 1000], [0.05, 0.12], [0.10, 0.08]),
    "3 × 3": ([800, 1500, 900], [0.08, 0.05, 0.12], [0.08, 0.12, 0.06]),
    "3 × 3, large": ([2000, 4000, 2000], [0.10, 0.20, 0.30], [0.15, 0.10, 0.25]),
    "2 × 4": ([2500, 2000], [0.05, 0.12], [0.10, 0.12, 0.06, 0.10]),
    "5 × 3": ([900] * 5, [0.06, 0.1, 0.15, 0.1, 0.08], [0.10, 0.06, 0.14]),
    "6 × 6": ([1500] * 6, np.linspace(0.05, 0.2, 6), np.linspace(0.12, 0.06, 6)),
    "3 × 3, a weir that is mostly tight": ([600, 1200, 700], [0.97, 0.60, 0.95], [0.15, 0.10, 0.20]),
    "3 × 3, very thin": ([800, 1500, 900], [0.03, 0.03, 0.08], [0.05, 0.06, 0.08]),
}


def _drift(rows: int, columns: int) -> NDArray[np.float64]:
    """Most fish are recovered in the stratum that matches their release, and some in those beside it."""
    distance = np.abs(np.linspace(0, columns - 1, rows)[:, None] - np.arange(columns))
    weight = 0.2 ** (distance**1.5)
    return np.asarray(weight / weight.sum(axis=1, keepdims=True))


def simulate(
    run: ArrayLike, marking: ArrayLike, recovery: ArrayLike, rng: np.random.Generator
) -> tuple[Counts, Counts, Counts]:
    """The recaptures, the marks never recovered and the unmarked fish."""
    fish, chance = np.asarray(run), np.asarray(recovery)
    recovered = _drift(len(fish), len(chance)) * chance
    fates = np.column_stack([recovered, 1 - recovered.sum(axis=1)])
    marked = rng.binomial(fish, np.asarray(marking))
    marks, others = rng.multinomial(marked, fates), rng.multinomial(fish - marked, fates)
    return marks[:, :-1], marks[:, -1], others[:, :-1].sum(axis=0)


def _season(run: list[int], marking: ArrayLike, recovery: ArrayLike, rng: np.random.Generator) -> Season:
    table = simulate(run, marking, recovery, rng)
    margins = np.concatenate([table[0].sum(axis=1), table[0].sum(axis=0)])
    return Season(sum(run), margins, partial(darroch, *table, consistency=False))


DARROCH = Method("Darroch", {name: partial(_season, *design) for name, design in DESIGNS.items()})
