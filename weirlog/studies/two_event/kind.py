"""The two-event mark-recapture analysis."""

from weirlog.analysis.kind import Kind
from weirlog.studies.two_event.compute import compute
from weirlog.studies.two_event.gather import gather, species_in
from weirlog.studies.two_event.options import TwoEventOptions
from weirlog.studies.two_event.result import TwoEventResult

KIND = Kind(
    name="two_event",
    label="Mark–recapture",
    description="Abundance from two events, by the model that the study's own diagnostics call for.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=TwoEventOptions,
    result_type=TwoEventResult,
)
