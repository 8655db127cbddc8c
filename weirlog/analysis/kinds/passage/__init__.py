"""The weir passage analysis."""

from weirlog.analysis.kind import Kind
from weirlog.analysis.kinds.passage.inputs import PassageOptions, gather, species_in
from weirlog.analysis.kinds.passage.outcome import compute

KIND = Kind(
    name="passage",
    label="Weir passage",
    description="Daily counts with missed days filled, set against earlier years and the goal.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=PassageOptions,
    reads="earlier seasons",
)
