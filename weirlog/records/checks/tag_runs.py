"""Tag numbers that were passed over, or that belong to no lot."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from django.db.models import Q

from weirlog.projects.models import Season, TagLot
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding, on
from weirlog.records.reading import live_records
from weirlog.records.selections import GIVEN_ITS_TAG
from weirlog.rules.tags import number_in_lot, numbered, shifted, tag_key

# With no lot entered, only a rare, short gap within one day's tagging is taken for a slip.
_LONGEST_SLIP = 3
_MOST_SLIPS = 10
_TAGS_A_QUERY = 400


def findings(season: Season) -> Iterator[Finding]:
    fish = live_records(season, "fish").order_by()
    given = {
        *fish.filter(GIVEN_ITS_TAG).values_list("tag", "tag_colour"),
        *fish.filter(GIVEN_ITS_TAG, second_tag__isnull=False).values_list("second_tag", "tag_colour"),
        *fish.filter(new_tag__isnull=False).values_list("new_tag", "new_tag_colour"),
    }
    lots = list(season.tag_lots.all())
    runs: dict[object, dict[int, str]] = defaultdict(dict)
    strays = set()
    for tag, colour in given:
        if lots and (found := _lot_of(lots, tag, colour)):
            runs[found[0]][found[1]] = tag
        elif lots and tag_key(tag):
            strays.add(tag)
        elif (parts := numbered(tag_key(tag)))[1]:
            runs[parts[0]][int(parts[1])] = tag
    gaps = sorted(
        (run[low], run[high], high - low - 1)
        for run in runs.values()
        for low, high in pairwise(sorted(run))
        if high - low > 1 and (lots or high - low - 1 <= _LONGEST_SLIP)
    )
    if lots or len(gaps) <= _MOST_SLIPS:
        yield from _skipped(season, gaps, in_lots=bool(lots))
    for tag, (fish_id, date) in _taggings(season, strays).items():
        yield Finding(
            "tag_outside_lots", f"Tag {tag} is in none of the season's lots.", date, "fish", [fish_id], tag
        )


def _lot_of(lots: list[TagLot], tag: str, colour: str | None) -> tuple[int, int] | None:
    """The lot's place in the list, and the tag's number. Colour decides between lots that share numbers."""
    found = None
    for index, lot in enumerate(lots):
        number = number_in_lot(tag, lot.prefix, lot.digits)
        if number is not None and lot.first <= number <= lot.last:
            if lot.colour == colour:
                return index, number
            found = found or (index, number)
    return found


def _skipped(season: Season, gaps: list[tuple[str, str, int]], *, in_lots: bool) -> Iterator[Finding]:
    taggings = _taggings(season, {tag for gap in gaps for tag in gap[:2]})
    for before, after, missing in gaps:
        if (
            before in taggings
            and after in taggings
            and (in_lots or taggings[before][1] == taggings[after][1])
        ):
            fish_id, date = taggings[after]
            first, last = shifted(before, 1), shifted(after, -1)
            which = f"Tag {first} was" if missing == 1 else f"The {missing:,} tags {first} to {last} were"
            message = (
                f"{which} skipped: {before} was given on {on(taggings[before][1])} and {after} on {on(date)}."
            )
            # Known by its upper end, so that it stays accepted while another crew works up to it.
            yield Finding("skipped_tag", message, date, "fish", [fish_id], after)


def _taggings(season: Season, tags: set[str]) -> dict[str, tuple[str, str]]:
    """The id and date of the first line to give each tag."""
    fish, found = live_records(season, "fish"), {}
    if len(tags) <= _TAGS_A_QUERY:
        fish = fish.filter(Q(tag__in=tags) | Q(second_tag__in=tags) | Q(new_tag__in=tags))
    names = ("id", "date", "recaptured", "new_tag", "tag", "second_tag")
    for fish_id, date, recaptured, new_tag, *borne in select_rows(fish, names):
        for each in (new_tag, *(() if recaptured else borne)):
            if each in tags and each not in found:
                found[each] = (fish_id, date)
    return found
