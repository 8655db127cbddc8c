"""`weirlog estimate auc`."""

from dataclasses import replace

import estimation
from estimation import Estimate
from weirlog.arguments import finite_number
from weirlog.imports.layouts import LAYOUTS, Row
from weirlog.imports.reading import Reading
from weirlog.imports.selection import (
    parts_of,
    require_one_season,
)
from weirlog.imports.source import Method, Source, option

_REPEATS = {"add": "They are parts of one survey: add them", "average": "They are repeats: average them"}


def _check(reading: Reading) -> None:
    require_one_season(reading)
    parts_of(reading, "reach")
    surveys: dict[tuple[str, str | None], list[Row]] = {}
    for row in reading.rows:
        if "live" in row.values:
            surveys.setdefault((row.values["date"], row.values.get("reach")), []).append(row)
    repeated = [rows for rows in surveys.values() if len(rows) > 1]
    answer = reading.findings.answers.get("repeated-surveys")
    # Where nearly every survey has several rows, and no observers to tell them apart, they may be its parts.
    if len(repeated) > max(1, len(surveys) / 2) and len(set(reading.values("observer"))) < 2:
        question = f"Rows {repeated[0][0].number} and {repeated[0][1].number} are of one reach on one day."
        answer = reading.findings.choose(question, "repeated-surveys", _REPEATS)
    if answer == "add":
        for first, *others in repeated:
            first.values["live"] += sum(values.pop("live") for _, values in others)
        reading.rows = [
            row
            for row in reading.rows
            if "live" in row.values or (row.values["date"], row.values.get("reach")) not in surveys
        ]
    elif repeated:
        reading.findings.note("Counts of one reach on one day were averaged, as repeats of one survey.")


def auc(source: Source) -> Estimate:
    reading = source.read(replace(LAYOUTS["surveys"], needs=(("date",), ("live",))), check=_check)
    return estimation.area_under_curve(
        reading.values("date"),
        reading.values("live"),
        reaches=parts_of(reading, "reach"),
        **source.options("stream_life", "efficiency", "stream_life_se", "efficiency_se", "count_cv"),
    )


METHODS = (
    Method(
        "auc",
        "Area under the curve, from date, live",
        auc,
        {
            "--stream-life": option(
                "days that a spawner is there to be seen", type=finite_number, required=True
            ),
            "--efficiency": option("the share of fish that observers see (1)", type=finite_number),
            "--stream-life-se": option("standard error of the stream life", type=finite_number),
            "--efficiency-se": option("standard error of the efficiency", type=finite_number),
            "--count-cv": option("CV of one count, as 0.2 (from repeats on one day)", type=finite_number),
        },
    ),
)
