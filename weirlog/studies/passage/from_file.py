"""`weirlog estimate passage`."""

import estimation
from estimation import Estimate
from weirlog.imports.findings import row_list
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.selection import (
    keep,
    keep_one,
    require_one_season,
)
from weirlog.imports.source import Method, Source, option
from weirlog.studies.passage.weir_counts import daily_counts


def passage(source: Source) -> Estimate:
    reading = source.read(LAYOUTS["counts"])
    keep_one(reading, "site")
    keep(reading, lambda values: values.get("kind", "passed_up") == "passed_up", "not of fish passing up")
    require_one_season(reading)
    if unseen := [number for number, values in reading.rows if values.get("basis", "counted") != "counted"]:
        reading.findings.note(f"The file's own estimates, in {row_list(unseen)}, are among the counted fish.")
    counts, partial = daily_counts(reading, source.whole_file)
    return estimation.passage(counts, counts.values(), partial=partial, **source.options("fill", "rng"))


METHODS = (
    Method(
        "passage",
        "Weir passage with missed days filled, from date, count",
        passage,
        {"--fill": option("how to fill missed days (interpolate)", choices=("interpolate", "curve", "none"))},
    ),
)
