"""Counts, expansion factors and expanded escapements over the years."""

from collections.abc import Sequence
from statistics import fmean, stdev
from typing import Any

from weirlog.analysis.kind import Json
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Link, Paragraph, Table
from weirlog.reports.charts import RIVER, SALMON, category, hover, quantity
from weirlog.reports.formats import number, percent

_YEAR = category("year", axis={"labelAngle": 0, "labelSeparation": 8})


def decimals_of(index: str) -> int:
    return 0 if index == "peak count" else 2


def blocks(run: Run) -> list[Block]:
    result = run.result
    leading = result["calibrations"][result["leading"]]
    years = [year for year in result["years"] if result["leading"] in year["indices"]]
    found: list[Block] = []
    if (mean := leading["mean"]) and mean["cv"] is not None:
        found.append(
            Paragraph(
                f"Over {len(mean['strata'])} years the mean expansion factor of the {result['leading']} was "
                f"{number(mean['estimate'], 2)}, with a CV between years of {percent(mean['cv'], 1)}."
            )
        )
    if len(years) > 2:
        found.append(_index_chart(result["leading"], years))
    if result["expanded"]:
        found.append(_escapement_chart(run, years))
    if len(years) > 1 or leading["factors"]:
        found.append(_by_year(run, years))
    if len(calibrated := [each for each in result["calibrations"].values() if each["factors"]]) > 1:
        found += _all_indices(calibrated)
    return found


def peaks_by_reach(run: Run) -> list[Block]:
    years = [year for year in run.result["years"] if "peak count" in year["indices"]]
    reaches = sorted({reach for year in years for reach in year["reach_peaks"]})
    if not reaches:
        return []
    rows = [[str(y["year"]), y["indices"]["peak count"], *map(y["reach_peaks"].get, reaches)] for y in years]
    columns = [
        [value for value in column if value is not None] for column in list(zip(*rows, strict=True))[1:]
    ]
    spread = [stdev(column) if column[1:] else None for column in columns]
    return [
        Table(
            "peak-counts",
            "Peak counts by year",
            [Column("Year", "text"), Column("This study"), *map(Column, reaches)],
            [
                *rows,
                ["Mean", *map(fmean, columns)],
                ["SD", *spread],
                ["Min", *map(min, columns)],
                ["Max", *map(max, columns)],
            ],
            caption="Peak counts by year, for the study and for each reach or stream reported on its own.",
        )
    ]


def _escapement(run: Run, year: Json) -> tuple[str | None, Json]:
    if year["abundance"]:
        return "Estimated", year["abundance"]
    expanded = run.result["expanded"].get(str(year["year"]))
    return ("Expanded", expanded) if expanded else (None, {"estimate": None, "se": None})


def _by_year(run: Run, years: list[Json]) -> Table:
    index = run.result["leading"]
    factors, mean = (run.result["calibrations"][index][name] for name in ("factors", "mean"))
    project = run.season.project.get_absolute_url()
    rows = []
    for year in reversed(years):
        basis, escapement = _escapement(run, year)
        factor = factors.get(str(year["year"]), {})
        rows.append(
            [
                Link(str(year["year"]), f"{project}{year['year']}/"),
                year["indices"][index],
                *(escapement[name] for name in ("estimate", "se")),
                basis,
                *map(factor.get, ("estimate", "se")),
            ]
        )
    used = [row["name"] for row in mean["strata"]] if mean else []
    notes = [warning["message"] for warning in mean["warnings"]] if mean else []
    if unused := [year for year in factors if year not in used]:
        notes.append(f"The mean leaves out {', '.join(unused)}, by choice or because the season is not over.")
    return Table(
        "expansion-by-year",
        "Counts, escapements and expansion factors",
        [
            Column("Year", "text"),
            Column(_title(index), decimals=decimals_of(index)),
            *(Column("Escapement"), Column("SE"), Column("Basis", "text")),
            *(Column("Expansion factor", decimals=2), Column("SE", decimals=2)),
        ],
        rows,
        total=["Mean", "", "", "", "", mean["estimate"], mean["se"]] if len(used) > 1 else None,
        caption=f"The {index} and escapement by year."
        + " Expanded is the count times the mean factor." * bool(run.result["expanded"]),
        notes=notes,
    )


def _all_indices(calibrated: list[Json]) -> list[Block]:
    def mean(calibration: Json, name: str) -> Any:
        return calibration["mean"] and calibration["mean"][name]

    summary = Table(
        "expansion-cvs",
        "Which index follows abundance best",
        [
            Column("Index", "text"),
            Column("Years"),
            Column("Mean factor", decimals=1),
            Column("CV", "percent", 2),
        ],
        [
            [_title(c["index"]), len(mean(c, "strata") or ()), mean(c, "estimate"), mean(c, "cv")]
            for c in calibrated
        ],
        caption="Mean expansion factor of each survey index, and its CV between years. A lower CV is better.",
    )
    each_year = Table(
        "expansion-factors",
        "Expansion factors of each index",
        [
            Column("Index", "text"),
            Column("Year", "text"),
            Column("Value", decimals=2),
            Column("Factor", decimals=1),
            Column("SE", decimals=1),
        ],
        [
            [_title(calibration["index"]), year, factor["count"], factor["estimate"], factor["se"]]
            for calibration in calibrated
            for year, factor in calibration["factors"].items()
        ],
        caption="Each survey index and its expansion factor, by year.",
    )
    rows = [
        {"index": _title(c["index"]), "cv": mean(c, "cv")} for c in calibrated if mean(c, "cv") is not None
    ]
    return [*([_cv_chart(rows)] if rows else []), summary, each_year]


def _cv_chart(rows: Sequence[Json]) -> Chart:
    encoding = {
        "y": category("index", sort="x", axis={"labelLimit": 260}),
        "x": quantity("cv", "CV between years", axis={"format": ".0%"}),
        "tooltip": hover({"index": "Index", "cv": ("CV", ".1%")}),
    }
    spec, caption = (
        {"mark": "bar", "encoding": encoding},
        "CV between years of each index's expansion factor.",
    )
    return Chart(
        "cv-chart", "Steadiness of each index", spec, rows, caption=caption, height=max(240, 18 * len(rows))
    )


def _index_chart(index: str, years: list[Json]) -> Chart:
    encoding = {
        "x": _YEAR,
        "y": quantity("count", _title(index)),
        "tooltip": hover({"year": "Year", "count": (_title(index), f",.{decimals_of(index)}f")}),
    }
    rows = [{"year": str(year["year"]), "count": year["indices"][index]} for year in years]
    spec = {"mark": "bar", "encoding": encoding}
    return Chart(
        "index-by-year", f"{_title(index)} by year", spec, rows, caption=f"The {index} of each year."
    )


def _escapement_chart(run: Run, years: list[Json]) -> Chart:
    rows = []
    for year in years:
        basis, escapement = _escapement(run, year)
        fish, se = escapement["estimate"], escapement["se"]
        ends = {"low": max(fish - se, 0), "high": fish + se} if se else {"low": None, "high": None}
        rows.append({"year": str(year["year"]), "basis": basis, "escapement": fish, "se": se, **ends})
    points = {
        "y": quantity("escapement", "Escapement"),
        "tooltip": hover(
            {"year": "Year", "basis": "Basis", "escapement": ("Fish", ",.0f"), "se": ("SE", ",.0f")}
        ),
    }
    colour = category("basis", scale={"domain": ["Estimated", "Expanded"], "range": [SALMON, RIVER]})
    spec = {
        "encoding": {"x": _YEAR, "color": colour},
        "layer": [
            {"mark": "rule", "encoding": {"y": quantity("low", "Escapement"), "y2": {"field": "high"}}},
            {"mark": {"type": "circle", "size": 70, "opacity": 1}, "encoding": points},
        ],
    }
    caption = "Escapement ± 1 SE, estimated directly or expanded from the year's count."
    return Chart("expanded-escapement", "Escapement from counts", spec, rows, caption=caption)


def _title(index: str) -> str:
    return index[0].upper() + index[1:]
