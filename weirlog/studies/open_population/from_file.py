"""`weirlog estimate jolly-seber` and `schnabel`."""

import re
from typing import Any

import estimation
from estimation import Estimate
from weirlog.imports.findings import ReadError
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.selection import (
    note_several_years,
)
from weirlog.imports.source import Method, Source


def _histories(source: Source) -> dict[str, Any]:
    reading = source.read(LAYOUTS["histories"])
    note_several_years(reading)
    for number, values in reading.rows:
        history = values["history"]
        if values.get("count", 1) and not re.fullmatch("0*(1[01]*2?|2)0*", history):
            fault = "a capture after a 2 (caught and not released)" if "2" in history else "no capture"
            raise ReadError(
                f"Row {number}: the history {history} has {fault}. Correct it, or leave it out.", "skip-rows"
            )
    return {
        "histories": reading.values("history"),
        "counts": [values.get("count", 1) for _, values in reading.rows],
        "occasions": reading.occasions if all(reading.occasions) and reading.occasions else None,
    }


def jolly_seber(source: Source) -> Estimate:
    return estimation.jolly_seber(**_histories(source), **source.options("replicates", "rng"))


def schnabel(source: Source) -> Estimate:
    return estimation.schnabel(**_histories(source))


METHODS = (
    Method("jolly-seber", "Escapement of an open population, from capture histories", jolly_seber),
    Method("schnabel", "A closed population sampled many times, from capture histories", schnabel),
)
