"""A weir's part of the weekly update."""

from collections.abc import Sequence

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Column, Table
from weirlog.reports.week_parts import Series, Week, WeekInHand, WeekPart
from weirlog.studies.passage.report.tables import STATUSES, day_total

_MOST_SPECIES = 6


def weekly(given: WeekInHand) -> WeekPart:
    own = given.own_run("passage")
    return WeekPart(
        series=[Series("Passed the weir", passed(own).fish)] if own else [],
        before=weir_days(given.runs_of("passage"), given.week, given.to_date),
    )


def passed(run: Run) -> Series:
    """Counted and estimated fish together."""
    days = run.result["days"]
    return Series(run.result["species"], {day["date"]: day_total(day) for day in days})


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
