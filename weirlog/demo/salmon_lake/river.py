"""A simulated coho run and the water that it comes up in. Days count from the weir's first."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

SEASON_DAYS = 79
# Age: share of the run, share female, and mean length in mm. Fish with no winter at sea are jacks.
_AGES = {"1.1": (0.56, 0.46, 598), "2.1": (0.36, 0.50, 628), "1.0": (0.03, 0, 305), "2.0": (0.05, 0, 335)}
# Species: fish, peak day and spread in days.
OTHER_RUNS = {"sockeye": (420, 2, 12), "pink": (9000, 16, 8), "chum": (650, 12, 9)}


@dataclass
class Coho:
    """One fish, and what has been done to it."""

    arrival: int
    age: str
    sex: str
    length: float
    hatchery: bool
    tag: str | None = None
    colour: str | None = None
    punch: str | None = None
    tag_lost: bool = False
    removed: bool = False


@dataclass(frozen=True)
class Water:
    depth: NDArray[np.float64]
    temperature: NDArray[np.float64]
    rain: NDArray[np.float64]


def simulate_water(rng: np.random.Generator, flood_day: int | None) -> Water:
    rain = rng.exponential(9, SEASON_DAYS) * (rng.random(SEASON_DAYS) < 0.45)
    if flood_day is not None:
        rain[flood_day : flood_day + 2] = (70, 45)
    depth = 32 + np.convolve(rain, 0.6 ** np.arange(10))[:SEASON_DAYS]
    cooling = np.linspace(15, 7.5, SEASON_DAYS)
    return Water(
        depth.round(), (cooling - (depth - 40) / 60 + rng.normal(0, 0.25, SEASON_DAYS)).round(1), rain
    )


def daily_arrivals(
    run: int, peak: float, spread: float, water: Water, rng: np.random.Generator
) -> NDArray[np.int64]:
    """A bell of timing, bunched into pulses, with more fish moving on higher water."""
    bell = np.exp(-(((np.arange(SEASON_DAYS) - peak) / spread) ** 2) / 2)
    weight = bell * (water.depth / 40) ** 0.3 * rng.gamma(9, size=SEASON_DAYS)
    return rng.multinomial(run, weight / weight.sum())


def simulate_coho(arrivals: NDArray[np.int64], rng: np.random.Generator) -> list[Coho]:
    days = np.repeat(np.arange(len(arrivals)), arrivals).tolist()
    ages = rng.choice(list(_AGES), len(days), p=[share for share, _, _ in _AGES.values()]).tolist()
    fish = []
    for day, age in zip(days, ages, strict=True):
        _, female, mean_length = _AGES[age]
        length = rng.normal(mean_length, 0.06 * mean_length)
        fish.append(
            Coho(day, age, "F" if rng.random() < female else "M", length, hatchery=rng.random() < 0.006)
        )
    return fish
