"""Jolly-Seber's speed, SE and coverage: `python -m benchmarks.open_population [SEASONS]`."""

import sys
from importlib.resources import files
from typing import Any

import numpy as np

from benchmarks.timing import durations, median_seconds, show
from estimation import EstimationError, jolly_seber, simulate_open_population

# The run, arrival weights, survival and catchability.
DESIGNS: dict[str, tuple[int, list[float], Any, Any]] = {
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
}


def speed() -> None:
    lines = (files("weirlog") / "demo/data/steep-creek/capture-histories.csv").read_text().splitlines()
    histories = np.loadtxt(lines, delimiter=",", skiprows=1, usecols=range(1, 8))
    fit = median_seconds(lambda: jolly_seber(histories, replicates=0), repeats=21)
    show("Steep Creek: constrained fit, SEs and Pollock's tests", 1000 * fit, "ms", under=40)

    def progress(done: int, total: int) -> None:
        print(f"\r{done:,} of {total:,} replicates", end="\n" * (done == total), file=sys.stderr, flush=True)

    [bootstrap] = durations(lambda: jolly_seber(histories, rng=1, progress=progress), repeats=1)
    show("Steep Creek: 1,000 bootstrap replicates", bootstrap, "s", under=10)


def accuracy(seasons: int) -> None:
    rng = np.random.default_rng(1)
    print(f"\n{'Design':<36}{'Bias':>7}{'SE / spread':>13}{'Leading':>9}{'Normal':>8}   (SE within 15%)")
    for name, (run, arrival, survival, catchability) in DESIGNS.items():
        design = {"arrival": arrival, "survival": survival, "catchability": catchability, "loss": 0.01}
        studies = (simulate_open_population(run, **design, rng=rng) for _ in range(seasons))
        results, refusals = [], []
        for study in studies:
            try:
                results.append(jolly_seber(study.histories, replicates=0, rng=1))
            except EstimationError as error:
                refusals.append(error.code)
        estimates, errors = np.array([(result.estimate, result.se) for result in results]).T
        leading, normal = np.mean(
            [[i.lower <= run <= i.upper for i in (r.interval, r.conventional)] for r in results], axis=0
        )
        bias, ratio = estimates.mean() / run - 1, errors.mean() / estimates.std(ddof=1)
        refused = f"{len(refusals)} refused ({', '.join(set(refusals))})" if refusals else ""
        print(f"{name:<36}{bias:>7.1%}{ratio:>13.2f}{leading:>9.1%}{normal:>8.1%}   {refused}", flush=True)


if __name__ == "__main__":
    speed()
    accuracy(int(sys.argv[1]) if sys.argv[1:] else 1000)
