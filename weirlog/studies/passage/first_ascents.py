"""Tell a recapture that fell back over a weir from one that was marked elsewhere and is new to it."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from weirlog.projects.models import Season
from weirlog.records.handlings import stories_of
from weirlog.records.reading import live_records, rows_of

_GIVEN_A_MARK = (Q(tag__isnull=False) | Q(mark_given__isnull=False)) & ~Q(recaptured=True)


def first_ascents(season: Season, species: str) -> set[str]:
    """The ids of the recaptures at a weir that had not passed that weir before."""
    fish = live_records(season, "fish").filter(species=species).order_by()
    weir_of = {day["id"]: day["site"] for day in rows_of(live_records(season, "weir_day"), ("id", "site"))}
    given = fish.filter(_GIVEN_A_MARK | Q(capture_event__stage="marking"), trap_check__isnull=True)
    marks: dict[str | None, set[str | None]] = {}
    sheets = given.exclude(capture_event__stage="recovery").values_list("weir_day__site", "mark_given")
    for weir, mark in sheets.distinct():
        marks.setdefault(weir and str(weir), set()).add(mark)
    if all(marks.keys() <= {weir} for weir in weir_of.values()):
        return set()

    by_tag = dict(_by_tag(season, fish, weir_of))
    recaptures = fish.filter(weir_day__isnull=False, recaptured=True)
    return {
        line["id"]
        for line in rows_of(recaptures, ("id", "weir_day", "marks_seen"))
        if by_tag.get(line["id"], _marked_elsewhere(line["marks_seen"], weir_of[line["weir_day"]], marks))
    }


def _by_tag(season: Season, fish: QuerySet[Any], weir_of: dict[str, str]) -> Iterator[tuple[str, bool]]:
    """For each later handling of a tagged fish, whether it is the first at its weir."""
    for story in stories_of(season, fish.filter(Q(tag__isnull=False) | Q(new_tag__isnull=False))):
        passed: set[str | None] = set()
        for handling in story.handlings:
            weir = weir_of.get(handling.weir_day or "")
            if passed:
                yield handling.id, weir not in passed
            passed.add(weir)


def _marked_elsewhere(seen: list[str] | None, weir: str, marks: dict[str | None, set[str | None]]) -> bool:
    """With no tag to go by: the weir marks no fish, or this one has none of its marks but another place's."""
    elsewhere = [given for place, given in marks.items() if place != weir]
    if weir not in marks:
        return bool(elsewhere)
    return marks[weir].isdisjoint(seen or ()) and any(given.intersection(seen or ()) for given in elsewhere)
