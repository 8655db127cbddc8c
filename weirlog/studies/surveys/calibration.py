"""Expansion factors for each index, and the escapements of years that have only a count."""

import math
from dataclasses import dataclass

from estimation import expand_count, expansion_factor, mean_expansion
from estimation.results import Estimate, Interval
from estimation.surveys.expansion import ExpansionFactor, MeanExpansion
from weirlog.studies.surveys.result import Abundance, Year
from weirlog.studies.surveys.years import PEAK


@dataclass(frozen=True)
class Calibration:
    """One index. `factors` has each year with an abundance; `mean`, those of them that are fit to use."""

    index: str
    factors: dict[int, ExpansionFactor]
    mean: MeanExpansion | None


def calibrations(years: list[Year], left_out: list[str]) -> dict[str, Calibration]:
    usable = {year.year for year in years if not year.under_way and str(year.year) not in left_out}
    found = {}
    for index in dict.fromkeys(name for year in years for name in year.indices):
        factors = {
            year.year: expansion_factor(_as_estimate(year.abundance), year.indices[index])
            for year in years
            if year.abundance and year.abundance.estimate and year.indices.get(index)
        }
        used = {year: factor for year, factor in factors.items() if year in usable}
        found[index] = Calibration(index, factors, mean_expansion(used) if used else None)
    return found


def leading_index(available: list[str], found: dict[str, Calibration], chosen: str) -> str:
    """The biologist's choice; else the peak count; else the index whose factor varies least."""
    if chosen in available:
        return chosen

    def rank(index: str) -> tuple[bool, bool, float]:
        mean = found[index].mean
        return mean is None, index != PEAK, mean.cv if mean and mean.cv is not None else math.inf

    return min(available, key=rank)


def expanded_years(years: list[Year], calibration: Calibration) -> dict[int, Estimate]:
    return {
        year.year: expand_count(year.indices[calibration.index], calibration.mean)
        for year in years
        if calibration.mean and not year.abundance and calibration.index in year.indices
    }


def _as_estimate(abundance: Abundance) -> Estimate:
    interval = Interval(*abundance.ends, abundance.interval_kind) if abundance.interval_kind else None
    return Estimate(method="abundance", estimate=abundance.estimate, se=abundance.se, interval=interval)
