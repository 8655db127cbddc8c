"""Follow fish from one handling to the next by their tags, through any retagging."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q, QuerySet

from estimation.experiment.table import LOST_TAG
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import all_records, live_records

_NAMES = (
    *("id", "date", "position", "weir_day", "capture_event", "species", "recaptured", "tag", "tag_colour"),
    *("new_tag", "new_tag_colour", "mark_given", "marks_seen", "sex", "length", "length_type", "fate"),
    *("capture_event__stage", "capture_event__end_date"),
)
_MOST_TAGS_ON_A_FISH = 50


@dataclass(slots=True, eq=False)
class Handling:
    """One fish line that names a tag. `recaptured` is None where a file did not say."""

    id: str
    date: str
    position: int
    weir_day: str | None
    capture_event: str | None
    species: str
    recaptured: bool | None
    tag: str | None
    tag_colour: str | None
    new_tag: str | None
    new_tag_colour: str | None
    mark_given: str | None
    marks_seen: list[str] | None
    sex: str | None
    length: float | None
    length_type: str | None
    fate: str
    stage: str | None
    end_date: str | None

    @property
    def tags(self) -> list[tuple[str, str | None]]:
        """Each number on the line, with its colour."""
        pairs = ((self.tag, self.tag_colour), (self.new_tag, self.new_tag_colour))
        return [(tag, colour) for tag, colour in pairs if tag]


@dataclass(eq=False)
class Story:
    """The handlings of one tag, and of the tags that replaced it.

    `taggings` has, for each tag, the handlings that put it on. More than one is a duplicate.
    """

    handlings: list[Handling] = field(default_factory=list)
    taggings: dict[str, list[Handling]] = field(default_factory=lambda: defaultdict(list))
    sightings: list[Handling] = field(default_factory=list)


def stories_of(season: Season, fish: QuerySet[Any]) -> list[Story]:
    """The stories that these fish lines make up. Lines with no tag are in none."""
    handlings = [Handling(*row) for row in select_rows(fish, _NAMES)]
    for handling in handlings:
        if handling.tag and handling.tag.upper() in LOST_TAG:
            handling.tag = None
    # Tablets sync in any order, so within a day a tagging goes before a recapture.
    handlings.sort(
        key=lambda h: (h.date, bool(h.recaptured), h.stage == "recovery", not h.new_tag, h.position)
    )
    stories = [Story(group) for group in _linked(handlings)]
    for story in stories:
        for handling in story.handlings:
            if handling.tag and _was_already_tagged(season, handling, story.taggings.get(handling.tag)):
                story.sightings.append(handling)
            elif handling.tag:
                story.taggings[handling.tag].append(handling)
            if handling.new_tag and handling.new_tag != handling.tag:
                story.taggings[handling.new_tag].append(handling)
    return stories


def story_of(season: Season, fish_id: str) -> Story | None:
    """The story that one fish line is part of."""
    live = live_records(season, "fish").order_by()
    found = list(all_records(season, "fish").filter(id=fish_id).values_list("tag", "new_tag"))
    tags: set[str] = set()
    while more := {tag for pair in found for tag in pair if tag and tag.upper() not in LOST_TAG} - tags:
        tags |= more
        fish = live.filter(Q(tag__in=tags) | Q(new_tag__in=tags))
        found = list(fish.values_list("tag", "new_tag")) if len(tags) < _MOST_TAGS_ON_A_FISH else []
    stories = stories_of(season, fish) if tags else []
    return next((story for story in stories if any(each.id == fish_id for each in story.handlings)), None)


def _was_already_tagged(season: Season, handling: Handling, taggings: list[Handling] | None) -> bool:
    if handling.recaptured is not None:
        return handling.recaptured
    if handling.stage == "recovery":
        return True
    on_a_later_visit = bool(taggings and taggings[-1].capture_event != handling.capture_event)
    return on_a_later_visit and season.kind == Season.Kind.OPEN_POPULATION


def _linked(handlings: list[Handling]) -> Iterable[list[Handling]]:
    """Colour tells apart tags of one number. A tag of no recorded colour goes with the first that had one."""
    first_colour: dict[str, str] = {}
    for handling in handlings:
        for tag, colour in handling.tags:
            if colour:
                first_colour.setdefault(tag, colour)
    joined_to: dict[tuple[str, str | None], tuple[str, str | None]] = {}

    def roots(handling: Handling) -> list[tuple[str, str | None]]:
        found = []
        for tag, colour in handling.tags:
            key = (tag, colour or first_colour.get(tag))
            while key in joined_to:
                key = joined_to[key]
            found.append(key)
        return found

    for handling in handlings:
        if handling.new_tag and len(set(pair := roots(handling))) == 2:
            joined_to[pair[1]] = pair[0]
    groups = defaultdict(list)
    for handling in handlings:
        for root in roots(handling)[:1]:
            groups[root].append(handling)
    return groups.values()
