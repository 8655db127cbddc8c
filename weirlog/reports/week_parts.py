"""What a study is given for the weekly update, and what it adds."""

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from estimation.weeks import statistical_week, statistical_week_dates
from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.reports.blocks import Table
from weirlog.reports.formats import day


@dataclass(frozen=True, order=True)
class Week:
    first: datetime.date
    last: datetime.date

    @classmethod
    def holding(cls, date: datetime.date) -> "Week":
        return cls(*statistical_week_dates(date.year, statistical_week(date)))

    @property
    def number(self) -> int:
        return statistical_week(self.first)

    @property
    def dates(self) -> str:
        return f"{day(self.first)} to {day(self.last, year=True)}"

    def holds(self, iso: str) -> bool:
        return self.first.isoformat() <= iso <= self.last.isoformat()


@dataclass(frozen=True)
class Series:
    """Fish by ISO date, None where unknown. With `peak`, a span's figure is its highest, not its sum."""

    label: str
    fish: Mapping[str, int | None]
    peak: bool = False

    @classmethod
    def summed(cls, label: str, lines: Iterable[tuple[str, int]]) -> "Series":
        fish: Counter[str] = Counter()
        for date, count in lines:
            fish[date] += count
        return cls(label, fish)

    def within(self, span: Week) -> int | None:
        known = [fish for date, fish in self.fish.items() if span.holds(date) and fish is not None]
        return (max if self.peak else sum)(known) if known else None


@dataclass(frozen=True)
class WeekInHand:
    """`runs` are the season's shown runs of every kind, the study species' first."""

    season: Season
    species_label: str
    week: Week
    to_date: Week
    runs: Sequence[Run]

    def runs_of(self, kind: str) -> list[Run]:
        return [run for run in self.runs if run.analysis.kind == kind]

    def own_run(self, kind: str) -> Run | None:
        """That of the study species."""
        return next((run for run in self.runs_of(kind) if run.analysis.species == self.season.species), None)


@dataclass(frozen=True, kw_only=True)
class WeekPart:
    """`series` are columns in the table of weeks. The study's own tables stand `before` or `after` it."""

    series: Sequence[Series] = ()
    before: Table | None = None
    after: Table | None = None
    note: str = ""
