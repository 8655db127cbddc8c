"""`weirlog estimate petersen`, `two-event` and `darroch`."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import estimation
from estimation import Estimate
from weirlog.arguments import finite_number, labels, numbers
from weirlog.errors import CommandError
from weirlog.imports import command_line
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.layouts import LAYOUTS, Layout, Row
from weirlog.imports.layouts.forms import JACK, finish_fish
from weirlog.imports.layouts.layout import AGE_PARTS, DATE_PARTS, YEAR
from weirlog.imports.reader import Reading
from weirlog.imports.selection import (
    note_several_years,
    parts_of,
)
from weirlog.imports.source import STAGES, STRATUM, Method, Source, option, refuse_excess
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import DATE, whole_count
from weirlog.rules.two_events import experiment_of
from weirlog.studies.two_event.recovery_table import read_recovery_table

_FISH = FORMS["fish"].by_name


def _add_up_inspected(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    for number, values in rows:
        if "inspected" not in values and "unmarked" in values:
            values["inspected"] = values["unmarked"] + values.get("recaptured", 0)
            findings.note("The fish inspected were taken as the unmarked plus the recaptured.")
        elif "inspected" not in values:
            findings.ask(f"Row {number}, column inspected is blank. Fill it in.", "skip-rows")


def _finish_two_events(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    """`mark` is the one column of marks, given or seen, which the fish form reads as `mark_given`."""
    for _, values in rows:
        if "mark" in values:
            values.setdefault("mark_given", values.pop("mark"))
    finish_fish(rows, fields, findings)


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

TWO_EVENT = Layout(
    "two-event",
    "Fish of two events",
    (
        replace(FORMS["capture_event"].by_name["stage"], label="Event"),
        DATE,
        Field("location", "Location", "text"),
        Field("mark", "Mark", "code", code_list="mark"),
        *(
            _FISH[name]
            for name in (
                *("species", "count", "tag", "tag_colour", "new_tag", "tag_lost", "recaptured", "sex"),
                *("length", "length_min", "length_max", "length_type", "age", "age_error", "fate"),
                *("opercula_intact", "new_tag_colour", "mark_given", "marks_seen", "maturity", "repeat"),
            )
        ),
        FORMS["capture_event"].by_name["opportunistic"],
        JACK,
        *AGE_PARTS,
        *DATE_PARTS,
    ),
    needs=(("stage",), ("tag", "mark", "mark_given", "marks_seen", "recaptured")),
    filled=("stage",),
    names={"location": "site | area, reach", "mark_given": "mark applied"},
    finish=_finish_two_events,
)


def petersen(source: Source) -> Estimate:
    reading = source.read(PETERSEN)
    if len(set(reading.values("year")) - {None}) > 1:
        raise ReadError("The rows are of several years, and an estimate is for one.", "year")
    refuse_excess(reading, "recaptured", "marked", "inspected")
    counts = [reading.values(name) for name in ("marked", "inspected", "recaptured")]
    if len(reading.rows) > 2 and all(sum(column[:-1]) == column[-1] for column in counts):
        reading.findings.note(
            f"Row {reading.rows[-1].number} is the sum of the rows above it, but was read as a stratum. "
            "If it is their total, leave it out (--skip-rows)."
        )
    return estimation.petersen(
        *counts, strata=parts_of(reading, "stratum"), **source.options("replicates", "rng")
    )


def two_event(source: Source) -> Estimate:
    reading = source.read(TWO_EVENT)
    note_several_years(reading)
    lines = [values | {"event": 1 if values["stage"] == "marking" else 2} for _, values in reading.rows]
    types = Counter(filter(None, reading.values("length_type")))
    experiment = experiment_of(
        lines,
        chosen_stages=source.arguments.stages,
        length_type=max(types, key=types.__getitem__, default=None),
    )
    result = estimation.two_event(
        experiment.fish,
        rules=estimation.CountingRules(
            **source.options("min_length", "leave_out_jacks", "keep_duplicate_tags")
        ),
        **source.options("alpha", "protocol", "model", "length_breaks", "replicates", "rng"),
    )
    return replace(result, warnings=(*result.warnings, *experiment.cautions))


def darroch(source: Source) -> Estimate:
    arguments = source.arguments
    source.reading = Reading(PETERSEN, Findings(command_line.given_answers(arguments, LAYOUTS["counts"])))
    if arguments.map:
        source.reading.findings.note("--map was not used: this table has no header, and is read by position.")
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


def _pooling(parts: list[str] | None, strata: int, option: str) -> list[str] | None:
    """A group for each stratum, as in SPAS ("1,1,2,2"), or the runs to pool ("1-2,3-4")."""
    if parts is None:
        return None
    runs = [re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", part) for part in parts]
    if len(parts) == strata and not any(run and run[2] for run in runs):
        return parts
    spans = [range(int(run[1]), int(run[2] or run[1]) + 1) for run in runs if run]
    pooled = [stratum for span in spans for stratum in span]
    fits = (
        all(runs)
        and all(spans)
        and len(set(pooled)) == len(pooled)
        and set(pooled) <= set(range(1, strata + 1))
    )
    if not fits or not any(len(span) > 1 for span in spans):
        raise CommandError(
            f"{option} needs a group for each of the {strata} strata, as 1,1,2,2, or runs, as 1-2,3-4."
        )
    groups = {stratum: str(span[0]) for span in spans for stratum in span}
    return [groups.get(stratum, str(stratum)) for stratum in range(1, strata + 1)]


METHODS = (
    Method("petersen", "Chapman's estimate, from [stratum,] marked, inspected, recaptured", petersen),
    Method(
        "two-event",
        "Diagnostics and the model they call for, from a row a fish",
        two_event,
        {
            "--alpha": option("level of the selectivity tests (0.10)", type=finite_number),
            "--protocol": option("selectivity protocol (three-test)", choices=("three-test", "two-test")),
            "--model": option("use this model, whatever the tests say"),
            "--length-breaks": option("lengths at which strata start", type=numbers, metavar="MM,MM"),
            "--min-length": option("leave out shorter fish", type=finite_number, metavar="MM"),
            "--leave-out-jacks": option("leave out fish called jacks", action="store_true"),
            "--stages": STAGES,
            "--keep-duplicate-tags": option("a tag given twice in event 1 is two fish", action="store_true"),
        },
    ),
    Method(
        "darroch",
        "Darroch's stratified estimate, from SPAS's table",
        darroch,
        {
            f"--pool-{side}": option("a group for each, as 1,1,2,2, or runs, as 1-2,3-4", type=labels)
            for side in ("rows", "columns")
        },
    ),
)
