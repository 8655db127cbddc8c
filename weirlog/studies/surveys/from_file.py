"""`weirlog estimate auc`."""

from dataclasses import replace

import estimation
from estimation import Estimate
from weirlog.arguments import finite_number
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.selection import (
    keep_one,
    parts_of,
    require_one_season,
)
from weirlog.imports.source import Method, Source, option


def auc(source: Source) -> Estimate:
    reading = source.read(replace(LAYOUTS["surveys"], needs=(("date",), ("live",))))
    keep_one(reading, "reach", several=True)
    require_one_season(reading)
    surveys = [(v["date"], v.get("reach")) for _, v in reading.rows if "live" in v]
    if len(set(surveys)) < len(surveys):
        reading.findings.note("Counts of one reach on one day were averaged, as repeats of one survey.")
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
