"""The weir passage analysis."""

from weirlog.analysis.kind import Kind
from weirlog.studies.passage.compute import compute
from weirlog.studies.passage.gather import gather, species_in
from weirlog.studies.passage.options import PassageOptions
from weirlog.studies.passage.result import PassageResult

KIND = Kind(
    name="passage",
    label="Weir passage",
    description="Daily counts with missed days filled, set against earlier years and the goal.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=PassageOptions,
    reads="earlier seasons",
    result_type=PassageResult,
    is_count=True,
)
