"""Spawner surveys."""

from weirlog.records.definitions.fields import COMMENT, DATE, SPECIES, Field, Form, header, whole_count

_USUAL = (0, 1_000_000)

SPAWNER_SURVEY = Form(
    "spawner_survey",
    "Spawner survey",
    "Spawner surveys",
    help="One observer's pass over one reach.",
    fields=(
        DATE,
        Field("reach", "Reach", "reach", required=True),
        Field("observer", "Observer", "text"),
        Field("method", "Method", "code", code_list="survey_method"),
        Field("direction", "Direction", "choice", choices={"up": "Upstream", "down": "Downstream"}),
        Field("visibility", "Visibility", "code", code_list="visibility"),
        Field("not_surveyed", "Why it was not surveyed", "text", max_length=200, help="Blank if it was."),
        COMMENT,
    ),
)

SURVEY_COUNT = Form(
    "survey_count",
    "Survey count",
    "Survey counts",
    help="One species on a spawner survey. Blank is not counted, which is not zero.",
    parents=("spawner_survey",),
    shared_by=("spawner_survey", "species"),
    tallies=("live", "dead", "redds"),
    fields=(
        header("spawner_survey", "Spawner survey"),
        SPECIES,
        whole_count("live", "Live", usual=_USUAL),
        whole_count("dead", "Dead", usual=_USUAL),
        whole_count("redds", "Redds", usual=_USUAL),
        COMMENT,
    ),
)
