"""A weir's part of the weekly update."""

from collections.abc import Sequence

from weirlog.reports.blocks import Column, Table
from weirlog.reports.week_parts import Series, Week, WeekInHand, WeekPart
from weirlog.studies.passage.report.tables import STATUSES, WATER_COLUMNS
from weirlog.studies.passage.result import PassageResult

_MOST_SPECIES = 6


def weekly(given: WeekInHand) -> WeekPart:
    own = given.own_run("passage")
    passages = [PassageResult.of(run) for run in given.runs_of("passage")]
    return WeekPart(
        series=[Series("Passed the weir", passed(PassageResult.of(own)).fish)] if own else [],
        before=weir_days(passages, given.week, given.to_date),
    )


def passed(result: PassageResult) -> Series:
    """Counted and estimated fish together."""
    return Series(result.species, {day.date: day.total for day in result.days})


def weir_days(passages: Sequence[PassageResult], week: Week, to_date: Week) -> Table | None:
    """The study species comes first, and gives each day's status and water."""
    days = [day for day in passages[0].days if week.holds(day.date)] if passages else []
    if not days:
        return None
    most_fish_first = sorted(passages[1:], key=lambda result: -result.counted)
    shown = [passages[0], *most_fish_first][:_MOST_SPECIES]
    species = [passed(result) for result in shown]
    estimated = {day.date for result in shown for day in result.days if day.method}
    rows = []
    for day in days:
        fish = [each.fish.get(day.date) for each in species]
        rows.append([day.date, STATUSES[day.status], *fish, day.water_depth, day.water_temperature])
    notes = []
    earlier = [day for result in shown for day in result.days if day.date < days[0].date]
    if any(day.method for day in earlier):
        notes.append("The totals to date include fish estimated for earlier weeks.")
    if left_out := len(passages) - len(shown):
        notes.append(f"{left_out} more species are in the season's report.")
    return Table(
        "weir-days",
        f"Fish passed at {shown[0].site}",
        [Column("Date", "day"), Column("Weir", "text"), *(Column(s.label) for s in species), *WATER_COLUMNS],
        [*rows, ["This week", "", *(each.within(week) for each in species), "", ""]],
        total=["To date", "", *(each.within(to_date) for each in species), "", ""],
        notes=[" ".join(notes)] if notes else (),
        footnotes={i: "Includes estimated fish." for i, day in enumerate(days) if day.date in estimated},
    )
