"""Capture events, and the fish line that weir days, capture events and trap checks share."""

from dataclasses import replace
from typing import Any

from weirlog.records.definitions.fields import (
    ADIPOSE_CLIPPED,
    COMMENT,
    CREW,
    DATE,
    LARGEST_COUNT,
    LATITUDE,
    LONGITUDE,
    POSITION_ACCURACY,
    SEX,
    SITE,
    SPECIES,
    TIME,
    WATER_TEMPERATURE,
    Field,
    Form,
    header,
)

CAPTURE_EVENT = Form(
    "capture_event",
    "Capture event",
    "Capture events",
    help="One set or sampling visit, to mark fish or to inspect them for marks.",
    fields=(
        DATE,
        Field("end_date", "Last date", "date", help="For old data known only by a range of dates."),
        TIME,
        replace(SITE, label="Location", required=False),
        Field(
            "stage",
            "Purpose",
            "choice",
            choices={"marking": "Marking (event 1)", "recovery": "Recapture (event 2)"},
            help="Blank for other sampling, and in an open-population study.",
        ),
        Field("occasion", "Occasion", "integer", limits=(1, 1000), help="In an open-population study."),
        Field("gear", "Gear", "code", code_list="gear"),
        Field("set_number", "Set", "integer", limits=(0, 100_000)),
        Field("tide", "Tide", "code", code_list="tide"),
        Field("effort_minutes", "Effort", "decimal", unit="min", limits=(0, 1_000_000)),
        replace(CREW, label="Samplers"),
        Field("opportunistic", "Opportunistic", "boolean", default=False, help="Left out of estimates."),
        WATER_TEMPERATURE,
        LATITUDE,
        LONGITUDE,
        COMMENT,
        POSITION_ACCURACY,
    ),
)


def _length(name: str, label: str, **options: Any) -> Field:
    return Field(name, label, "decimal", unit="mm", limits=(0, 9999), **options)


AGE = Field("age", "Age", "age", help="European (1.3), half read (1.x), or total age (4).")
AGE_ERROR = Field("age_error", "Age error", "code", code_list="age_error")
SCALE_CARD = Field("scale_card", "Scale card", "text")
SCALE_NUMBER = Field("scale_number", "Card fish number", "integer", limits=(1, 100_000))

FISH = Form(
    "fish",
    "Fish",
    "Fish",
    help="One handling of one fish, or of a batch of fish that are alike.",
    parents=("weir_day", "capture_event", "trap_check"),
    fields=(
        header("weir_day", "Weir day", required=False),
        header("capture_event", "Capture event", required=False),
        header("trap_check", "Trap check", required=False),
        SPECIES,
        Field("count", "Count", "integer", default=1, limits=(1, LARGEST_COUNT), help="Over 1 for a batch."),
        Field("recaptured", "Recapture", "boolean", help="The fish already bore this study's tag or mark."),
        Field("tag", "Tag", "text", help="The tag seen on a recapture; otherwise the tag given."),
        Field("tag_colour", "Tag colour", "code", code_list="tag_colour"),
        Field("tag_lost", "Tag lost", "boolean", default=False),
        Field("new_tag", "Retagged with", "text"),
        Field("new_tag_colour", "New tag's colour", "code", code_list="tag_colour"),
        Field("mark_given", "Mark given", "code", code_list="mark"),
        Field("marks_seen", "Marks seen", "codes", code_list="mark"),
        SEX,
        _length("length", "Length", usual=(20, 1400)),
        _length("length_min", "Length from", help="For a batch known by its length class: this and over."),
        _length("length_max", "Length under", help="For a batch known by its length class: under this."),
        Field("length_type", "Length type", "code", code_list="length_type"),
        Field("weight", "Weight", "decimal", unit="g", limits=(0, 200_000)),
        Field("maturity", "Maturity", "code", code_list="maturity"),
        Field("condition", "Condition", "code", code_list="condition"),
        ADIPOSE_CLIPPED,
        Field("opercula_intact", "Opercula intact", "boolean"),
        SCALE_CARD,
        SCALE_NUMBER,
        AGE,
        AGE_ERROR,
        Field("genetic_vial", "Genetic vial", "text"),
        Field("head_tag", "Head tag", "text", help="The strap number of a head sent to the tag lab."),
        Field(
            "fate",
            "Fate",
            "choice",
            default="released",
            choices={
                "released": "Released",
                "mortality": "Mortality",
                "carcass": "Carcass",
                "sacrificed": "Sacrificed",
                "broodstock": "Broodstock",
            },
        ),
        TIME,
        COMMENT,
        Field(
            "repeat",
            "Repeat",
            "boolean",
            default=False,
            help="Handled before in this same event, so it does not count again.",
        ),
        Field(
            "second_tag",
            "Second tag",
            "text",
            help="Of a double-tagged fish. On a recapture, leave it blank if only one tag was on.",
        ),
    ),
)
