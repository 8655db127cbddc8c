"""Counts of only part of each period, as from a tower that is watched for ten minutes an hour."""

import re
from collections import defaultdict

from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column
from weirlog.imports.layouts.vocabulary import FILLER
from weirlog.imports.words import by_key, keys, words

NOT_EXPANDED = "The counts were not expanded, so their total leaves out any fish that passed at other times."
_A_DAY = 24 * 60
_UNITS = by_key(minute="minutes, mins, min", hour="hours, hrs", second="seconds, secs, sec")
_MINUTES_IN = {"minute": 1, "hour": 60, "second": 1 / 60}
_SPANS = set(keys("duration, effort"))
_SHARES = set(keys("fraction, proportion, prop, percent, pct, coverage"))
_FACTORS = set(keys("expansion, multiplier, expand"))
_WATCHING = set(
    keys(
        "counted, count, counting, watched, watch, observed, observation, obs, sampled, sample, sampling, "
        "reviewed, review, viewed, recorded, monitored, read"
    )
)
_OF_THE_TIME = {*keys("time, hour, hr, day, period, interval, length, per, total, video, sonar"), *FILLER}
_IN_A_HEADER = re.compile(r"(?i)(?<![0-9])[1-5]?[0-9][ _-]?min(ute)?s?(?![a-z])")


def note_part_counts(naming: Naming) -> None:
    if naming.layout.name != "counts":
        return
    for column in naming.columns:
        if (
            _IN_A_HEADER.search(column.header)
            if column.field == "count"
            else not column.meaning and _falls_short(naming, column)
        ):
            naming.findings.note(
                f"Column {quoted(column.name)} says that only part of the time was counted. {NOT_EXPANDED}"
            )


def _falls_short(naming: Naming, column: Column) -> bool:
    said = set(words(column.label))
    known = {*_UNITS, *_SPANS, *_SHARES, *_WATCHING, *_OF_THE_TIME}
    if not (said & _FACTORS or said <= known) or not naming.contents.holds_numbers(column.index):
        return False
    numbers = list(filter(None, naming.contents.numbers(column.index)))
    if not numbers:
        return False
    if said & _FACTORS:
        return max(numbers) > 1
    if said & _SHARES:
        of_time = said & {*_WATCHING, "hour", "time", "period", "coverage"}
        return bool(of_time) and min(numbers) < (1 if max(numbers) <= 1 else 100)
    unit = next((_UNITS[word] for word in words(column.label) if word in _UNITS), "")
    if not (unit or said & _SPANS or ("time" in said and said & _WATCHING)):
        return False
    # With no unit, a day that adds up to 24 is taken for a whole one.
    days = _sums_by_day(naming, column)
    return any(0 < round(day * _MINUTES_IN[unit or "minute"]) < _A_DAY for day in days if unit or day != 24)


def _sums_by_day(naming: Naming, column: Column) -> list[float]:
    keyed = naming.filling("date", "year", "month", "day", "day_of_year", "site", "species", "kind", "method")
    days: dict[tuple[str, ...], float] = defaultdict(float)
    for line, number in zip(naming.contents.lines, naming.contents.numbers(column.index), strict=True):
        days[tuple(line.cells[each.index] for each in keyed)] += number or 0
    return list(days.values())
