"""The smolt trap analysis."""

from weirlog.analysis.kind import Kind
from weirlog.projects.models import Season
from weirlog.studies.trap.compute import compute
from weirlog.studies.trap.even_strata import EvenStrata, even_strata
from weirlog.studies.trap.gather import gather, species_in
from weirlog.studies.trap.options import TrapOptions
from weirlog.studies.trap.result import TrapResult
from weirlog.studies.trap.trap_log import trap_log

KIND = Kind(
    name="trap",
    label="Smolt trap",
    description="The smolt run, from the trap's catch and its efficiency at recapturing released fish.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=TrapOptions,
    result_type=TrapResult,
)


def season_strata(season: Season, species: str | None = None, *, days: int | None = None) -> EvenStrata:
    """The strata that the spline model fits, under the season's settings. It may raise `NotReady`."""
    species = species or season.species
    analysis = season.analyses.filter(kind=KIND.name, species=species).first()
    options = KIND.options(season, analysis.options if analysis else {})
    log = trap_log(gather(season, species, options), options)
    return even_strata(log, days or options["stratum_days"], group=options["group"])
