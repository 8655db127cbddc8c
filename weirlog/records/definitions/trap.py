"""Smolt trap checks, efficiency releases and tag retention checks."""

from dataclasses import replace

from weirlog.records.definitions.fields import (
    ADIPOSE_CLIPPED,
    COMMENT,
    COUNT_METHOD,
    COUNTS_INCLUDE_SAMPLED,
    CREW,
    DATE,
    ORIGIN,
    SEX,
    SITE,
    SPECIES,
    TALLY_COUNT,
    TIME,
    WATER_TEMPERATURE,
    Field,
    Form,
    header,
    whole_count,
)

TURBIDITY_CLASS = Field("turbidity_class", "Turbidity class", "integer", limits=(0, 100))

TRAP_CHECK = Form(
    "trap_check",
    "Trap check",
    "Trap checks",
    help="One emptying of a smolt trap. If the trap was fishing, a species with no line is a zero.",
    fields=(
        DATE,
        replace(TIME, label="Time checked"),
        SITE,
        Field("start_date", "Fishing since (date)", "date"),
        replace(TIME, name="start_time", label="Fishing since (time)"),
        Field(
            "state",
            "Trap state",
            "choice",
            default="fishing",
            choices={"fishing": "Fishing", "partial": "Fished part of the time", "stopped": "Stopped"},
        ),
        Field("reason", "Why it was not fishing", "text", max_length=200),
        Field("rpm", "Cone speed", "decimal", unit="rpm", limits=(0, 200), usual=(0, 20)),
        Field("gage", "Gage height", "decimal", unit="cm", limits=(-1000, 10_000)),
        WATER_TEMPERATURE,
        Field("turbidity", "Turbidity", "decimal", unit="NTU", limits=(0, 100_000)),
        TURBIDITY_CLASS,
        CREW,
        COUNTS_INCLUDE_SAMPLED,
        COMMENT,
    ),
)

TRAP_CATCH = Form(
    "trap_catch",
    "Trap catch",
    "Trap catches",
    help="Fish tallied at a trap check. Those clipped and wire-tagged are also among the unmarked.",
    parents=("trap_check",),
    shared_by=("trap_check", "species", "maturity", "kind", "mark", "release"),
    # The time of a catch is that of its check.
    split_by=("sex", "origin", "adipose_clipped", "method"),
    tally="count",
    fields=(
        header("trap_check", "Trap check"),
        SPECIES,
        Field("maturity", "Life stage", "code", code_list="maturity"),
        Field(
            "kind",
            "Kind",
            "choice",
            default="unmarked",
            choices={
                "unmarked": "Unmarked",
                "recaptured": "Recaptured",
                "wire_tagged": "Clipped and wire-tagged",
                "dead": "Dead, unmarked",
            },
        ),
        Field("mark", "Clip", "code", code_list="mark"),
        Field(
            "release",
            "Release",
            "record",
            refers_to="efficiency_release",
            help="Only where the clip and the date do not tell the release.",
        ),
        TALLY_COUNT,
        COMMENT,
        SEX,
        ORIGIN,
        ADIPOSE_CLIPPED,
        COUNT_METHOD,
    ),
)

EFFICIENCY_RELEASE = Form(
    "efficiency_release",
    "Efficiency release",
    "Efficiency releases",
    help="Clipped fish released above the trap. Their recaptures arrive through trap checks.",
    fields=(
        DATE,
        TIME,
        replace(SITE, required=False),
        SPECIES,
        Field("distance", "Distance above the trap", "decimal", unit="m", limits=(0, 1_000_000)),
        Field("mark", "Clip", "code", code_list="mark"),
        whole_count("released", "Number released", required=True),
        TURBIDITY_CLASS,
        Field("label", "Release number", "text"),
        COMMENT,
        whole_count(
            "recaptured", "Recaptured", help="In all. Leave it blank if trap checks give the recaptures."
        ),
        Field("recapture_date", "Recapture date", "date", help="Of that total, if it is known."),
    ),
)

RETENTION_CHECK = Form(
    "retention_check",
    "Retention check",
    "Retention checks",
    help="Tagged fish held to measure short-term mortality and tag loss.",
    fields=(
        DATE,
        replace(SITE, required=False),
        SPECIES,
        Field("hours", "Time held", "decimal", unit="h", limits=(0, 10_000)),
        whole_count("held", "Fish held", required=True),
        whole_count("dead", "Dead"),
        whole_count("tags_lost", "Tags lost"),
        COMMENT,
    ),
)
