"""The spline model's speed and its distance from BTSPAS: `python -m benchmarks.spline [SEEDS]`."""

import sys
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.timing import durations, show
from estimation import simulate_trap, trap
from tests.shared_files import SHARED

# The jumps, the seconds allowed, then BTSPAS's mean, SD and interval ends with the percent allowed for each.
PEERS = {
    "junction-city-2003": ([22, 39], 1, (5_790_978, 484_780, 5_086_311, 6_973_374), (2, 15, 3, 3)),
    "conne-1987": ([], 5, (70_347, 3_409, 64_116, 77_254), (3, 20, 5, 5)),
}


def compare(name: str, seeds: int) -> None:
    jumps, allowed_seconds, expected, allowed = PEERS[name]
    rows = pd.read_csv(SHARED / f"peers/trap-{name}.csv")
    counts = rows.released, rows.filter(like="recaptured"), rows.unmarked
    fit = partial(trap, *counts, strata=rows.stratum, model="spline", jump_after=jumps)
    results: list = []
    seconds = durations(lambda: results.append(fit(rng=len(results))), repeats=seeds)
    show(f"{name}: median time", float(np.median(seconds)), "s", under=allowed_seconds)
    figures = np.array([(r.estimate, r.se, r.lower, r.upper) for r in results])
    distances = 100 * np.abs(figures / expected - 1).max(axis=0)
    for label, distance, limit in zip(("mean", "SD", "lower", "upper"), distances, allowed, strict=True):
        show(f"  {label}: furthest from BTSPAS in {seeds} seeds", distance, "%", under=limit)
    show("  least effective sample size", min(r.effective_sample_size for r in results), "")


def main(seeds: int = 20) -> None:
    for name in PEERS:
        if (SHARED / f"peers/trap-{name}.csv").exists():
            compare(name, seeds)
        else:
            print(f"{name}: BTSPAS's example is kept outside the project, and is absent here")
    for label, travel in (("", (1.0,)), (", recaptures over 3 days", (0.5, 0.3, 0.2))):
        season = simulate_trap(
            strata=200, run=500_000, released=100, stopped=[60, 61, 99], travel=travel, rng=1
        )
        fit = partial(trap, season.released, season.recaptured, season.unmarked, model="spline", rng=1)
        show(f"200 simulated daily strata{label}", durations(fit, repeats=1)[0], "s", under=20)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
