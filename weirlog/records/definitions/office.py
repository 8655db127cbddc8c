"""Forms that are mostly filled in at a desk."""

from dataclasses import replace

from weirlog.records.definitions.capture import AGE, AGE_ERROR, SCALE_CARD, SCALE_NUMBER
from weirlog.records.definitions.fields import COMMENT, DATE, SEX, SPECIES, Field, Form

PUNCH_PERIOD = Form(
    "punch_period",
    "Punch period",
    "Punch periods",
    help="The secondary mark given between two dates. A mark may come round again.",
    fields=(
        replace(DATE, label="First day"),
        Field("end_date", "Last day", "date", required=True),
        Field("mark", "Mark", "code", code_list="mark", required=True),
        COMMENT,
    ),
)

SEASON_SUMMARY = Form(
    "season_summary",
    "Season summary",
    "Season summaries",
    help="One figure for a season that is known only by its totals.",
    fields=(
        SPECIES,
        Field(
            "quantity",
            "Quantity",
            "choice",
            required=True,
            choices={
                "escapement": "Escapement",
                "peak_count": "Peak count",
                "survey_index": "Survey index",
                "age_sex": "Fish sampled, by age and sex",
            },
        ),
        Field("value", "Value", "decimal", required=True, limits=(0, 1e12)),
        Field("se", "Standard error", "decimal", limits=(0, 1e12)),
        Field("name", "Index name", "text"),
        Field("reach", "Reach", "reach"),
        Field("stage", "Event", "choice", choices={"marking": "Event 1", "recovery": "Event 2"}),
        SEX,
        AGE,
        Field("mean_length", "Mean length", "decimal", unit="mm", limits=(0, 9999)),
        Field("source", "Source", "text", required=True, max_length=500),
        COMMENT,
    ),
)

SCALE_AGE = Form(
    "scale_age",
    "Scale age",
    "Scale ages",
    help="Two readings of one fish's scales, each hidden until both are in, and a joint one if they differ.",
    shared_by=("scale_card", "scale_number"),
    fields=(
        replace(SCALE_CARD, required=True),
        replace(SCALE_NUMBER, required=True),
        Field("first_reader", "First reader", "text", max_length=150),
        replace(AGE, name="first_age", label="First reading", blind=True),
        replace(AGE_ERROR, name="first_error", label="First reading's error", blind=True),
        Field("second_reader", "Second reader", "text", max_length=150),
        replace(AGE, name="second_age", label="Second reading", blind=True),
        replace(AGE_ERROR, name="second_error", label="Second reading's error", blind=True),
        replace(AGE, name="joint_age", label="Joint reading"),
        replace(AGE_ERROR, name="joint_error", label="Joint reading's error"),
        COMMENT,
    ),
)
