"""The age, sex and length analysis."""

from weirlog.analysis.kind import Kind
from weirlog.studies.composition.compute import compute
from weirlog.studies.composition.gather import gather, species_in
from weirlog.studies.composition.options import CompositionOptions
from weirlog.studies.composition.result import CompositionResult

KIND = Kind(
    name="composition",
    label="Age, sex and length",
    description="The proportion, number and mean length of each age and sex in the run.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=CompositionOptions,
    result_type=CompositionResult,
)
