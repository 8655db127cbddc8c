"""`weirlog estimate petersen`, `tag-loss` and `darroch`, which take a two-event study's counts."""

from collections.abc import Sequence
from itertools import permutations

import estimation
from estimation import Estimate
from estimation.pools import groups_of
from weirlog.imports import command_line
from weirlog.imports.findings import Findings, ReadError, Remedy, leaving_out
from weirlog.imports.layouts import LAYOUTS, Layout, Row
from weirlog.imports.layouts.layout import YEAR
from weirlog.imports.reader import Reading
from weirlog.imports.selection import parts_of, require_one_year
from weirlog.imports.source import STRATUM, Method, Source, note_total_row, option, refuse_excess
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.fields import whole_count
from weirlog.studies.two_event.recovery_table import read_recovery_table

_FISH = FORMS["fish"].by_name


def _add_up_inspected(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    for number, values in rows:
        if "inspected" not in values and "unmarked" in values:
            values["inspected"] = values["unmarked"] + values.get("recaptured", 0)
            findings.note("The fish inspected were taken as the unmarked plus the recaptured.")
        elif "inspected" not in values:
            findings.ask(
                f"Row {number}, column inspected is blank. Fill it in.",
                "skip-rows",
                offers=[leaving_out([number])],
            )


PETERSEN = Layout(
    "petersen",
    "Marks and recaptures",
    (
        STRATUM,
        whole_count("marked", "Marked"),
        whole_count("inspected", "Inspected"),
        whole_count("unmarked", "Unmarked"),
        whole_count("recaptured", "Recaptured"),
        _FISH["species"],
        YEAR,
    ),
    needs=(("marked",), ("inspected", "unmarked"), ("recaptured",)),
    filled=("marked", "recaptured"),
    finish=_add_up_inspected,
    names={
        "marked": "marks, tagged, n1, m, number marked | released",
        "inspected": "examined, captured, caught, n2, c, number inspected | catch",
        "recaptured": "m2, r, number recaptured, recovered",
        "stratum": "| | sex",
    },
)

_TAG_LOSS_COUNTS = {
    "marked_single": "Marked with one tag",
    "marked_double": "Marked with two tags",
    "inspected": "Inspected",
    "recaptured_single": "Recaptured of those with one tag",
    "recaptured_both": "Recaptured with both tags",
    "recaptured_one": "Recaptured with one tag of two",
}
_ALWAYS_COUNTED = ("marked_double", "inspected", "recaptured_both", "recaptured_one")


def _pair_single_tags(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    """A study in which every fish got two tags may leave out both columns of single tags, but not one."""
    for number, values in rows:
        for name, other in permutations(("marked_single", "recaptured_single")):
            if name not in values and values.get(other):
                raise ReadError(
                    f"Row {number} has {other} but no {name}. Fill it in, with 0 for none.",
                    offers=[Remedy("There were none", {f"set:{name}": "0"})],
                )
        values.setdefault("marked_single", 0)
        values.setdefault("recaptured_single", 0)


TAG_LOSS = Layout(
    "tag-loss",
    "Double tags and their recaptures",
    (*(whole_count(name, label) for name, label in _TAG_LOSS_COUNTS.items()), _FISH["species"], YEAR),
    needs=tuple((name,) for name in _ALWAYS_COUNTED),
    filled=_ALWAYS_COUNTED,
    finish=_pair_single_tags,
    names={"inspected": "examined, captured, caught, number inspected | catch"},
)


def petersen(source: Source) -> Estimate:
    reading = source.read(PETERSEN, check=require_one_year)
    refuse_excess(reading, "recaptured", "inspected")
    if not source.arguments.replacement:
        refuse_excess(reading, "recaptured", "marked")
    counts = [reading.values(name) for name in ("marked", "inspected", "recaptured")]
    note_total_row(reading, "a stratum", "marked", "inspected", "recaptured")
    return estimation.petersen(
        *counts, strata=parts_of(reading, "stratum"), **source.options("replacement", "replicates", "rng")
    )


def tag_loss(source: Source) -> Estimate:
    reading = source.read(TAG_LOSS, check=require_one_year)
    if len(reading.rows) > 1:
        raise ReadError(
            f"Row {reading.rows[1].number}: tag loss is estimated from one row of counts, and there are "
            f"{len(reading.rows)}. Add them up, or give each stratum a file of its own.",
            offers=[leaving_out(row.number for row in reading.rows[1:])],
        )
    refuse_excess(reading, "recaptured_single", "marked_single", "inspected")
    for name in ("recaptured_both", "recaptured_one"):
        refuse_excess(reading, name, "marked_double", "inspected")
    return estimation.tag_loss(**{name: reading.rows[0].values[name] for name in _TAG_LOSS_COUNTS})


def darroch(source: Source) -> Estimate:
    arguments = source.arguments
    source.reading = Reading(PETERSEN, Findings(command_line.given_answers(arguments, LAYOUTS["counts"])))
    if arguments.map:
        source.reading.findings.note("--map was not used: this table has no header, and is read by position.")
    for name in (name for name in ("year", "species", "site", "reach") if getattr(arguments, name)):
        source.reading.findings.note(f"The table names no {name}, so --{name} left nothing out.")
    table = read_recovery_table(
        arguments.file, command_line.file_content(arguments.file), source.reading.findings
    )
    command_line.stop_at_questions(arguments.file, source.reading.findings)
    return estimation.darroch(
        table.recaptures,
        table.never_recovered,
        table.unmarked,
        rows=table.rows,
        columns=table.columns,
        pool_rows=_pooling(arguments.pool_rows, len(table.never_recovered), "--pool-rows"),
        pool_columns=_pooling(arguments.pool_columns, len(table.unmarked), "--pool-columns"),
        rng=arguments.rng,
    )


def _pooling(text: str | None, strata: int, option: str) -> list[str] | None:
    return None if text is None else groups_of(text, strata, option, "strata")


METHODS = (
    Method(
        "petersen",
        "Chapman's estimate, from [stratum,] marked, inspected, recaptured",
        petersen,
        {
            "--replacement": option(
                "a fish may be inspected twice: use Bailey's estimate", action="store_true"
            )
        },
    ),
    Method("tag-loss", "An estimate that allows for lost tags, from counts of double tags", tag_loss),
    Method(
        "darroch",
        "Darroch's stratified estimate, from SPAS's table",
        darroch,
        {
            f"--pool-{side}": option("a group for each, as 1,1,2,2, or runs, as 1-2,3-4")
            for side in ("rows", "columns")
        },
    ),
)
