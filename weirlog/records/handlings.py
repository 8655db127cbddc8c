"""A season's fish lines, read for linking."""

from typing import Any

from django.db.models import Q, QuerySet

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import Values
from weirlog.records.reading import all_records, live_records
from weirlog.records.selections import spellings_in
from weirlog.rules.linking import TAG_FIELDS, Story, stories

_OWN = (
    *("id", "date", "weir_day", "capture_event", "species", "count", "recaptured", "repeat", "tag_lost"),
    *("tag", "tag_colour", "new_tag", "new_tag_colour", "mark_given", "marks_seen", "sex", "length"),
    *("length_type", "fate", "second_tag"),
)
_FROM_SHEET = {
    "stage": "capture_event__stage",
    "end_date": "capture_event__end_date",
    "weir": "weir_day__site",
}
_MOST_TAGS_ON_A_FISH = 50


def handlings_of(fish: QuerySet[Any]) -> list[Values]:
    """In the order of entry, with what their sheets say."""
    rows = select_rows(fish.order_by("position"), (*_OWN, *_FROM_SHEET.values()))
    return [dict(zip((*_OWN, *_FROM_SHEET), row, strict=True)) for row in rows]


def stories_of(season: Season, fish: QuerySet[Any]) -> list[Story]:
    return stories(handlings_of(fish), is_open=season.kind == Season.Kind.OPEN_POPULATION)


def story_of(season: Season, fish_id: str) -> Story | None:
    """The story that one fish line is part of."""
    live = live_records(season, "fish")
    fish = all_records(season, "fish").filter(id=fish_id)
    tags: set[str] = set()
    while len(tags) < _MOST_TAGS_ON_A_FISH and (more := _tags_on(fish) - tags):
        tags |= more
        spellings = spellings_in(live, tags)
        fish = live.filter(Q(tag__in=spellings) | Q(second_tag__in=spellings) | Q(new_tag__in=spellings))
    found = stories_of(season, fish) if tags else []
    return next((story for story in found if any(each["id"] == fish_id for each in story.handlings)), None)


def _tags_on(fish: QuerySet[Any]) -> set[str]:
    return {tag for tags in fish.values_list(*TAG_FIELDS) for tag in tags if tag}
