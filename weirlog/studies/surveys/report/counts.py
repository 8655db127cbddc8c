"""The season's own surveys: counts, area under the curve and indices."""

from weirlog.analysis.models import Run
from weirlog.records.definitions import FORMS
from weirlog.reports.blocks import Block, Chart, Column, Link, Table
from weirlog.reports.charts import category, date_axis, hover, quantity
from weirlog.reports.links import records_url

# More surveys than this make an appendix.
ROWS_IN_RESULTS = 14
MOST_REACHES_NAMED = 8
_DIRECTIONS = FORMS["spawner_survey"].by_name["direction"].choices


def blocks(run: Run) -> list[Block]:
    counts = run.result["counts"]
    found: list[Block] = []
    if any(row["live"] is not None for row in counts):
        found.append(_live_chart(run))
    tables = [
        _count_table(run) if 0 < len(counts) <= ROWS_IN_RESULTS else None,
        _area_table(run) if run.result["area"] else None,
        _index_table(run) if run.result["indices"] else None,
    ]
    return [*found, *filter(None, tables)]


def appendices(run: Run) -> list[Block]:
    found: list[Block] = [_count_table(run)] if len(run.result["counts"]) > ROWS_IN_RESULTS else []
    if missed := run.inputs["not_surveyed"]:
        columns = [Column("Date", "day"), Column("Reach", "text"), Column("Reason", "text")]
        rows = [list(row.values()) for row in missed]
        found.append(
            Table("not-surveyed", "Not surveyed", columns, rows, caption="Surveys that were not made.")
        )
    if measured := [reach for reach in run.inputs["reaches"] if reach["miles"]]:
        measured.sort(key=lambda reach: (reach["design"], reach["stratum"]))
        found.append(
            Table(
                "reaches",
                "Survey reaches",
                [
                    *(Column(label, "text") for label in ("Design", "Stratum", "Reach")),
                    Column("Miles", decimals=2),
                ],
                [
                    [r["design"].capitalize(), r["stratum"].capitalize(), r["name"], r["miles"]]
                    for r in measured
                ],
                total=["Total", "", "", sum(reach["miles"] for reach in measured)],
                caption="The project's survey reaches, by design and stratum.",
            )
        )
    return found


def _count_table(run: Run) -> Table:
    counts = run.result["counts"]
    described = [name for name in ("observer", "direction") if any(row[name] for row in counts)]
    if len({row["reach"] for row in counts}) > 1:
        described.insert(0, "reach")
    redds = ["redds"] if any(row["redds"] is not None for row in counts) else []
    return Table(
        "survey-counts",
        "Survey counts",
        [
            Column("Date", "day"),
            *(Column(name.capitalize(), "text") for name in described),
            *(Column(name.capitalize()) for name in ("live", "dead", "total", *redds)),
        ],
        [
            [
                Link(row["date"], records_url(run.season, "survey_count", date=row["date"])),
                *(_DIRECTIONS.get(row[name]) if name == "direction" else row[name] for name in described),
                *(row[name] for name in ("live", "dead")),
                None
                if row["live"] is None and row["dead"] is None
                else (row["live"] or 0) + (row["dead"] or 0),
                *(row[name] for name in redds),
            ]
            for row in counts
        ],
        caption="Fish counted on each survey. A dash is not counted.",
        records=records_url(run.season, "survey_count", species=run.analysis.species),
    )


def _live_chart(run: Run) -> Chart:
    rows = [row for row in run.result["counts"] if row["live"] is not None]
    by_reach = {
        "color" if 1 < len({row["reach"] for row in rows}) <= MOST_REACHES_NAMED else "detail": category(
            "reach"
        )
    }
    tooltip = hover({"date": ("Date", "date"), "reach": "Reach", "live": ("Live", ",d")})
    spec = {
        "encoding": {"x": date_axis(), **by_reach},
        "layer": [
            {"mark": "line", "encoding": {"y": quantity("live", "Live fish", aggregate="mean")}},
            {
                "mark": {"type": "circle", "size": 55},
                "encoding": {"y": quantity("live", "Live fish"), "tooltip": tooltip},
            },
        ],
    }
    return Chart(
        "live-counts",
        "Live fish on each survey",
        spec,
        rows,
        caption="Live fish counted on each survey. The line joins each day's mean.",
        records=records_url(run.season, "survey_count", species=run.analysis.species),
        dashboard=True,
    )


def _area_table(run: Run) -> Table:
    area = run.result["area"]
    names = ("name", "surveys", "peak", "fish_days", "estimate")
    return Table(
        "area-under-curve",
        "Area under the curve",
        [
            Column("Reach", "text"),
            *(Column(label) for label in ("Days surveyed", "Peak", "Fish-days", "Fish")),
        ],
        [[row[name] for name in names] for row in area["strata"]],
        total=["Total", "", "", area["fish_days"], area["estimate"]],
        caption=(
            f"Escapement by the area under the curve, for a stream life of {area['stream_life']:g} days and "
            f"an observer efficiency of {area['efficiency']:g}."
        ),
    )


def _index_table(run: Run) -> Table:
    abundance = next(year for year in run.result["years"] if year["year"] == run.result["year"])["abundance"]
    return Table(
        "survey-indices",
        "Survey indices",
        [
            *(Column(label, "text") for label in ("Design", "Stratum", "Index")),
            Column("Reaches"),
            Column("Mean", decimals=2),
            Column("SD", decimals=2),
            Column("Expansion factor", decimals=1),
        ],
        [
            [
                row["design"].capitalize() or None,
                row["stratum"].capitalize() or "All",
                row["name"][0].upper() + row["name"][1:],
                *(row[name] for name in ("reaches", "mean", "sd")),
                abundance["estimate"] / row["mean"] if abundance and row["mean"] else None,
            ]
            for row in run.result["indices"]
        ],
        caption="Each survey index as a mean over reaches, by design and stratum.",
    )
