"""Counts and curves that describe the fish in an experiment."""

import datetime
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from estimation import RadioGroup, TwoEventEstimate
from estimation.experiment.fish import Fish, Mask
from estimation.experiment.groups import ALL_FISH
from estimation.experiment.models import Inspection, stratified
from estimation.experiment.selectivity import length_samples, testable_lengths
from estimation.weeks import statistical_week, statistical_week_dates
from weirlog.studies.two_event.result import (
    EstimateToDate,
    HistogramBar,
    InspectedOnDay,
    LengthCurve,
    LengthSample,
    MarkedOnDay,
    WeekTally,
)

CURVE_POINTS = 120
HISTOGRAM_BINS = 50
MOST_DAYS = 30
MOST_WEEKS = 120


def marked_by_day(fish: Fish) -> list[MarkedOnDay]:
    return [
        MarkedOnDay(date=str(date), mark=mark or None, sex=sex or None, fish=count)
        for (date, mark, sex), count in _tally(fish, fish.first, fish.mark, fish.sex)
    ]


def inspected_by_day(fish: Fish) -> list[InspectedOnDay]:
    return [
        InspectedOnDay(date=str(date), location=location or None, recaptured=recaptured, fish=count)
        for (date, location, recaptured), count in _tally(fish, fish.second, fish.location, fish.recaptured)
    ]


def _tally(fish: Fish, rows: Mask, *columns: np.ndarray) -> list[tuple[tuple[Any, ...], int]]:
    counts: Counter[tuple[Any, ...]] = Counter()
    rows = rows & ~np.isnat(fish.date)
    chosen = [column[rows].tolist() for column in (fish.count, fish.date, *columns)]
    for count, *key in zip(*chosen, strict=True):
        counts[tuple(key)] += int(count)
    return sorted(counts.items())


def by_week(fish: Fish) -> list[WeekTally]:
    """Every statistical week from the first fish to the last, with the marks out at its end."""
    weeks: list[WeekTally] = []
    dates = fish.date[~np.isnat(fish.date)]
    if not dates.size:
        return weeks
    day, last = dates.min().item(), dates.max().item()
    while day <= last and len(weeks) < MOST_WEEKS:
        start, end = statistical_week_dates(day.year, statistical_week(day))
        so_far = fish.date <= np.datetime64(end)
        within = so_far & (fish.date >= np.datetime64(start))
        tally = WeekTally(
            week=statistical_week(day),
            start=start.isoformat(),
            end=end.isoformat(),
            marks_out=fish.total(so_far & fish.first),
            marked=fish.total(within & fish.first),
            inspected=fish.total(within & fish.second),
            recaptured=fish.total(within & fish.recaptured),
        )
        weeks.append(tally)
        # A mistyped year should not fill the table with empty weeks.
        later = dates[dates > np.datetime64(end)]
        day = end + datetime.timedelta(days=1)
        if later.size and (later.min().item() - day).days > 60:
            day = later.min().item()
    return weeks


def over_season(result: TwoEventEstimate) -> Iterator[EstimateToDate]:
    """The Petersen estimate after each day of event 2, in the strata that the season ended with."""
    fish, groups = result.counted, result.alternatives[result.chosen].groups
    if np.isnat(fish.date).any():
        return
    periods = result.stayed.strata if result.stayed else ()
    radio = [
        RadioGroup(*(period.details[name] for name in ("stayed", "tracked", "marked"))) for period in periods
    ]
    inspection = Inspection(result.replacement, result.tag_loss)
    days = np.unique(fish.date[fish.second])
    samples = (fish.first, fish.second, fish.recaptured)
    for day in days[np.unique(np.linspace(0, len(days) - 1, MOST_DAYS).round().astype(int))]:
        # The last point is the estimate itself, so it has the fish marked after the last inspection too.
        so_far = (fish.date <= day) | (day == days[-1])
        marked, inspected, recaptured = (
            np.array([round(float(group.weight @ (so_far & rows))) for group in groups]) for rows in samples
        )
        most = inspected if result.replacement else np.minimum(marked, inspected)
        if recaptured.all() and marked.all() and (recaptured <= most).all():
            counts = zip(marked.tolist(), inspected.tolist(), recaptured.tolist(), strict=True)
            to_date = [replace(group, counts=each) for group, each in zip(groups, counts, strict=True)]
            is_final = day == days[-1] and result.chosen == "pooled"
            fit = stratified("pooled" if is_final else "to-date", to_date, radio, inspection)
            assert fit.estimate is not None
            yield EstimateToDate(str(day.item()), int(recaptured.sum()), fit.estimate, fit.lower, fit.upper)


def length_curves(fish: Fish) -> Iterator[LengthCurve]:
    """Cumulative length distributions of all fish and of each sex, where both events measured some."""
    lengths = testable_lengths(fish)
    measured = ~np.isnan(lengths)
    groups = {ALL_FISH: measured}
    if all((measured & (fish.sex == sex)).any() for sex in "FM"):
        groups |= {"Females": measured & (fish.sex == "F"), "Males": measured & (fish.sex == "M")}
    for name, rows in groups.items():
        found = length_samples(fish, rows)
        samples = {"Marked": found.marked, "Inspected": found.inspected, "Recaptured": found.as_marked}
        if not (found.marked.size and found.inspected.size):
            continue
        grid = np.unique(np.concatenate([sample.values for sample in samples.values()]))
        shown = np.unique(np.searchsorted(grid, np.linspace(grid[0], grid[-1], CURVE_POINTS)))
        yield LengthCurve(
            group=name,
            by_class=bool((rows & fish.classed).any()),
            lengths=grid[shown].round(1).tolist(),
            samples=[
                LengthSample(
                    name=label, fish=sample.size, shares=sample.cumulative(grid)[shown].round(4).tolist()
                )
                for label, sample in samples.items()
                if sample.size
            ],
        )


def histogram(estimates: np.ndarray) -> list[HistogramBar]:
    """The last bar also holds the long tail beyond it, which would otherwise flatten the rest."""
    top = np.quantile(estimates, 0.995)
    counts, edges = np.histogram(np.minimum(estimates, top), HISTOGRAM_BINS)
    return [
        HistogramBar(low=round(low, 1), high=round(high, 1), replicates=count)
        for low, high, count in zip(edges[:-1].tolist(), edges[1:].tolist(), counts.tolist(), strict=True)
    ]
