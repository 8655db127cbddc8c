"""The fish that crews handled each day, and the samples that they took."""

from weirlog.analysis.kind import Kind
from weirlog.studies.sampling.compute import compute
from weirlog.studies.sampling.gather import gather, species_in
from weirlog.studies.sampling.result import SamplingResult

KIND = Kind(
    name="sampling",
    label="Sampling",
    description="Fish handled each day, and the samples taken against their goals.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    result_type=SamplingResult,
    is_count=True,
)
