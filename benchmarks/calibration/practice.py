"""How often the intervals of the total and of the females hold the truth when crews work as crews do."""

import math
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean

import numpy as np

from benchmarks.calibration import tables
from benchmarks.calibration.crews import simulate
from benchmarks.calibration.practice_designs import ALARMS, PRACTICES, Practice
from estimation import Estimate, two_event

SEASONS = 400
MOST_FALSE_ALARMS = 0.10


@dataclass(frozen=True)
class Score:
    """One season's outcomes, or their means over a design. An error is a share of the truth.

    `found` says that every true cause was named, and `false_alarm` that another was.
    """

    total: float
    females: float
    total_error: float
    females_error: float
    found: float
    false_alarm: float


def play(practice: Practice, seed: tuple[int, ...]) -> Score:
    rng = np.random.default_rng(seed)
    season = simulate(practice.crew, rng)
    result = two_event(season.fish, replicates=0, rng=rng)
    alarms = ALARMS & {warning.code for warning in result.warnings}
    females = result.females
    return Score(
        total=_holds(result, season.run),
        females=bool(females and _holds(females, season.females)),
        total_error=result.estimate / season.run - 1,
        females_error=((females and females.estimate) or 0) / season.females - 1,
        found=practice.causes <= alarms,
        false_alarm=bool(alarms - practice.causes),
    )


def measure(
    group: str, name: str, *, seasons: int, seed: int, mapper: Callable[..., Iterable[Score]] = map
) -> Score:
    stream = zlib.crc32(f"{group}: {name}".encode())
    seeds = [(seed, stream, season) for season in range(seasons)]
    scores = [list(vars(score).values()) for score in mapper(partial(play, PRACTICES[group][name]), seeds)]
    return Score(*np.mean(scores, axis=0).tolist())


def print_study(seasons: int | None, seed: int, mapper: Callable[..., Iterable[Score]]) -> None:
    seasons = seasons or SEASONS
    print("### Crew practice\n")
    print(
        tables.heading(
            "Design", "Total", "Females", "Bias of total", "Bias of females", "Found", "False alarm"
        )
    )
    scores, clean = [], []
    for group, practices in PRACTICES.items():
        print(tables.row(f"**{group}**", *[""] * 6))
        for name, practice in practices.items():
            scores.append(score := measure(group, name, seasons=seasons, seed=seed, mapper=mapper))
            clean += [] if practice.causes else [score.false_alarm]
            found = f"{score.found:.0%}" if practice.causes else ""
            errors = map(tables.signed, (score.total_error, score.females_error))
            cells = (f"{score.total:.1%}", f"{score.females:.1%}", *errors, found, f"{score.false_alarm:.1%}")
            print(tables.row(name, *cells), flush=True)
    print("", tables.heading("Over the designs", "Designs", "Mean", "Worst", "Target"), sep="\n")
    print(_coverage_row("Coverage of the total", [score.total for score in scores]))
    print(_coverage_row("Coverage of the females", [score.females for score in scores]))
    verdict = "met" if max(clean) <= MOST_FALSE_ALARMS else "MISSED"
    print(
        tables.row(
            "False alarms where no warning is due",
            len(clean),
            f"{fmean(clean):.1%}",
            f"{max(clean):.1%}",
            verdict,
        )
    )
    error = 100 * math.sqrt(0.95 * 0.05 / seasons)
    print(f"\nWith {seasons:,} seasons a design, a coverage has a Monte Carlo SE of {error:.1f} points.\n")


def _coverage_row(name: str, shares: Sequence[float]) -> str:
    low, high = tables.MEAN_TARGET
    met = low <= fmean(shares) <= high and min(shares) >= tables.LEAST_TARGET
    return tables.row(
        name, len(shares), f"{fmean(shares):.1%}", f"{min(shares):.1%}", "met" if met else "MISSED"
    )


def _holds(result: Estimate, truth: int) -> bool:
    return (result.lower or 0) <= truth <= (result.upper or math.inf)
