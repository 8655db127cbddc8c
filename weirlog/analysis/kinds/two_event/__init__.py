"""The two-event mark-recapture analysis."""

from weirlog.analysis.kind import Kind
from weirlog.analysis.kinds.two_event.inputs import gather, species_in
from weirlog.analysis.kinds.two_event.options import TwoEventOptions
from weirlog.analysis.kinds.two_event.outcome import compute

KIND = Kind(
    name="two_event",
    label="Mark–recapture",
    description="Abundance from two events, by the model that the study's own diagnostics call for.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=TwoEventOptions,
)
