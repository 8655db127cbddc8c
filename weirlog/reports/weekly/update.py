"""Put a week's sentences and tables together."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils import timezone

from weirlog.analysis.models import Run
from weirlog.analysis.results import analyses_of, cautions_of, headline_of
from weirlog.projects.models import Season
from weirlog.reports import standing
from weirlog.reports.blocks import Paragraph, Table
from weirlog.reports.formats import moment, number
from weirlog.reports.sections import section_of, sections
from weirlog.reports.week_parts import Week, WeekInHand
from weirlog.reports.weekly import tables
from weirlog.reports.weekly.weeks import find_week, weeks_worked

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
    own = [
        run
        for run in runs
        if run.analysis.species == season.species and section_of(run.analysis.kind).estimates_weekly
    ]
    name = season.project.code_labels("species").get(season.species, season.species)
    given = WeekInHand(season, name, week, Week(weeks[0].first, week.last), runs)
    parts = [section.weekly(given) for section in sections().values()]
    # The first gets the cumulative column, which a sum fills better than a peak does.
    series = sorted((each for part in parts for each in part.series), key=lambda each: each.peak)
    found = (
        *(part.before for part in parts),
        tables.by_week(name, series, so_far),
        *(part.after for part in parts),
    )
    is_latest = week >= find_week(season, weeks, "")
    prepared = f"Prepared {moment(timezone.now(), season.project)}."
    if not (analyses and analyses[0].final_run_id):
        prepared += " The numbers are preliminary."
    prepared += "".join(f" {part.note}" for part in parts if part.note)
    return WeeklyUpdate(
        season,
        week,
        weeks,
        # The stored estimates use every record, so they would misstate an earlier week.
        list(_estimates(own)) if is_latest else ["Estimates are given in the latest week's update only."],
        [table for table in found if table],
        [prepared, *standing.notices(season, analyses), *(_cautions(own) if is_latest else ())],
    )


def _estimates(runs: Sequence[Run]) -> Iterator[str]:
    for run in runs:
        if not (headline := headline_of(run)) or headline.estimate is None:
            continue
        text = f"{headline.label}: {number(headline.estimate)}"
        if headline.lower is not None:
            upper = "or more" if headline.upper is None else f"to {number(headline.upper)}"
            text += f" (95% interval {number(headline.lower)} {upper})"
        blocks = section_of(run.analysis.kind).results(run)
        outlook = [b.text for b in blocks if isinstance(b, Paragraph) and b.dashboard]
        yield " ".join([f"{text}.", *outlook])


def _cautions(runs: Sequence[Run]) -> list[str]:
    """The first sentence of each says what is wrong; the remedy is for the project's own staff."""
    found = [
        caution.message.partition(". ")[0].removesuffix(".") for run in runs for caution in cautions_of(run)
    ]
    shown = [textwrap.shorten(text, 160, placeholder="…") for text in found[:_MOST_CAUTIONS]]
    if len(found) > len(shown):
        shown.append(f"The season's report has {len(found) - len(shown)} more")
    return [f"Cautions: {'. '.join(shown)}."] if shown else []
