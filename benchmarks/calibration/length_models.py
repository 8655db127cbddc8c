"""Huggins's model against length strata, on the same seasons, where both events select by size."""

import math
import zlib
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from benchmarks.calibration import tables
from benchmarks.calibration.crews import Crew, simulate
from estimation import Estimate, EstimationError, huggins, two_event

SEASONS = 300
MODELS = ("Length strata", "Huggins, length", "Huggins, length and its square")
DESIGNS = {
    "Steady rise, 30% caught": Crew(favors_size=(0.8, 0.8)),
    "Steady rise, 12% caught": Crew(favors_size=(0.8, 0.8), caught=(0.12, 0.12)),
    "A peak at the mean length, 30% caught": Crew(favors_size=(0.8, 0.8), size_curve="peak"),
    "A step at the mean length, 30% caught": Crew(favors_size=(0.8, 0.8), size_curve="step"),
}
# A model's error as a share of the run, and whether its interval held. NaN where it could not be fitted.
Scores = list[tuple[float, float]]


def play(crew: Crew, seed: tuple[int, ...]) -> Scores:
    rng = np.random.default_rng(seed)
    fish = simulate(crew, rng).fish
    del fish["sex"]
    fits: list[Estimate | None] = [two_event(fish, replicates=0, rng=rng)]
    first, tag = fish["event"] == 1, fish["tag"]
    distinct = first | np.isnan(tag)
    histories = np.column_stack([first, ~first | np.isin(tag, tag[~first])])[distinct]
    for covariates in (["length"], ["length", "length-squared"]):
        try:
            fits.append(huggins(histories, length=fish["length"][distinct], covariates=covariates))
        except EstimationError:
            fits.append(None)
    return [
        ((fit.estimate or 0) / crew.run - 1, (fit.lower or 0) <= crew.run <= (fit.upper or math.inf))
        if fit
        else (math.nan, math.nan)
        for fit in fits
    ]


def print_study(seasons: int | None, seed: int, mapper: Callable[..., Iterable[Scores]]) -> None:
    print("### Huggins's model against length strata\n")
    print(
        tables.heading("Capture by length", "Model", "Bias", "Root mean square error", "Coverage", "Refused")
    )
    for name, crew in DESIGNS.items():
        seeds = [(seed, zlib.crc32(name.encode()), season) for season in range(seasons or SEASONS)]
        scores = np.array(list(mapper(partial(play, crew), seeds)), dtype=float)
        for model, (errors, held) in zip(MODELS, scores.transpose(1, 2, 0), strict=True):
            figures = (
                f"{np.sqrt(np.nanmean(errors**2)):.1%}",
                f"{np.nanmean(held):.1%}",
                np.isnan(held).sum(),
            )
            print(
                tables.row(
                    name if model == MODELS[0] else "", model, tables.signed(np.nanmean(errors)), *figures
                ),
                flush=True,
            )
    print()
