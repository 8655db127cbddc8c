"""A project's number of fish, year by year."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import F

from estimation.intervals import normal_interval
from weirlog.analysis.kind import Headline, Json
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis
from weirlog.analysis.results import abundance_run, headline_of, in_order, with_headlines
from weirlog.projects.models import Goal, Project, Season
from weirlog.records.models import SeasonSummary


@dataclass(frozen=True)
class YearTotal:
    """From the season's own analysis, less the fish `removed`, or else from a season summary."""

    season: Season
    estimate: float
    se: float | None
    lower: float | None
    upper: float | None
    source: str
    analysis: Analysis | None
    goal: Goal | None
    under_way: bool = False
    removed: int = 0

    @property
    def of_smolts(self) -> bool:
        return self.season.kind == Season.Kind.SMOLT_TRAP


def yearly_totals(project: Project, species: str) -> list[YearTotal]:
    """Oldest first, with four queries however many years there are."""
    here = {"season__project": project, "species": species}
    analyses = by_season(with_headlines(Analysis.objects.filter(**here)))
    return _totals(project.seasons.order_by("year"), analyses, here)


def study_totals(seasons: list[Season], analyses: Mapping[Any, list[Analysis]]) -> list[YearTotal]:
    """Each season's total of its study species, from analyses by season id, with two more queries."""
    own = {s.id: [each for each in analyses[s.id] if each.species == s.species] for s in seasons}
    return _totals(seasons, own, {"season__in": seasons, "species": F("season__species")})


def _totals(seasons: Iterable[Season], analyses: Mapping[Any, list[Analysis]], here: Json) -> list[YearTotal]:
    goals = {goal.season_id: goal for goal in Goal.objects.filter(**here)}
    reported = SeasonSummary.objects.filter(**here, quantity="escapement", reach=None, voided=False)
    summaries = {summary.season_id: summary for summary in reported.order_by("position")}
    totals = []
    for season in seasons:
        goal, ordered = goals.get(season.id), in_order(season, analyses[season.id])
        run, summary = abundance_run(ordered), summaries.get(season.id)
        analysis = next((each for each in ordered if run and each.id == run.analysis_id), None)
        headline = headline_of(run)
        if headline and analysis and not (summary and kinds()[analysis.kind].is_index):
            totals.append(_from_run(season, analysis, headline, goal))
        elif summary:
            interval = normal_interval(summary.value, summary.se) if summary.se else None
            ends = (interval.lower, interval.upper) if interval else (None, None)
            totals.append(YearTotal(season, summary.value, summary.se, *ends, "Season summary", None, goal))
    return totals


def by_season(rows: Iterable[Any]) -> defaultdict[Any, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.season_id].append(row)
    return grouped


def _from_run(season: Season, analysis: Analysis, headline: Headline, goal: Goal | None) -> YearTotal:
    kind, spawners = kinds()[analysis.kind], headline.spawners
    return YearTotal(
        season,
        spawners.estimate or 0,
        spawners.se,
        spawners.lower,
        spawners.upper,
        source=headline.label if kind.is_index else kind.label,
        analysis=analysis,
        goal=goal,
        under_way=_is_under_way(season, analysis),
        removed=headline.removed,
    )


def _is_under_way(season: Season, analysis: Analysis) -> bool:
    if season.locked or analysis.final_run_id:
        return False
    return season.today() <= season.end_date if season.end_date else season.today().year <= season.year
