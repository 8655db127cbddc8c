"""Marked fractions by place, gear and sex."""

from dataclasses import replace

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Column, Heading, Table, texts
from weirlog.reports.charts import SEX_COLOURS, Spec, category, hover, quantity
from weirlog.reports.formats import listed
from weirlog.reports.marks import draw, mark
from weirlog.studies.open_population.report.figures import OCCASION
from weirlog.studies.open_population.report.tables import OCCASION_COLUMNS, chi_square_table, occasion_cells
from weirlog.studies.open_population.result import GroupCatch, OpenPopulationResult

_COUNTS = [Column("Caught"), Column("Marked"), Column("Unmarked"), Column("Marked fraction", decimals=2)]


def results(result: OpenPopulationResult) -> list[Block]:
    compared = {name: found for name, found in result.fractions.items() if len(found.groups) > 1}
    if not compared:
        return []
    totals: list[list[Cell]] = [
        [grouping.capitalize(), group, *_counts([cell for cell in found.cells if cell.group == group])]
        for grouping, found in compared.items()
        for group in found.groups
    ]
    tests = [
        replace(test, name=f"{grouping.capitalize()}: {test.name}")
        for grouping, found in compared.items()
        for test in found.tests
    ]
    by, columns = listed(list(compared)), texts("By", "Group") + _COUNTS
    of_totals = f"The marked fraction of all captures, by {by}."
    of_tests = f"Chi-square tests that the marked fraction does not differ by {by}."
    return [
        Heading("Marked fractions"),
        Table("marked-fractions", "Marked fractions over the season", columns, totals, caption=of_totals),
        chi_square_table("marked-fraction-tests", "Tests of equal marked fractions", tests, of_tests),
        *(chart for name in ("place", "sex") if name in compared for chart in _charts(result, name)),
    ]


def appendices(run: Run) -> list[Block]:
    result = OpenPopulationResult.of(run)
    occasions = [occasion_cells(run, occasion.name) for occasion in result.occasions]
    return [
        Table(
            f"catch-by-{grouping}",
            f"Marking and recovery by {grouping}",
            [*OCCASION_COLUMNS, Column(grouping.capitalize(), "text"), *_COUNTS],
            [[*occasions[c.occasion], c.group, *_counts([c])] for c in found.cells],
            total=["Total", "", "", *_counts(found.cells)],
            caption=f"Fish caught, and the marked fraction, by occasion and {grouping}.",
        )
        for grouping, found in result.fractions.items()
        if grouping != "gear"
    ]


def _counts(cells: list[GroupCatch]) -> list[float]:
    marked, unmarked = sum(cell.marked for cell in cells), sum(cell.unmarked for cell in cells)
    return [marked + unmarked, marked, unmarked, marked / (marked + unmarked)]


def _charts(result: OpenPopulationResult, grouping: str) -> list[Chart]:
    found = result.fractions[grouping]
    rows = [
        {
            "occasion": result.occasions[cell.occasion].name,
            "group": cell.group,
            "unmarked": cell.unmarked,
            "marked": cell.marked,
            "fraction": _counts([cell])[-1],
        }
        for cell in found.cells
    ]
    colour = category("group", scale=SEX_COLOURS if grouping == "sex" else {"domain": found.groups})
    details = {"unmarked": ("New fish", ",d"), "marked": ("Recaptures", ",d"), "fraction": ("Marked", ".0%")}
    tooltip = hover({"occasion": "Occasion", "group": grouping.capitalize(), **details})

    def chart(field: str, shape: Spec, title: str, axis_title: str) -> Chart:
        spec = draw(shape, x=OCCASION, y=quantity(field, axis_title), color=colour, tooltip=tooltip)
        caption = f"{title} on each occasion, by {grouping}."
        return Chart(f"{field}-by-{grouping}", f"{title} by {grouping}", spec, rows, caption=caption)

    return [
        chart("fraction", mark("line", point=True), "Marked fraction", "Marked fraction, m / n"),
        chart("unmarked", mark("bar"), "New fish", "Fish"),
        *([chart("marked", mark("bar"), "Recaptures", "Fish")] if grouping == "place" else []),
    ]
