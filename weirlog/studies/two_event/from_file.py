"""`weirlog estimate two-event`. The methods that take counts, not fish, are in `summary_tables`."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import estimation
from estimation import Estimate
from estimation.huggins_sample import COVARIATES
from weirlog.arguments import finite_number, labels, numbers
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
_ANSWERS = {"yes": True, "no": False}
_EVENTS = {"1": (1,), "2": (2,), "both": (1, 2), "1,2": (1, 2)}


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
                "second_tag",
            )
        ),
        # Only its sameness matters here, so any words will do.
        Field("condition", "Condition", "text"),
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
            **source.options("min_length", "leave_out_jacks", "keep_duplicate_tags"),
            **source.options("correct_growth", "keep_lengths"),
            unmarked_get_mark=_ANSWERS.get(source.arguments.unmarked_get_mark),
        ),
        **source.options("alpha", "protocol", "model", "length_breaks", "replicates", "rng"),
        **source.options("covariates", "sex_from_event"),
        composition_events=_EVENTS.get(source.arguments.composition_events),
    )
    if result.replacement and source.arguments.unmarked_get_mark is None:
        reading.findings.note("If event 2 gave its unmarked fish a mark, add --unmarked-get-mark yes.")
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
            "--covariates": option(
                f"of Huggins's model: any of {', '.join(COVARIATES)}", type=labels, metavar="LIST"
            ),
            "--unmarked-get-mark": option(
                "whether event 2 would know an unmarked fish again; no gives Bailey's estimate",
                choices=_ANSWERS,
            ),
            "--sex-from-event": option(
                "whose reading leads where sexes disagree (2)", type=int, choices=(1, 2)
            ),
            "--composition-events": option(
                "whose fish give sex, age and length, whatever the tests say",
                choices=_EVENTS,
                metavar="{1,2,both}",
            ),
            "--correct-growth": option(
                "correct event 2's lengths even with no sign of a shift", action="store_true"
            ),
            "--keep-lengths": option("leave lengths as measured even if they shift", action="store_true"),
            "--length-breaks": option("lengths at which strata start", type=numbers, metavar="MM,MM"),
            "--min-length": option("leave out shorter fish", type=finite_number, metavar="MM"),
            "--leave-out-jacks": option("leave out fish called jacks", action="store_true"),
            "--stages": STAGES,
            "--keep-duplicate-tags": option("a tag given twice in event 1 is two fish", action="store_true"),
        },
    ),
    *summary_tables.METHODS,
)
