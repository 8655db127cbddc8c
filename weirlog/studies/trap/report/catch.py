"""The daily catch."""

from itertools import accumulate

from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.reports.blocks import Cell, Chart, Column, Link, Paragraph, Table, numbers
from weirlog.reports.charts import DATE, GREY, RIVER, SALMON, date_axis, hover, quantity
from weirlog.reports.formats import day, number, species_words
from weirlog.reports.links import species_url
from weirlog.reports.marks import LINK, ZERO, colours, draw, mark, overlay, own_y_axes
from weirlog.studies.trap.result import TrapResult


def subject(run: Run) -> str:
    return smolts_of(run.season, TrapResult.of(run).species)


def smolts_of(season: Season, species_label: str) -> str:
    """Such as "coho smolts, Deep Creek, 2002", for a caption."""
    fish, project = f"{species_words(species_label)} smolts", season.project.name
    return f"{'' if fish in project else f'{fish}, '}{project}, {season.year}"


def catch_url(run: Run, **filters: object) -> str:
    return species_url(run, "trap_catch", **filters)


def sentence(result: TrapResult) -> Paragraph:
    days, gaps = result.days, len(result.gaps)
    missed = f" Its catch is incomplete on {gaps} of those {len(days)} days." if gaps else ""
    return Paragraph(
        f"The trap caught {number(result.caught)} unmarked {species_words(result.species)} "
        f"smolts from {day(days[0].date)} to {day(days[-1].date, year=True)}.{missed}"
    )


def chart(run: Run) -> Chart:
    result = TrapResult.of(run)
    days, url = result.days, catch_url(run)
    rows = [
        {
            "date": each.date,
            "unmarked": each.unmarked,
            "trap": "Fishing" if each.complete else "Incomplete",
            "gage": each.gage,
            "url": f"{url}&date={each.date}",
        }
        for each in days
    ]
    tooltip = hover({**DATE, "unmarked": ("Unmarked catch", ",d"), "trap": "Trap"})
    states = {"Fishing": RIVER, "Incomplete": SALMON}
    colour = colours("trap", states) if result.gaps else colours("trap", states, legend=None)
    shared = {"color": colour, "tooltip": tooltip, "href": LINK}
    bar = mark("bar", width={"expr": f"min(18, max(1, 0.75 * width / {len(days) + 1}))"})
    bars = draw(bar, y=quantity("unmarked", "Unmarked smolts a day"), **shared)
    triangle = mark("point", shape="triangle", filled=True, size=50, opacity=1)
    triangles = draw(triangle, where="datum.unmarked === null", y=ZERO, **shared)
    unknown = any(each.unmarked is None for each in days)
    layers = [overlay(bars, triangles) if unknown else overlay(bars)]
    if gauged := any(each.gage is not None for each in days):
        gage = quantity("gage", "Gage height (cm)", scale={"zero": False}, axis={"grid": False})
        tooltip = hover({**DATE, "gage": ("Gage height (cm)", ".1f")})
        layers.append(draw(mark("line", color=GREY), y=gage, tooltip=tooltip))
    return Chart(
        "daily-catch",
        "Daily catch",
        own_y_axes(*layers, x=date_axis()),
        rows,
        caption=f"Daily catch of unmarked {subject(run)}."
        + (" The line is gage height." if gauged else "")
        + (" A triangle is an unknown catch, not a zero." if unknown else ""),
        records=url,
        dashboard=True,
    )


def table(run: Run) -> Table:
    result = TrapResult.of(run)
    days, url = result.days, catch_url(run)
    rows: list[list[Cell]] = []
    for each, so_far in zip(days, accumulate(each.unmarked or 0 for each in days), strict=True):
        caught = Link(each.unmarked, f"{url}&date={each.date}")
        state = "Fishing" if each.complete else "Incomplete" if each.unmarked else "No catch known"
        rows.append([each.date, caught, so_far, each.wire_tagged, state])
    counts = numbers("Unmarked catch", "Cumulative", "Clipped and wire-tagged")
    return Table(
        "catch-by-day",
        "Catch by day",
        [Column("Date", "day"), *counts, Column("Trap", "text")],
        rows,
        total=["Total", result.caught, None, sum(each.wire_tagged for each in days), ""],
        caption=f"Daily and cumulative unmarked catch, and fish adipose-clipped: {subject(run)}.",
        records=url,
    )
