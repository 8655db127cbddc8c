"""Marked fractions by place, gear and sex."""

from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Heading, Table
from weirlog.reports.charts import SEX_COLOURS, category, hover, quantity
from weirlog.studies.open_population.report.figures import OCCASION
from weirlog.studies.open_population.report.tables import chi_square_table, occasion_cells

_COUNTS = [Column("Caught"), Column("Marked"), Column("Unmarked"), Column("Marked fraction", decimals=2)]


def results(run: Run) -> list[Block]:
    compared = {name: found for name, found in run.result["fractions"].items() if len(found["groups"]) > 1}
    if not compared:
        return []
    totals = [
        [grouping.capitalize(), group, *_counts([cell for cell in found["cells"] if cell["group"] == group])]
        for grouping, found in compared.items()
        for group in found["groups"]
    ]
    tests = [
        {**test, "name": f"{grouping.capitalize()}: {test['name']}"}
        for grouping, found in compared.items()
        for test in found["tests"]
    ]
    by = " and ".join(", ".join(compared).rsplit(", ", 1))
    return [
        Heading("Marked fractions"),
        Table(
            "marked-fractions",
            "Marked fractions over the season",
            [Column("By", "text"), Column("Group", "text"), *_COUNTS],
            totals,
            caption=f"The marked fraction of all captures, by {by}.",
        ),
        chi_square_table(
            "marked-fraction-tests",
            "Tests of equal marked fractions",
            tests,
            f"Chi-square tests that the marked fraction does not differ by {by}.",
        ),
        *(chart for grouping in ("place", "sex") if grouping in compared for chart in _charts(run, grouping)),
    ]


def appendices(run: Run) -> list[Block]:
    names = [occasion["name"] for occasion in run.result["occasions"]]
    return [
        Table(
            f"catch-by-{grouping}",
            f"Marking and recovery by {grouping}",
            [
                Column("Occasion", "text"),
                Column("Dates", "text"),
                Column(grouping.capitalize(), "text"),
                *_COUNTS,
            ],
            [[*occasion_cells(run, names[c["occasion"]]), c["group"], *_counts([c])] for c in found["cells"]],
            total=["Total", "", "", *_counts(found["cells"])],
            caption=f"Fish caught, and the marked fraction, by occasion and {grouping}.",
        )
        for grouping, found in run.result["fractions"].items()
        if grouping != "gear"
    ]


def _counts(cells: list[Json]) -> list[float]:
    marked, unmarked = (sum(cell[name] for cell in cells) for name in ("marked", "unmarked"))
    return [marked + unmarked, marked, unmarked, marked / (marked + unmarked)]


def _charts(run: Run, grouping: str) -> list[Chart]:
    names = [occasion["name"] for occasion in run.result["occasions"]]
    found = run.result["fractions"][grouping]
    rows = [
        {**cell, "occasion": names[cell["occasion"]], "fraction": _counts([cell])[-1]}
        for cell in found["cells"]
    ]
    colour = category("group", scale=SEX_COLOURS if grouping == "sex" else {"domain": found["groups"]})
    details = {"unmarked": ("New fish", ",d"), "marked": ("Recaptures", ",d"), "fraction": ("Marked", ".0%")}
    tooltip = hover({"occasion": "Occasion", "group": grouping.capitalize(), **details})

    def chart(field: str, mark: Json, title: str, axis_title: str) -> Chart:
        encoding = {"x": OCCASION, "y": quantity(field, axis_title), "color": colour, "tooltip": tooltip}
        spec, caption = {"mark": mark, "encoding": encoding}, f"{title} on each occasion, by {grouping}."
        return Chart(f"{field}-by-{grouping}", f"{title} by {grouping}", spec, rows, caption=caption)

    return [
        chart("fraction", {"type": "line", "point": True}, "Marked fraction", "Marked fraction, m / n"),
        chart("unmarked", {"type": "bar"}, "New fish", "Fish"),
        *([chart("marked", {"type": "bar"}, "Recaptures", "Fish")] if grouping == "place" else []),
    ]
