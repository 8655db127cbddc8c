"""How often a gap in a simulated weir count is said to lie at the peak, by where it truly lies."""

import argparse
import datetime
from collections import defaultdict
from statistics import fmean

import numpy as np

from benchmarks.calibration.tables import heading, row
from estimation import passage

DAYS = 70
# The true curve's highest day in the gap, as a share of its peak.
PLACES = {"Holds the peak": 1.0, "75% or more": 0.75, "50% to 75%": 0.5, "Under 50%": 0.0}
# The SD of a day's passage around the curve, on the log scale.
SCATTERS = {"Steady run": 0.15, "Usual pulses": 0.35, "Strong pulses": 0.6}


def one_gap(scatter: float, rng: np.random.Generator) -> tuple[str, bool]:
    """A skewed run of 500 to 50,000 fish, with a gap of 1 to 8 days anywhere in it."""
    days = np.arange(DAYS)
    peak, rise = rng.uniform(25, 35), rng.uniform(6, 10)
    curve = np.exp(-(((days - peak) / np.where(days < peak, rise, rise * rng.uniform(1, 1.5))) ** 2) / 2)
    pulses = np.convolve(rng.standard_normal(DAYS + 1), [0.8, 0.6], "valid") * scatter
    fish = rng.poisson(500 * 100 ** rng.random() * curve / curve.sum() * np.exp(pulses - scatter**2 / 2))
    length = int(rng.integers(1, 9))
    start = int(rng.integers(2, DAYS - length - 1))
    gap = range(start, start + length)
    dates = [datetime.date(2026, 7, 1) + datetime.timedelta(days=day) for day in range(DAYS)]
    result = passage(dates, [None if day in gap else fish[day] for day in range(DAYS)], rng=rng)
    place = next(name for name, least in PLACES.items() if curve[gap].max() >= least * curve.max())
    return place, any(warning.code == "gap_at_peak" for warning in result.warnings)


def shares_warned(scatter: float, seasons: int, seed: int) -> dict[str, float]:
    rng, warned = np.random.default_rng(seed), defaultdict(list)
    for _ in range(seasons):
        place, was_warned = one_gap(scatter, rng)
        warned[place].append(was_warned)
    return {place: fmean(warned[place]) for place in PLACES}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peak_gaps", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    seed = parser.parse_args().seed
    print(heading("Season", *PLACES))
    for name, scatter in SCATTERS.items():
        print(row(name, *(f"{share:.1%}" for share in shares_warned(scatter, 2000, seed).values())))


if __name__ == "__main__":
    main()
