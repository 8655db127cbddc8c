"""`weirlog estimate jolly-seber` and `schnabel`."""

import re
from typing import Any

import estimation
from estimation import Estimate, TooSparse
from weirlog.errors import CommandError
from weirlog.imports.findings import ReadError, leaving_out
from weirlog.imports.layouts import LAYOUTS
from weirlog.imports.reading import Reading
from weirlog.imports.selection import note_several_years, parts_of
from weirlog.imports.source import Method, Source, note_total_row, option, refuse_excess
from weirlog.studies.open_population import summary_table


def _refuse_impossible_histories(reading: Reading) -> None:
    possible = re.compile("0*(1[01]*2?|2)0*")
    if faulty := [
        row
        for row in reading.rows
        if row.values.get("count", 1) and not possible.fullmatch(row.values["history"])
    ]:
        history = faulty[0].values["history"]
        fault = "a capture after a 2 (caught and not released)" if "2" in history else "no capture"
        raise ReadError(
            f"Row {faulty[0].number}: the history {history} has {fault}. Correct it, or leave it out.",
            "skip-rows",
            offers=[leaving_out(row.number for row in faulty)],
        )


def _histories(source: Source) -> dict[str, Any]:
    reading = source.read(LAYOUTS["histories"], check=_refuse_impossible_histories)
    note_several_years(reading)
    return {
        "histories": reading.values("history"),
        "counts": [values.get("count", 1) for _, values in reading.rows],
        "occasions": reading.occasions if all(reading.occasions) and reading.occasions else None,
    }


def jolly_seber(source: Source) -> Estimate:
    try:
        return estimation.jolly_seber(**_histories(source), **source.options("pool", "replicates", "rng"))
    except TooSparse as sparse:
        raise TooSparse(sparse.cause, sparse.pooling, "give --pool-occasions") from None


def schnabel(source: Source) -> Estimate:
    if not _is_summary(source):
        return estimation.schnabel(**_histories(source))
    reading = source.read(summary_table.SUMMARY, check=summary_table.check)
    refuse_excess(reading, "recaptured", "caught")
    note_total_row(reading, "an occasion", "caught", "recaptured")
    return estimation.schnabel_from_counts(
        reading.values("caught"),
        reading.values("recaptured"),
        reading.values("released") if "released" in reading.fields_with_values else None,
        occasions=parts_of(reading, "occasion"),
    )


def _is_summary(source: Source) -> bool:
    try:
        return len(source.fields_in_header(summary_table.SUMMARY) & summary_table.TELLING_FIELDS) > 1
    except CommandError:
        # An option names a field that this table lacks, so it is meant for capture histories.
        return False


METHODS = (
    Method(
        "jolly-seber",
        "Escapement of an open population, from capture histories",
        jolly_seber,
        {
            "--pool-occasions": option(
                "runs to pool, counted from 1, or a group for each, as 1,1,2,2",
                dest="pool",
                metavar="1-2,3-4",
            )
        },
    ),
    Method(
        "schnabel",
        "A closed population sampled many times, from capture histories or caught, recaptured, [released]",
        schnabel,
    ),
)
