"""The day log and photos: what a crew keeps beside its numbers."""

from dataclasses import replace

from weirlog.records.definitions.fields import COMMENT, DATE, TIME, Field, Form, header

# Each entry is a record of its own, so two tablets that add to one day's log have nothing to dispute.
LOG_ENTRY = Form(
    "log_entry",
    "Log entry",
    "Log entries",
    help="One note in the day log.",
    fields=(
        DATE,
        TIME,
        Field("author", "Written by", "text", max_length=150),
        replace(COMMENT, label="Note", required=True),
    ),
)

PHOTO_SUBJECTS = {
    "fish": "Fish",
    "weir_day": "Weir day",
    "capture_event": "Capture event",
    "trap_check": "Trap check",
    "tracking_survey": "Tracking survey",
    "spawner_survey": "Spawner survey",
}

# It is no line of its subject, so a photo neither keeps a sheet from being voided nor goes with it.
PHOTO = Form(
    "photo",
    "Photo",
    "Photos",
    help="A picture of a fish, a sheet or the day. A tablet sends the picture after this record.",
    fields=(
        DATE,
        TIME,
        *(header(name, label, required=False) for name, label in PHOTO_SUBJECTS.items()),
        replace(COMMENT, label="Caption"),
    ),
)
