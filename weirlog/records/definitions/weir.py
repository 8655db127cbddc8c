"""The weir day and its counts."""

from weirlog.records.definitions.fields import (
    COMMENT,
    COUNTS_INCLUDE_SAMPLED,
    CREW,
    DATE,
    SITE,
    SPECIES,
    TALLY_COUNT,
    WATER_TEMPERATURE,
    Field,
    Form,
    header,
)

WEIR_DAY = Form(
    "weir_day",
    "Weir day",
    "Weir days",
    help="One day at one weir. On a day counted in full, a species with no line is a zero.",
    shared_by=("site", "date"),
    fields=(
        DATE,
        SITE,
        Field(
            "status",
            "Status",
            "choice",
            default="counted",
            choices={
                "counted": "Counted in full",
                "partial": "Partly counted",
                "not_counted": "Not counted",
                "not_operating": "Not operating",
            },
        ),
        CREW,
        Field("water_depth", "Water depth", "decimal", unit="cm", limits=(-1000, 10_000), usual=(0, 500)),
        WATER_TEMPERATURE,
        Field("air_temperature", "Air temperature", "decimal", unit="°C", limits=(-70, 130), usual=(-30, 38)),
        Field("weather", "Weather", "code", code_list="weather"),
        Field("holes_inspected", "Inspected for holes", "boolean"),
        Field("fish_tight", "Fish-tight", "boolean", help="If not, the day's count is a minimum."),
        Field("outage_hours", "Outage", "decimal", unit="h", limits=(0, 25)),
        COUNTS_INCLUDE_SAMPLED,
        COMMENT,
    ),
)

WEIR_COUNT = Form(
    "weir_count",
    "Weir count",
    "Weir counts",
    help="Fish tallied on a weir day. Lines of one kind add up.",
    parents=("weir_day",),
    shared_by=("weir_day", "species", "maturity", "kind", "basis"),
    tally="count",
    fields=(
        header("weir_day", "Weir day"),
        SPECIES,
        Field("maturity", "Maturity", "code", code_list="maturity"),
        Field(
            "kind",
            "Kind",
            "choice",
            default="passed_up",
            choices={
                "passed_up": "Passed up",
                "passed_down": "Passed down",
                "mortality": "Mortality",
                "carcass": "Carcass",
                "removed": "Removed",
            },
        ),
        Field(
            "basis",
            "Basis",
            "choice",
            default="counted",
            choices={"counted": "Counted", "estimated": "Estimated by eye", "calculated": "Calculated"},
        ),
        TALLY_COUNT,
        COMMENT,
    ),
)
