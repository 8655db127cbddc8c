"""The daily catch."""

from itertools import accumulate

from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.reports.blocks import Chart, Column, Link, Paragraph, Table
from weirlog.reports.charts import GREY, RIVER, SALMON, Spec, category, date_axis, hover, quantity
from weirlog.reports.formats import day, number, species_words
from weirlog.reports.links import records_url
from weirlog.studies.trap.result import TrapResult

_STATES = {"domain": ["Fishing", "Incomplete"], "range": [RIVER, SALMON]}


def subject(run: Run) -> str:
    return smolts_of(run.season, TrapResult.of(run).species)


def smolts_of(season: Season, species_label: str) -> str:
    """Such as "coho smolts, Deep Creek, 2002", for a caption."""
    fish, project = f"{species_words(species_label)} smolts", season.project.name
    return f"{'' if fish in project else f'{fish}, '}{project}, {season.year}"


def catch_url(run: Run, **filters: object) -> str:
    return records_url(run.season, "trap_catch", species=run.analysis.species, **filters)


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
    tooltip = hover({"date": ("Date", "date"), "unmarked": ("Unmarked catch", ",d"), "trap": "Trap"})
    colour = category("trap", scale=_STATES, **({} if result.gaps else {"legend": None}))
    shared = {"color": colour, "tooltip": tooltip, "href": {"field": "url"}}
    bars = {
        "mark": {"type": "bar", "width": {"expr": f"min(18, max(1, 0.75 * width / {len(days) + 1}))"}},
        "encoding": {"y": quantity("unmarked", "Unmarked smolts a day"), **shared},
    }
    triangles = {
        "transform": [{"filter": "datum.unmarked === null"}],
        "mark": {"type": "point", "shape": "triangle", "filled": True, "size": 50, "opacity": 1},
        "encoding": {"y": {"datum": 0, "type": "quantitative"}, **shared},
    }
    unknown = any(each.unmarked is None for each in days)
    layers: list[Spec] = [{"layer": [bars, triangles] if unknown else [bars]}]
    if gauged := any(each.gage is not None for each in days):
        gage = quantity("gage", "Gage height (cm)", scale={"zero": False}, axis={"grid": False})
        line = {"y": gage, "tooltip": hover({"date": ("Date", "date"), "gage": ("Gage height (cm)", ".1f")})}
        layers.append({"mark": {"type": "line", "color": GREY}, "encoding": line})
    return Chart(
        "daily-catch",
        "Daily catch",
        {"encoding": {"x": date_axis()}, "layer": layers, "resolve": {"scale": {"y": "independent"}}},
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
    running = accumulate(each.unmarked or 0 for each in days)
    return Table(
        "catch-by-day",
        "Catch by day",
        [
            Column("Date", "day"),
            Column("Unmarked catch"),
            Column("Cumulative"),
            Column("Clipped and wire-tagged"),
            Column("Trap", "text"),
        ],
        [
            [
                each.date,
                Link(each.unmarked, f"{url}&date={each.date}"),
                total,
                each.wire_tagged,
                "Fishing" if each.complete else "Incomplete" if each.unmarked else "No catch known",
            ]
            for each, total in zip(days, running, strict=True)
        ],
        total=["Total", result.caught, None, sum(each.wire_tagged for each in days), ""],
        caption=f"Daily and cumulative unmarked catch, and fish adipose-clipped: {subject(run)}.",
        records=url,
    )
