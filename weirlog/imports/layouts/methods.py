"""The columns that each method of `weirlog estimate` takes."""

from collections.abc import Sequence
from dataclasses import replace

from weirlog.imports.findings import Findings
from weirlog.imports.layouts.layout import AGE_PARTS, DATE_PARTS, YEAR, Layout, Row
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import DATE, LARGEST_COUNT, whole_count

LONGEST_DELAY = 100
STRATUM = Field("stratum", "Stratum", "text")
_FISH = FORMS["fish"].by_name


def _amount(name: str, label: str) -> Field:
    return Field(name, label, "decimal", limits=(0, 1000 * LARGEST_COUNT))


def _add_up_inspected(rows: Sequence[Row], fields: set[str], findings: Findings) -> None:
    for number, values in rows:
        if "inspected" not in values and "unmarked" in values:
            values["inspected"] = values["unmarked"] + values.get("recaptured", 0)
            findings.note("The fish inspected were taken as the unmarked plus the recaptured.")
        elif "inspected" not in values:
            findings.ask(f"Row {number}, column inspected is blank. Fill it in.", "skip-rows")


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
                "opercula_intact",
            )
        ),
        FORMS["capture_event"].by_name["opportunistic"],
        *AGE_PARTS,
        *DATE_PARTS,
    ),
    needs=(("stage",), ("tag", "mark", "recaptured")),
    filled=("stage",),
    names={"location": "site | area, reach", "mark": "| | marks seen"},
)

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

COMPOSITION = Layout(
    "composition",
    "Age, sex and length samples",
    (
        STRATUM,
        replace(_FISH["count"], limits=(0, LARGEST_COUNT)),
        *(_FISH[name] for name in ("species", "age", "age_error", "sex", "length", "length_type")),
        *AGE_PARTS,
    ),
    needs=(("age", "saltwater_age", "freshwater_age", "sex", "length"),),
)

ABUNDANCE = Layout(
    "abundance",
    "Abundance by stratum",
    (STRATUM, _amount("estimate", "Estimate"), _amount("se", "SE")),
    needs=(("estimate",),),
    filled=("estimate",),
    names={"estimate": "abundance, n hat, escapement | n, passage"},
)
