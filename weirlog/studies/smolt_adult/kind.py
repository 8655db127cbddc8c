"""The smolt-adult analysis."""

from weirlog.analysis.kind import Kind
from weirlog.studies.smolt_adult.compute import compute
from weirlog.studies.smolt_adult.gather import gather, species_in
from weirlog.studies.smolt_adult.options import SmoltAdultOptions
from weirlog.studies.smolt_adult.result import SmoltAdultResult

KIND = Kind(
    name="smolt_adult",
    label="Smolt-adult",
    description="The smolt run from clipped adults that return, as an independent check on the trap.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=SmoltAdultOptions,
    reads="all seasons",
    result_type=SmoltAdultResult,
)
