"""Find the season that a tablet means."""

import uuid
from typing import Any

from django.db.models import F
from django.http import Http404

from weirlog.projects.access import season_for, seasons_of
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.models import Alias


def season_known_as(user: Any, needed: Role, season_id: uuid.UUID | str) -> tuple[Season, Role]:
    """By its own id, or by the id that it has in an installation whose archive was merged into it."""
    try:
        return season_for(user, needed, id=season_id)
    except Http404:
        merged = Alias.objects.filter(season__in=seasons_of(user), alias=season_id, record_id=F("season_id"))
        return season_for(user, needed, id__in=merged.values("season_id"))
