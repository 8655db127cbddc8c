from weirlog.analysis.kind import Kind, Outcome
from weirlog.records.reading import live_records, rows_of

from .result import Heaviest


def gather(season, species, options):
    return {"fish": rows_of(live_records(season, "fish").filter(species=species), ["weight"])}


def compute(inputs, options, rng, progress):
    return Outcome.of(Heaviest(grams=max(fish["weight"] for fish in inputs["fish"])))


KIND = Kind(
    name="heaviest",
    label="Heaviest fish",
    description="The season's heaviest fish.",
    species_in=lambda season: [season.species],
    gather=gather,
    compute=compute,
    result_type=Heaviest,
)
