"""Jolly-Seber's speed, bias and SE: `python -m benchmarks.open_population [SEASONS]`."""

import sys
from importlib.resources import files

import numpy as np

from benchmarks.calibration.occasion_designs import OPEN_DESIGNS, open_histories
from benchmarks.timing import durations, median_seconds, show
from estimation import EstimationError, jolly_seber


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
    print(f"\n{'Design':<36}{'Bias':>7}{'SE / spread':>13}   (SE within 15%)")
    for name, (run, *_) in OPEN_DESIGNS.items():
        results, refusals = [], []
        for _ in range(seasons):
            try:
                results.append(jolly_seber(open_histories(name, rng), replicates=0, rng=1))
            except EstimationError as error:
                refusals.append(error.code)
        estimates, errors = np.array([(result.estimate, result.se) for result in results]).T
        bias, ratio = estimates.mean() / run - 1, errors.mean() / estimates.std(ddof=1)
        refused = f"{len(refusals)} refused ({', '.join(set(refusals))})" if refusals else ""
        print(f"{name:<36}{bias:>7.1%}{ratio:>13.2f}   {refused}", flush=True)


if __name__ == "__main__":
    speed()
    accuracy(int(sys.argv[1]) if sys.argv[1:] else 1000)
