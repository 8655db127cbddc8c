"""`weirlog estimate two-event`. The methods that take counts, not fish, are in `summary_tables`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import estimation
from estimation import Estimate
from weirlog.arguments import finite_number, numbers
from weirlog.imports.findings import Findings
from weirlog.imports.layouts import Layout, Row
from weirlog.imports.layouts.forms import JACK, finish_fish
from weirlog.imports.layouts.layout import AGE_PARTS, DATE_PARTS
from weirlog.imports.selection import (
    note_several_years,
)
from weirlog.imports.source import STAGES, Method, Source, option
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import DATE
from weirlog.rules.two_events import experiment_of
from weirlog.studies.two_event import summary_tables

_FISH = FORMS["fish"].by_name


def _finish_two_events(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    """`mark` is the one column of marks, given or seen, which the fish form reads as `mark_given`."""
    for _, values in rows:
        if "mark" in values:
            values.setdefault("mark_given", values.pop("mark"))
    finish_fish(rows, fields, findings)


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


METHODS = (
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
    *summary_tables.METHODS,
)
