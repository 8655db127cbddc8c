"""Escapement from fish that are tagged and recaptured over many occasions."""

from weirlog.analysis.kind import Kind
from weirlog.projects.models import Season
from weirlog.studies.open_population.compute import compute
from weirlog.studies.open_population.gather import gather
from weirlog.studies.open_population.options import Options
from weirlog.studies.open_population.result import OpenPopulationResult

KIND = Kind(
    name="open_population",
    label="Open population",
    description="Escapement or abundance from fish marked and recaptured over many occasions.",
    species_in=lambda season: [season.species] if season.kind == Season.Kind.OPEN_POPULATION else [],
    gather=gather,
    compute=compute,
    result_type=OpenPopulationResult,
    options_form=Options,
)
