"""Radio tags and the surveys that track them."""

from dataclasses import replace

from weirlog.records.definitions.fields import (
    COMMENT,
    CREW,
    DATE,
    LATITUDE,
    LONGITUDE,
    POSITION_ACCURACY,
    SITE,
    SPECIES,
    TIME,
    Field,
    Form,
    header,
)

FREQUENCY = Field("frequency", "Frequency", "text", required=True, help="151.22 and 151.220 are the same.")
CODE = Field("code", "Code", "text")

RADIO_TAG = Form(
    "radio_tag",
    "Radio tag",
    "Radio tags",
    help="One transmitter in one fish. A recovered transmitter gets a new record in its next fish.",
    fields=(
        replace(DATE, label="Date deployed"),
        FREQUENCY,
        CODE,
        SPECIES,
        Field("fish", "Fish", "record", refers_to="fish"),
        Field("recovered_on", "Date recovered", "date"),
        Field("fate", "Final fate", "code", code_list="radio_fate"),
        COMMENT,
    ),
)

TRACKING_SURVEY = Form(
    "tracking_survey",
    "Tracking survey",
    "Tracking surveys",
    help="One search for radio tags.",
    fields=(
        DATE,
        Field(
            "method",
            "Method",
            "choice",
            choices={"ground": "Ground", "air": "Air", "boat": "Boat", "station": "Fixed station"},
        ),
        CREW,
        COMMENT,
    ),
)

DETECTION = Form(
    "detection",
    "Detection",
    "Detections",
    help="One radio tag heard on a tracking survey.",
    parents=("tracking_survey",),
    fields=(
        header("tracking_survey", "Tracking survey"),
        FREQUENCY,
        CODE,
        TIME,
        replace(SITE, label="Location", required=False),
        LATITUDE,
        LONGITUDE,
        Field("signal", "Signal", "choice", choices={"live": "Live", "mortality": "Mortality"}),
        COMMENT,
        POSITION_ACCURACY,
    ),
)
