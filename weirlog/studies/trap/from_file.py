"""`weirlog estimate trap`."""

import re
from dataclasses import replace
from itertools import pairwise

import estimation
from estimation import Estimate
from weirlog.arguments import labels, whole_number
from weirlog.imports.findings import IGNORE, ReadError, Remedy
from weirlog.imports.layouts import Layout, Row
from weirlog.imports.layouts.layout import YEAR
from weirlog.imports.reader import Reading
from weirlog.imports.selection import (
    note_several_years,
    parts_of,
)
from weirlog.imports.source import STRATUM, Method, Source, option, refuse_excess
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import whole_count

LONGEST_DELAY = 100
_FISH = FORMS["fish"].by_name

TRAP = Layout(
    "trap",
    "Trap strata",
    (
        STRATUM,
        whole_count("released", "Released"),
        whole_count("recaptured", "Recaptured"),
        whole_count("unmarked", "Unmarked"),
        *(whole_count(f"recaptured_{delay}", f"Recaptured after {delay}") for delay in range(LONGEST_DELAY)),
        _FISH["species"],
        YEAR,
    ),
    needs=(("released",), ("recaptured", "recaptured_0"), ("unmarked",)),
    names={
        "stratum": "| time | date, day",
        "released": "n1",
        "recaptured": "m2",
        **{f"recaptured_{delay}": f"m2 {delay}" for delay in range(LONGEST_DELAY)},
        "unmarked": "u2, unmarked catch | catch",
    },
)


def _delays(reading: Reading) -> list[int]:
    return sorted({int(c.field.split("_")[1]) for c in reading.columns if c.field.startswith("recaptured_")})


def _check(reading: Reading) -> None:
    refuse_excess(reading, "recaptured", "released")
    parts_of(reading, "stratum")
    delays = _delays(reading)
    missing = [delay for delay in range(max(delays, default=0)) if delay not in delays]
    if not all(f"set:recaptured_{delay}" in reading.findings.answers for delay in missing):
        raise ReadError(
            f"There is no column recaptured_{missing[0]}. Give one for every delay, from 0 on.",
            offers=[Remedy("None came back then", {f"set:recaptured_{delay}": "0" for delay in missing})],
        )
    for number, values in reading.rows if delays else ():
        parts = (values.get(f"recaptured_{delay}", 0) for delay in range(delays[-1] + 1))
        if "recaptured" in values and values["recaptured"] != sum(parts):
            raise ReadError(
                f"Row {number}, column recaptured: the recaptures by delay do not add up to "
                f"{values['recaptured']:,}. Correct them, or leave that column out.",
                offers=[Remedy("Read only those by delay", {"column:recaptured": IGNORE})],
            )


def trap(source: Source) -> Estimate:
    covariates = {f"covariate_{index}": column for index, column in enumerate(source.arguments.covariate)}
    layout = replace(TRAP, fields=(*TRAP.fields, *(Field(name, name, "decimal") for name in covariates)))
    reading = source.read(layout, {f"map:{column}": name for name, column in covariates.items()}, _check)
    note_several_years(reading)
    add_skipped_strata(reading)
    delays = range(max(_delays(reading), default=-1) + 1)
    by_delay = [[values.get(f"recaptured_{delay}") for delay in delays] for _, values in reading.rows]
    return estimation.trap(
        reading.values("released"),
        by_delay if delays else reading.values("recaptured"),
        reading.values("unmarked"),
        strata=parts_of(reading, "stratum"),
        covariates={column: reading.values(name) for name, column in covariates.items()} or None,
        **source.options(
            "model", "jump_after", "break_after", "min_recaptures", "available", "replicates", "rng"
        ),
    )


def add_skipped_strata(reading: Reading) -> None:
    """Between "Week 2" and "Week 4" lies an unknown stratum. The engine sees that only in bare numbers."""
    labels = [re.fullmatch(r"(\D+)([0-9]{1,3})", label or "") for label in reading.values("stratum")]
    if not all(labels) or len(prefixes := {label[1] for label in labels if label}) > 1:
        return
    numbers = [int(label[2]) for label in labels if label]
    if min((later - earlier for earlier, later in pairwise(numbers)), default=0) == 1:
        rows, prefix = dict(zip(numbers, reading.rows, strict=True)), prefixes.pop()
        reading.rows = [
            rows.get(n) or Row(0, {"stratum": f"{prefix}{n}"}) for n in range(numbers[0], numbers[-1] + 1)
        ]


METHODS = (
    Method(
        "trap",
        "Unmarked fish past a trap, from stratum, released, recaptured, unmarked",
        trap,
        {
            "--model": option("the estimator (carlson)", choices=("carlson", "simple", "spline")),
            "--jump-after": option(
                "strata after which the spline starts afresh", type=labels, metavar="22,39"
            ),
            "--break-after": option("strata after which no pooling reaches", type=labels, metavar="22,39"),
            "--min-recaptures": option("pool strata with fewer (7); 0 pools none", type=whole_number(10**6)),
            "--available": option(
                "radio-tagged fish that went on past the trap, of all tracked; every model then counts only "
                "that share of the marks",
                metavar="40/66",
            ),
            "--covariate": option(
                "a column that the spline's efficiency depends on", action="append", default=[]
            ),
        },
    ),
)
