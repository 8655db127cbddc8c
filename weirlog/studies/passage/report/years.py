"""Run timing across a project's years."""

from datetime import date

from estimation.projection import shift_years
from weirlog.analysis.results import shown_runs
from weirlog.projects.models import Project
from weirlog.reports.blocks import Block, Cell, Chart, Link, Table, numbers, texts
from weirlog.reports.charts import PALE, RIVER, category, date_axis, hover
from weirlog.reports.formats import day
from weirlog.reports.marks import LINK, dots, draw, mark, overlay
from weirlog.studies.passage.report.tables import TIMING_COLUMNS
from weirlog.studies.passage.result import PassageResult

# Every year is drawn on this one's calendar.
_COMMON_YEAR = 2001


def across_years(project: Project, species: str) -> list[Block]:
    rows = []
    table_rows: list[list[Cell]] = []
    for run in shown_runs(project, "passage", species):
        result, year, url = PassageResult.of(run), run.season.year, run.analysis.get_absolute_url()
        if result.under_way or not (timing := result.timing):
            continue
        rows.append(
            {
                "year": str(year),
                "first_quarter": _in_common_year(timing.first_quarter, year),
                "midpoint": _in_common_year(timing.midpoint, year),
                "third_quarter": _in_common_year(timing.third_quarter, year),
                "dates": ", ".join(map(day, timing.dates)),
                "url": url,
            }
        )
        table_rows.append([Link(str(year), url), result.counted, result.filled, *timing.dates])
    if not rows:
        return []
    x = date_axis("first_quarter", scale={"type": "utc", "padding": 20})
    bar = mark("bar", color=PALE, stroke=RIVER, strokeWidth=0.5, height={"band": 0.6})
    layers = [draw(bar, x=x, x2={"field": "third_quarter"}), draw(dots(70), x={**x, "field": "midpoint"})]
    tooltip = hover({"year": "Year", "dates": "25%, 50% and 75% passed"})
    spec = overlay(*layers, y=category("year"), href=LINK, tooltip=tooltip)
    caption = "Each bar spans the central half of a year's run at the weir, and its dot marks the midpoint."
    chart = Chart("run-timing", "Run timing", spec, rows, caption=caption, height=max(120, 18 * len(rows)))
    columns = texts("Year") + numbers("Counted", "Estimated") + TIMING_COLUMNS
    caption = (
        "Fish counted, fish estimated for missed days, and the first day on which each share had passed."
    )
    return [chart, Table("run-timing-table", "Weir passage and timing", columns, table_rows, caption=caption)]


def _in_common_year(iso: str, season_year: int) -> str:
    return shift_years(date.fromisoformat(iso), _COMMON_YEAR - season_year).isoformat()
