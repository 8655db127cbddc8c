"""Darroch's speed, and its bias in simulation: `python -m benchmarks.darroch [SEASONS]`."""

import sys
from functools import partial

import numpy as np

from benchmarks.calibration.darroch_designs import DESIGNS, simulate
from benchmarks.timing import median_seconds, show
from estimation import darroch


def main(seasons: int = 1000) -> None:
    rng = np.random.default_rng(1)
    tables = [simulate(*DESIGNS["6 × 6"], rng) for _ in range(20)]
    for label, consistency in (("and its interval", False), ("its interval and Seber's exact tests", True)):
        times = [1000 * median_seconds(partial(darroch, *t, consistency=consistency, rng=1)) for t in tables]
        show(f"6 x 6, all starts, {label}: median", float(np.median(times)), "ms", under=50)
        show("  slowest of 20 tables", max(times), "ms", under=None if consistency else 50)
    print(f"\n{'Design':<40}{'Bias':>8}{'Pooled bias':>13}")
    for name, design in DESIGNS.items():
        truth = sum(design[0])
        results = [darroch(*simulate(*design, rng), consistency=False) for _ in range(seasons)]
        bias = np.mean([(r.estimate, r.pooled.estimate) for r in results], axis=0) / truth - 1
        print(f"{name:<40}{bias[0]:>8.1%}{bias[1]:>13.1%}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
