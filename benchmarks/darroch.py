"""Darroch's speed, and its bias and coverage in simulation: `python -m benchmarks.darroch [SEASONS]`."""

import sys
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from benchmarks.timing import median_seconds, show
from estimation import darroch

Counts = NDArray[np.int64]


def _drift(rows: int, columns: int) -> NDArray[np.float64]:
    """Most fish are recovered in the stratum that matches their release, and some in those beside it."""
    distance = np.abs(np.linspace(0, columns - 1, rows)[:, None] - np.arange(columns))
    weight = 0.2 ** (distance**1.5)
    return np.asarray(weight / weight.sum(axis=1, keepdims=True))


# Fish by release stratum, and the probabilities of capture in each event.
DESIGNS = {
    "2 x 2, from 5 recaptures a stratum": ([1000, 1000], [0.05, 0.12], [0.10, 0.08]),
    "3 x 3, from 5 recaptures a stratum": ([800, 1500, 900], [0.08, 0.05, 0.12], [0.08, 0.12, 0.06]),
    "3 x 3, from 30 recaptures a stratum": ([2000, 4000, 2000], [0.10, 0.20, 0.30], [0.15, 0.10, 0.25]),
    "2 x 4, from 5 recaptures a stratum": ([2500, 2000], [0.05, 0.12], [0.10, 0.12, 0.06, 0.10]),
    "5 x 3, from 5 recaptures a stratum": ([900] * 5, [0.06, 0.1, 0.15, 0.1, 0.08], [0.10, 0.06, 0.14]),
    "6 x 6, from 8 recaptures a stratum": ([1500] * 6, np.linspace(0.05, 0.2, 6), np.linspace(0.12, 0.06, 6)),
    "3 x 3, a weir that is mostly tight": ([600, 1200, 700], [0.97, 0.60, 0.95], [0.15, 0.10, 0.20]),
}


def simulate(
    run: ArrayLike, marking: ArrayLike, recovery: ArrayLike, rng: np.random.Generator
) -> tuple[Counts, Counts, Counts]:
    fish, chance = np.asarray(run), np.asarray(recovery)
    recovered = _drift(len(fish), len(chance)) * chance
    fates = np.column_stack([recovered, 1 - recovered.sum(axis=1)])
    marked = rng.binomial(fish, np.asarray(marking))
    marks, others = rng.multinomial(marked, fates), rng.multinomial(fish - marked, fates)
    return marks[:, :-1], marks[:, -1], others[:, :-1].sum(axis=0)


def main(seasons: int = 1000) -> None:
    rng = np.random.default_rng(1)
    tables = [simulate(*DESIGNS["6 x 6, from 8 recaptures a stratum"], rng) for _ in range(20)]
    for label, consistency in (("and its interval", False), ("its interval and Seber's exact tests", True)):
        times = [1000 * median_seconds(partial(darroch, *t, consistency=consistency, rng=1)) for t in tables]
        show(f"6 x 6, all starts, {label}: median", float(np.median(times)), "ms", under=50)
        show("  slowest of 20 tables", max(times), "ms", under=None if consistency else 50)
    print(f"\n{'Design':<40}{'Bias':>8}{'Pooled bias':>13}{'Profile':>9}{'Normal':>8}   (target 93% to 97%)")
    for name, design in DESIGNS.items():
        truth = sum(design[0])
        results = [darroch(*simulate(*design, rng), consistency=False) for _ in range(seasons)]
        bias = np.mean([(r.estimate, r.pooled.estimate) for r in results], axis=0) / truth - 1
        profile, normal = np.mean(
            [
                [i.lower <= truth <= (i.upper or np.inf) for i in (r.interval, r.conventional)]
                for r in results
            ],
            axis=0,
        )
        print(f"{name:<40}{bias[0]:>8.1%}{bias[1]:>13.1%}{profile:>9.1%}{normal:>8.1%}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
