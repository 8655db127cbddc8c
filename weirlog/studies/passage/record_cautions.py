"""Doubts about a weir's records, which the engine cannot see in the daily series."""

from collections.abc import Iterator
from itertools import groupby

from estimation.passage_gaps import BUSY_DAY
from estimation.results import Caution
from weirlog.analysis.kind import Json, given_cautions
from weirlog.records.checks.finding import on
from weirlog.studies.passage.result import Day

_BUSY_SHARE = 0.1
_SHORTEST_TAIL = 3


def record_cautions(days: list[Day], inputs: Json) -> Iterator[Caution]:
    yield from given_cautions(inputs)
    if unrecorded := [day.date for day in days if day.status == "no_record"]:
        first = on(unrecorded[0])
        which = f"{first} has" if len(unrecorded) == 1 else f"{len(unrecorded)} days, from {first}, have"
        yield Caution(
            "days_without_record",
            f"{which} no weir day, which is taken as not counted. If the weir was watched and no fish came, "
            "enter the day so that it is a zero.",
        )
    if not inputs["was_counted"]:
        yield Caution(
            "species_not_counted",
            "No weir day has a count of this species, so this is not taken as the run. Enter its counts, or "
            "a 0 if none came. If every fish was sampled, set those days to counted in full.",
        )
    if doubtful := list(_doubtful_zeros(inputs["days"])):
        yield Caution(
            "zero_between_counts",
            f"Taken as zero, having no line for this species, though the days on either side were busy: "
            f"{len(doubtful)} of the days, from {on(doubtful[0])}. Enter a 0 if none came, or a blank "
            "count if they were not counted.",
        )
    if abrupt := list(_abrupt_ends(inputs["days"])):
        yield Caution(
            "zero_beyond_counts",
            f"This species' counts are high, but there are none {' or '.join(abrupt)}, when the weir was "
            "counting. Those days are taken as zero. If it was not counted then, the total is too low: enter "
            "blank counts for them.",
        )
    if inputs["other_sites"]:
        yield Caution(
            "other_weirs",
            f"This is the count at {inputs['site']} alone. Fish at {', '.join(inputs['other_sites'])} are "
            "not added, since they may be the same fish. Choose the weir in the settings.",
        )


def _has_no_line(day: Json) -> bool:
    return day["status"] == "counted" and not (day["tallied"] or day["counted"])


def _spells(days: list[Json]) -> list[list[Json]]:
    return [list(spell) for _, spell in groupby(days, _has_no_line)]


def _doubtful_zeros(days: list[Json]) -> Iterator[str]:
    """Days that another species' file may have brought in."""
    spells = _spells(days)
    for before, spell, after in zip(spells, spells[1:], spells[2:], strict=False):
        if _has_no_line(spell[0]) and min(before[-1]["counted"] or 0, after[0]["counted"] or 0) >= BUSY_DAY:
            yield from (day["date"] for day in spell)


def _abrupt_ends(days: list[Json]) -> Iterator[str]:
    """Such zeros would hide from the engine that counting began late or stopped early."""
    busy = max(BUSY_DAY, _BUSY_SHARE * max(day["counted"] or 0 for day in days))
    for side, inwards in (("before", days), ("after", days[::-1])):
        tail, *rest = _spells(inwards)
        is_long_tail = _has_no_line(tail[0]) and len(tail) >= _SHORTEST_TAIL
        if is_long_tail and rest and (rest[0][0]["counted"] or 0) >= busy:
            yield f"{side} {on(rest[0][0]['date'])}"
