"""Other species that a set catches."""

from weirlog.records.definitions.fields import COMMENT, SPECIES, TALLY_COUNT, Field, Form, header

# A form apart from the fish line, so that no study has a way to take these for fish that were inspected.
BYCATCH_COUNT = Form(
    "bycatch_count",
    "Bycatch count",
    "Bycatch counts",
    help="Other species caught at a capture event. They are in no estimate.",
    parents=("capture_event",),
    shared_by=("capture_event", "species", "kind"),
    tallies=("count",),
    fields=(
        header("capture_event", "Capture event"),
        SPECIES,
        Field(
            "kind",
            "Kind",
            "choice",
            default="released",
            choices={"released": "Released", "mortality": "Mortality"},
        ),
        TALLY_COUNT,
        COMMENT,
    ),
)
