"""The fish that were in the run and never spawned, for every analysis that takes them off."""

from typing import Any

from django.db.models import QuerySet

from weirlog.projects.models import Season
from weirlog.records.reading import live_records

TAKEN = ("broodstock", "sacrificed")


def removed_upstream(season: Season, species: str) -> QuerySet[Any]:
    """Broodstock and sacrificed fish, but for those taken at the weir or the marking site."""
    return (
        live_records(season, "fish")
        .filter(species=species, capture_event__isnull=False, fate__in=TAKEN)
        .exclude(capture_event__stage="marking")
    )
