"""Radio-tagged fish: each one's track and proposed fate, and the fates by tagging period."""

from weirlog.analysis.kind import Kind
from weirlog.records.reading import live_records
from weirlog.studies.radio.compute import compute
from weirlog.studies.radio.gather import gather
from weirlog.studies.radio.options import Options
from weirlog.studies.radio.result import RadioResult

KIND = Kind(
    name="radio",
    label="Radio tags",
    description="Where each radio-tagged fish went, and what became of it.",
    species_in=lambda season: sorted(
        set(live_records(season, "radio_tag").values_list("species", flat=True))
    ),
    gather=gather,
    compute=compute,
    result_type=RadioResult,
    options_form=Options,
)
