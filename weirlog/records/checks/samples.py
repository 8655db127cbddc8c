"""Scales, heads and genetic samples."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Q

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.rules import settled_reading
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import HANDLED_BEFORE
from weirlog.rules.tags import tag_key


def findings(season: Season) -> Iterator[Finding]:
    fish = live_records(season, "fish")
    yield from _samples(season)
    if season.head_tag_on_adipose_clip:
        clipped = fish.filter(adipose_clipped=True, head_tag=None, trap_check=None).exclude(HANDLED_BEFORE)
        for fish_id, date in select_rows(clipped, ("id", "date")):
            yield Finding(
                "missing_head_tag", "A fish has an adipose clip but no head tag.", date, "fish", [fish_id]
            )


def _samples(season: Season) -> Iterator[Finding]:
    sampled = Q(scale_card__isnull=False) | Q(genetic_vial__isnull=False) | Q(head_tag__isnull=False)
    names = ("id", "date", "scale_card", "scale_number", "genetic_vial", "head_tag", "age", "tag")
    readings = rows_of(live_records(season, "scale_age"), list(FORMS["scale_age"].by_name))
    settled = {_place(each["scale_card"], each["scale_number"]): settled_reading(each) for each in readings}
    holders = defaultdict(list)
    for fish_id, date, card, number, vial, head, age, tag in select_rows(
        live_records(season, "fish").filter(sampled), names
    ):
        for sample in (
            card and number and _place(card, number),
            vial and f"Vial {vial}",
            head and f"Head tag {head}",
        ):
            if sample:
                holders[sample].append((fish_id, date, age, tag_key(tag) or fish_id))
    for sample, lines in holders.items():
        ids, dates, ages, individuals = zip(*reversed(lines), strict=True)
        # A recapture's line may repeat the sample that was taken at its tagging.
        if len(set(individuals)) > 1:
            yield Finding(
                "duplicate_sample",
                f"{sample} is entered for {len(ids):,} fish.",
                dates[0],
                "fish",
                ids,
                sample,
            )
        elif (reading := settled.get(sample)) and reading[0] != ages[0]:
            read, held = reading[0] or "unreadable", ages[0] or "blank"
            message = f"{sample} was read as {read}, but the fish's age is {held}."
            yield Finding("scale_age", message, dates[0], "fish", ids, (reading[0], ages[0]))


def _place(card: str, number: int) -> str:
    return f"Scale card {card}, fish {number},"
