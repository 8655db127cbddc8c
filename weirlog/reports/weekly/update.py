"""Put a week's sentences and tables together."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.utils import timezone

from weirlog.analysis.models import Run
from weirlog.analysis.results import analyses_of
from weirlog.projects.models import Season
from weirlog.reports import standing
from weirlog.reports.blocks import Paragraph, Table
from weirlog.reports.formats import moment, number
from weirlog.reports.sections import section_of
from weirlog.reports.weekly import tables
from weirlog.reports.weekly.weeks import Week, find_week, weeks_worked

_KINDS_THAT_ESTIMATE = ("passage", "two_event", "open_population", "trap")
_MOST_CAUTIONS = 4


@dataclass(frozen=True)
class WeeklyUpdate:
    season: Season
    week: Week
    weeks: Sequence[Week]
    sentences: Sequence[str]
    tables: Sequence[Table]
    notices: Sequence[str]

    @property
    def title(self) -> str:
        return f"{self.season.project.name}: weekly update"

    @property
    def subtitle(self) -> str:
        under_way = " (not yet over)" * (self.season.today() <= self.week.last)
        simulated = " · Simulated data" * self.season.simulated
        return f"Statistical week {self.week.number}, {self.week.dates}{under_way}{simulated}"


def weekly_update(season: Season, wanted: str = "") -> WeeklyUpdate:
    weeks = weeks_worked(season)
    week = find_week(season, weeks, wanted)
    so_far = weeks[: weeks.index(week) + 1]
    analyses = [each for each in analyses_of(season) if each.shown_run or each.failed]
    runs = [each.shown_run for each in analyses if each.shown_run]
    own = {run.analysis.kind: run for run in runs if run.analysis.species == season.species}
    name = season.project.code_labels("species").get(season.species, season.species)
    found = (
        tables.weir_days(
            [r for r in runs if r.analysis.kind == "passage"], week, Week(weeks[0].first, week.last)
        ),
        tables.by_week(name, [*tables.season_series(own), *tables.survey_series(season)], so_far),
        tables.samples(season, name, week),
    )
    is_latest = week >= find_week(season, weeks, "")
    prepared = f"Prepared {moment(timezone.now(), season.project)}."
    if not (analyses and analyses[0].final_run_id):
        prepared += " The numbers are preliminary."
    if "sampling" in own and own["sampling"].result["undated"]:
        prepared += " Fish known only by a range of dates stand in its first week."
    return WeeklyUpdate(
        season,
        week,
        weeks,
        # The stored estimates use every record, so they would misstate an earlier week.
        list(_estimates(own)) if is_latest else ["Estimates are given in the latest week's update only."],
        [table for table in found if table],
        [prepared, *standing.notices(season, analyses), *(_cautions(own) if is_latest else ())],
    )


def _estimates(runs: Mapping[str, Run]) -> Iterator[str]:
    for kind, run in runs.items():
        if kind not in _KINDS_THAT_ESTIMATE or not run.headline or run.headline["estimate"] is None:
            continue
        headline = run.headline
        text = f"{headline['label']}: {number(headline['estimate'])}"
        if headline["lower"] is not None:
            upper = "or more" if headline["upper"] is None else f"to {number(headline['upper'])}"
            text += f" (95% interval {number(headline['lower'])} {upper})"
        outlook = [b.text for b in section_of(kind).results(run) if isinstance(b, Paragraph) and b.dashboard]
        yield " ".join([f"{text}.", *outlook])


def _cautions(runs: Mapping[str, Run]) -> list[str]:
    """The first sentence of each says what is wrong; the remedy is for the project's own staff."""
    found = [
        warning["message"].partition(". ")[0].removesuffix(".")
        for kind, run in runs.items()
        if kind in _KINDS_THAT_ESTIMATE
        for warning in run.warnings
    ]
    shown = [textwrap.shorten(text, 160, placeholder="…") for text in found[:_MOST_CAUTIONS]]
    if len(found) > len(shown):
        shown.append(f"The season's report has {len(found) - len(shown)} more")
    return [f"Cautions: {'. '.join(shown)}."] if shown else []
