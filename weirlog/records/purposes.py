"""Capture events that do not say whether they were for marking or for recapture.

Their fish are in neither event of a two-event study. The purpose is asked for and never guessed: a marking
visit also finds tags, and a recapture visit may find none, so a guess could change the estimate unseen.
"""

from typing import Any

from django.db.models import QuerySet, Sum

from weirlog.projects.models import Season
from weirlog.records.reading import live_records


def has_two_events(season: Season) -> bool:
    if season.kind == Season.Kind.OPEN_POPULATION:
        return False
    if season.kind == Season.Kind.TWO_EVENT or season.tags_at_weir:
        return True
    return not season._state.adding and live_records(season, "capture_event").exclude(stage=None).exists()


def without_purpose(season: Season) -> QuerySet[Any]:
    """An opportunistic one is left out whatever its purpose, and one with no date holds old age samples."""
    unsaid = live_records(season, "capture_event").filter(stage=None, opportunistic=False, date__isnull=False)
    return unsaid if has_two_events(season) else unsaid.none()


def fish_without_purpose(season: Season) -> QuerySet[Any]:
    return live_records(season, "fish").filter(capture_event__in=without_purpose(season).order_by())


def purpose_wanted(season: Season, species: str) -> str:
    """A sentence for an analysis that cannot start, or nothing if no fish waits for a purpose."""
    fish = fish_without_purpose(season).filter(species=species).aggregate(fish=Sum("count"))["fish"]
    if not fish:
        return ""
    return (
        f"{fish:,} fish {'is on a capture event' if fish == 1 else 'are on capture events'} with no purpose. "
        "Say whether each was for marking or for recapture; Review lists them."
    )
