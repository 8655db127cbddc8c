"""Spawner surveys: the season's indices, and their calibration against abundance over the years."""

from weirlog.analysis.kind import Kind
from weirlog.studies.surveys.compute import compute
from weirlog.studies.surveys.gather import gather, species_in
from weirlog.studies.surveys.options import Options
from weirlog.studies.surveys.result import SurveysResult

KIND = Kind(
    name="surveys",
    label="Surveys",
    description="Counts of spawners, and how they relate to abundance.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    result_type=SurveysResult,
    options_form=Options,
    reads="all seasons",
    is_index=True,
)
