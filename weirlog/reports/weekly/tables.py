"""The tables of the weekly update. Their rows are bounded, so that it stays on one page."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, Sum

from weirlog.analysis.kind import Json
from weirlog.analysis.kinds.sampling import TALLIES
from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.records.reading import live_records
from weirlog.reports.blocks import Column, Table
from weirlog.reports.sections.passage.tables import STATUSES, day_total
from weirlog.reports.sections.sampling import TALLY_LABELS
from weirlog.reports.weekly.weeks import Week

_MOST_SPECIES = 6
_MOST_WEEKS = 8


@dataclass(frozen=True)
class Series:
    """Fish by ISO date, None where unknown. With `peak`, a span's figure is its highest, not its sum."""

    label: str
    fish: Mapping[str, int | None]
    peak: bool = False

    def within(self, span: Week) -> int | None:
        known = [fish for date, fish in self.fish.items() if span.holds(date) and fish is not None]
        return (max if self.peak else sum)(known) if known else None


def passed(run: Run) -> Series:
    """Counted and estimated fish together."""
    days = run.result["days"]
    return Series(run.result["species"], {day["date"]: day_total(day) for day in days})


def _summed(label: str, lines: Iterable[Json], name: str) -> Series:
    fish: dict[str, int] = {}
    for line in lines:
        fish[line["date"]] = fish.get(line["date"], 0) + line[name]
    return Series(label, fish)


def season_series(runs: Mapping[str, Run]) -> list[Series]:
    """What the study species' analyses, by kind, know day by day."""
    found = []
    if run := runs.get("passage"):
        found.append(Series("Passed the weir", passed(run).fish))
    if run := runs.get("trap"):
        found.append(Series("Trap catch", {day["date"]: day["unmarked"] for day in run.result["days"]}))
    if run := runs.get("two_event"):
        inspected = run.result["inspected_by_day"]
        recaptured = [{**line, "fish": line["fish"] * line["recaptured"]} for line in inspected]
        samples = {"Marked": run.result["marked_by_day"], "Inspected": inspected, "Recaptured": recaptured}
        found += [_summed(label, lines, "fish") for label, lines in samples.items()]
    elif run := runs.get("sampling"):
        found.append(_summed("Handled", run.result["days"], "fish"))
    return found


def survey_series(season: Season) -> list[Series]:
    lines = live_records(season, "survey_count").filter(species=season.species, live__isnull=False).order_by()
    highest: dict[str, int] = {}
    for _, date, fish in lines.values_list("spawner_survey", "date").annotate(fish=Sum("live")):
        highest[date.isoformat()] = max(highest.get(date.isoformat(), 0), fish)
    return [Series("Highest live count", highest, peak=True)] if highest else []


def weir_days(passages: Sequence[Run], week: Week, to_date: Week) -> Table | None:
    """The study species comes first, and gives each day's status and water."""
    days = [day for day in passages[0].result["days"] if week.holds(day["date"])] if passages else []
    if not days:
        return None
    most_fish_first = sorted(passages[1:], key=lambda run: -run.result["counted"])
    shown = [passages[0], *most_fish_first][:_MOST_SPECIES]
    species = [passed(run) for run in shown]
    estimated = {day["date"] for run in shown for day in run.result["days"] if day["method"]}
    water = ("water_depth", "water_temperature")
    rows = [
        [
            day["date"],
            STATUSES[day["status"]],
            *(s.fish.get(day["date"]) for s in species),
            *map(day.get, water),
        ]
        for day in days
    ]
    notes = []
    earlier = [day for run in shown for day in run.result["days"] if day["date"] < days[0]["date"]]
    if any(day["method"] for day in earlier):
        notes.append("The totals to date include fish estimated for earlier weeks.")
    if left_out := len(passages) - len(shown):
        notes.append(f"{left_out} more species are in the season's report.")
    return Table(
        "weir-days",
        f"Fish passed at {shown[0].result['site']}",
        [
            *(Column("Date", "day"), Column("Weir", "text"), *(Column(each.label) for each in species)),
            *(Column("Depth (cm)"), Column("Water (°C)", decimals=1)),
        ],
        [*rows, ["This week", "", *(each.within(week) for each in species), "", ""]],
        total=["To date", "", *(each.within(to_date) for each in species), "", ""],
        notes=[" ".join(notes)] if notes else (),
        footnotes={i: "Includes estimated fish." for i, day in enumerate(days) if day["date"] in estimated},
    )


def by_week(name: str, series: Sequence[Series], weeks: Sequence[Week]) -> Table | None:
    so_far = Week(weeks[0].first, weeks[-1].last)
    if not (series := [each for each in series if each.within(so_far) is not None]):
        return None

    def row(label: str, span: Week) -> list[Any]:
        running = series[0].within(Week(weeks[0].first, span.last))
        first, *others = (each.within(span) for each in series)
        return [label, span.first.isoformat(), span.last.isoformat(), first, running, *others]

    recent = weeks if len(weeks) <= _MOST_WEEKS else weeks[1 - _MOST_WEEKS :]
    earlier = [] if recent is weeks else [row("Earlier", Week(weeks[0].first, weeks[-_MOST_WEEKS].last))]
    first, *others = (Column(each.label) for each in series)
    total = row("To date", so_far)
    return Table(
        "weeks",
        f"{name} by statistical week",
        [
            *(Column("Week", "text"), Column("From", "day"), Column("To", "day")),
            *(first, Column("So far" if series[0].peak else "Cumulative"), *others),
        ],
        [*earlier, *(row(str(week.number), week) for week in recent)],
        total=[total[0], "", "", total[3], "", *total[5:]],
    )


def samples(season: Season, name: str, week: Week) -> Table | None:
    fish = live_records(season, "fish").filter(species=season.species, date__lte=week.last).order_by()
    spans = {"This week": Q(date__gte=week.first), "To date": Q()}
    sums = {f"n_{tally}": Sum("count", filter=which, default=0) for tally, which in TALLIES.items()}
    counts = {label: fish.filter(span).aggregate(**sums) for label, span in spans.items()}
    goals = {"scales": season.scale_goal, "broodstock": season.broodstock_limit}
    # Recaptures stand in the table of weeks, as the analysis counts them.
    shown = [t for t in TALLIES if t != "recaptured" and (counts["To date"][f"n_{t}"] or goals.get(t))]
    rows = [[label, *(its[f"n_{tally}"] for tally in shown)] for label, its in counts.items()]
    if any(goals.values()):
        rows.append(["Goal or limit", *(goals.get(tally) or "" for tally in shown)])
    columns = [Column("", "text"), *(Column(TALLY_LABELS[tally]) for tally in shown)]
    return Table("samples", f"{name} sampled and removed", columns, rows) if shown else None
