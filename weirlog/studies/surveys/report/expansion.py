"""Counts, expansion factors and expanded escapements over the years."""

from collections.abc import Sequence
from statistics import fmean, stdev

from django.utils.text import capfirst

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Column, Link, Paragraph, Table, numbers, texts
from weirlog.reports.charts import RIVER, SALMON, category, hover, quantity, whole
from weirlog.reports.formats import number, percent
from weirlog.reports.marks import colours, dots, draw, overlay
from weirlog.studies.surveys.result import IndexCalibration, SurveysResult, Year
from weirlog.studies.surveys.years import PEAK

_YEAR = category("year", axis={"labelAngle": 0, "labelSeparation": 8})


def decimals_of(index: str) -> int:
    return 0 if index == PEAK else 2


def blocks(run: Run) -> list[Block]:
    result = SurveysResult.of(run)
    leading = result.calibration
    years = [year for year in result.years if result.leading in year.indices]
    found: list[Block] = []
    if (mean := leading.mean) and mean.cv is not None:
        found.append(
            Paragraph(
                f"Over {len(mean.strata)} years the mean expansion factor of the {result.leading} was "
                f"{number(mean.estimate, 2)}, with a CV between years of {percent(mean.cv, 1)}."
            )
        )
    if len(years) > 2:
        found.append(_index_chart(result.leading, years))
    if result.expanded:
        found.append(_escapement_chart(result, years))
    if len(years) > 1 or leading.factors:
        found.append(_by_year(run, result, years))
    if len(calibrated := [each for each in result.calibrations.values() if each.factors]) > 1:
        found += _all_indices(calibrated)
    return found


def peaks_by_reach(run: Run) -> list[Block]:
    years = [year for year in SurveysResult.of(run).years if PEAK in year.indices]
    reaches = sorted({reach for year in years for reach in year.reach_peaks})
    if not reaches:
        return []
    peaks = {str(year.year): [year.indices[PEAK], *map(year.reach_peaks.get, reaches)] for year in years}
    known = [[fish for fish in column if fish is not None] for column in zip(*peaks.values(), strict=True)]
    rows: list[Sequence[Cell]] = [
        *([year, *counts] for year, counts in peaks.items()),
        ["Mean", *map(fmean, known)],
        ["SD", *(stdev(column) if column[1:] else None for column in known)],
        ["Min", *map(min, known)],
        ["Max", *map(max, known)],
    ]
    columns = [Column("Year", "text"), Column("This study"), *map(Column, reaches)]
    caption = "Peak counts by year, for the study and for each reach or stream reported on its own."
    return [Table("peak-counts", "Peak counts by year", columns, rows, caption=caption)]


def _escapement(result: SurveysResult, year: Year) -> tuple[str | None, float | None, float | None]:
    """Its basis, estimate and SE."""
    if year.abundance:
        return "Estimated", year.abundance.estimate, year.abundance.se
    expanded = result.expanded.get(str(year.year))
    return ("Expanded", expanded.estimate, expanded.se) if expanded else (None, None, None)


def _by_year(run: Run, result: SurveysResult, years: list[Year]) -> Table:
    index, factors, mean = result.leading, result.calibration.factors, result.calibration.mean
    project = run.season.project.get_absolute_url()
    rows = []
    for year in reversed(years):
        basis, fish, se = _escapement(result, year)
        factor = factors.get(str(year.year))
        expansion = (factor.estimate, factor.se) if factor else (None, None)
        link = Link(str(year.year), f"{project}{year.year}/")
        rows.append([link, year.indices[index], fish, se, basis, *expansion])
    used = [row.name for row in mean.strata] if mean else []
    notes = [warning.message for warning in mean.warnings] if mean else []
    if unused := [year for year in factors if year not in used]:
        notes.append(f"The mean leaves out {', '.join(unused)}, by choice or because the season is not over.")
    expanded = " Expanded is the count times the mean factor." if result.expanded else ""
    columns = [Column("Year", "text"), Column(capfirst(index), decimals=decimals_of(index))]
    columns += numbers("Escapement", "SE") + texts("Basis") + numbers("Expansion factor", "SE", decimals=2)
    return Table(
        "expansion-by-year",
        "Counts, escapements and expansion factors",
        columns,
        rows,
        total=["Mean", "", "", "", "", mean.estimate, mean.se] if mean and len(used) > 1 else None,
        caption=f"The {index} and escapement by year.{expanded}",
        notes=notes,
    )


def _all_indices(calibrated: list[IndexCalibration]) -> list[Block]:
    means = [(capfirst(each.index), each.mean) for each in calibrated]
    summary = Table(
        "expansion-cvs",
        "Which index follows abundance best",
        [*texts("Index"), Column("Years"), Column("Mean factor", decimals=1), Column("CV", "percent", 2)],
        [
            [index, len(mean.strata), mean.estimate, mean.cv] if mean else [index, 0, None, None]
            for index, mean in means
        ],
        caption="Mean expansion factor of each survey index, and its CV between years. A lower CV is better.",
    )
    each_year = Table(
        "expansion-factors",
        "Expansion factors of each index",
        texts("Index", "Year") + numbers("Value", decimals=2) + numbers("Factor", "SE", decimals=1),
        [
            [capfirst(calibration.index), year, factor.count, factor.estimate, factor.se]
            for calibration in calibrated
            for year, factor in calibration.factors.items()
        ],
        caption="Each survey index and its expansion factor, by year.",
    )
    rows = [{"index": index, "cv": mean.cv} for index, mean in means if mean and mean.cv is not None]
    return [*([_cv_chart(rows)] if rows else []), summary, each_year]


def _cv_chart(rows: list[dict[str, object]]) -> Chart:
    y = category("index", sort="x", axis={"labelLimit": 260})
    x = quantity("cv", "CV between years", axis={"format": ".0%"})
    spec = draw("bar", y=y, x=x, tooltip=hover({"index": "Index", "cv": ("CV", ".1%")}))
    caption, height = "CV between years of each index's expansion factor.", max(240, 18 * len(rows))
    return Chart("cv-chart", "Steadiness of each index", spec, rows, caption=caption, height=height)


def _index_chart(index: str, years: list[Year]) -> Chart:
    title = capfirst(index)
    rows = [{"year": str(year.year), "count": year.indices[index]} for year in years]
    tooltip = hover({"year": "Year", "count": (title, f",.{decimals_of(index)}f")})
    spec = draw("bar", x=_YEAR, y=quantity("count", title), tooltip=tooltip)
    return Chart("index-by-year", f"{title} by year", spec, rows, caption=f"The {index} of each year.")


def _escapement_chart(result: SurveysResult, years: list[Year]) -> Chart:
    rows = []
    for year in years:
        basis, fish, se = _escapement(result, year)
        low, high = (max(fish - se, 0), fish + se) if se and fish is not None else (None, None)
        rows.append(
            {"year": str(year.year), "basis": basis, "escapement": fish, "se": se, "low": low, "high": high}
        )
    tooltip = hover({"year": "Year", "basis": "Basis", **whole(escapement="Fish", se="SE")})
    errors = draw("rule", y=quantity("low", "Escapement"), y2={"field": "high"})
    points = draw(dots(70), y=quantity("escapement", "Escapement"), tooltip=tooltip)
    spec = overlay(errors, points, x=_YEAR, color=colours("basis", {"Estimated": SALMON, "Expanded": RIVER}))
    caption = "Escapement ± 1 SE, estimated directly or expanded from the year's count."
    return Chart("expanded-escapement", "Escapement from counts", spec, rows, caption=caption)
