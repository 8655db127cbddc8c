"""Observers' counts against the weekly abundance of an open-population study."""

import datetime

from estimation import observer_bias
from estimation.surveys.counts import grouped, week_of
from estimation.surveys.observers import ObserverBias
from weirlog.analysis.results import headline_of, shown_run
from weirlog.projects.models import Season
from weirlog.studies.open_population.result import JollySeberFit, OccasionDates, OpenPopulationResult
from weirlog.studies.surveys.result import Abundance, Count


class SampledOccasion(OccasionDates):
    """With its abundance, where the model gives one."""

    estimate: float | None
    se: float | None


def sampled_occasions(season: Season, species: str) -> list[SampledOccasion]:
    run = shown_run(season, "open_population", species)
    if not run or not (headline := headline_of(run)) or not headline.is_abundance:
        return []
    result = OpenPopulationResult.of(run)
    if not isinstance(result.fit, JollySeberFit):
        return []
    fitted = {row.name: (row.estimate, row.se) for row in result.fit.strata}
    return [
        SampledOccasion(each.name, each.first, each.last, *fitted.get(each.name, (None, None)))
        for each in result.occasions
    ]


def whole_stream_counts(
    counts: list[Count], occasions: list[SampledOccasion]
) -> list[tuple[str, str, float]]:
    """(observer, occasion, live fish) for each time that an observer covered every reach in an occasion."""
    counted = [row for row in counts if row.live is not None]
    reaches = {row.reach for row in counted}
    visits = grouped(counted, lambda row: (row.observer or "Unnamed", _occasion(row.date, occasions)))
    return [
        (observer, occasion, sum(row.live or 0 for row in one_pass))
        for (observer, occasion), rows in visits.items()
        if occasion and (by_reach := grouped(rows, lambda row: row.reach)).keys() == reaches
        for one_pass in zip(*by_reach.values(), strict=False)
    ]


def bias_of(
    passes: list[tuple[str, str, float]], occasions: list[SampledOccasion], run: Abundance | None
) -> ObserverBias | None:
    abundance = {each.name: (each.estimate, each.se) for each in occasions if each.estimate}
    if not any(occasion in abundance for _, occasion, _ in passes):
        return None
    return observer_bias(passes, abundance, escapement=(run.estimate, run.se) if run else None)


def _occasion(date: str, occasions: list[SampledOccasion]) -> str:
    """The occasion that spans the date, or else the first in its week."""

    def week(text: str) -> datetime.date:
        return week_of(datetime.date.fromisoformat(text))

    spanning = [each for each in occasions if each.first <= date <= each.last]
    near = [each for each in occasions if week(each.first) <= week(date) <= week(each.last)]
    return next((each.name for each in spanning + near), "")
