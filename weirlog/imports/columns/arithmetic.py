"""How columns of numbers follow from one another: sums, differences, running totals and the calendar."""

import datetime
from collections.abc import Sequence
from itertools import pairwise

from weirlog.imports.columns.contents import Numbers

_ROUNDING = 0.011


def added(columns: Sequence[Numbers]) -> Numbers:
    return [sum(filter(None, row)) for row in zip(*columns, strict=True)]


def adds_up(total: Numbers, parts: Sequence[Numbers]) -> bool:
    """On each row that has a total, and some row has one."""
    rows = zip(total, *parts, strict=True)
    return any(total) and all(
        row[0] is None or abs(row[0] - sum(filter(None, row[1:]))) < _ROUNDING for row in rows
    )


def misfits(total: Numbers, parts: Sequence[Numbers]) -> list[int]:
    """The positions at which the parts do not make the total."""
    pairs = enumerate(zip(total, added(parts), strict=True))
    return [
        at for at, (stated, found) in pairs if stated is not None and abs(stated - (found or 0)) >= _ROUNDING
    ]


def negated(column: Numbers) -> Numbers:
    return [number and -number for number in column]


def within(part: Numbers, whole: Numbers) -> bool:
    return all((one or 0) <= (other or 0) for one, other in zip(part, whole, strict=True))


def never_together(one: Numbers, other: Numbers) -> bool:
    return not any(first and second for first, second in zip(one, other, strict=True))


def never_falls(column: Numbers) -> bool:
    numbers = [number for number in column if number is not None]
    return all(earlier <= later for earlier, later in pairwise(numbers))


def seldom_falls(column: Numbers) -> bool:
    numbers = [number for number in column if number is not None]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return sum(step > 0 for step in steps) >= 2 * sum(step < 0 for step in steps)


def runs_on(running: Numbers, daily: Numbers) -> bool:
    """Whether one is the running total of the other. It may start afresh, and have a slip or two."""
    steps = carried = wrong = 0
    before: float | None = None
    since: float = 0
    for total, count in zip(running, daily, strict=True):
        since += count or 0
        if total is None:
            continue
        if before is not None:
            follows = abs(total - before - since) < _ROUNDING
            steps += 1
            carried += bool(follows and before and since)
            wrong += not follows and total != since
            if wrong > 5 + steps / 10:
                return False
        before, since = total, 0
    return carried > 0 and wrong <= carried / 5


def is_brought_forward(opening: Numbers, closing: Numbers) -> bool:
    """Whether each row starts from the total at which the row above ended."""
    return opening[1:] == closing[:-1] and len(set(opening)) > 3 and never_falls(opening)


def accumulates(running: Numbers, daily: Numbers) -> bool:
    """As `runs_on`, though it may be brought forward from the day before, and the newest row may be first."""
    if seldom_falls(running) and runs_on(running, daily):
        return True
    ways = ((running[1:], daily[:-1]), (running[::-1], daily[::-1]), (running[-2::-1], daily[:0:-1]))
    return len(set(running)) > 3 and any(seldom_falls(sums) and runs_on(sums, days) for sums, days in ways)


def follows_the_calendar(column: Numbers, days: Sequence[datetime.date | None]) -> bool:
    """Whether it numbers the days, weeks, months or years, from whatever start."""
    pairs = [(day, number) for day, number in zip(days, column, strict=True) if day and number is not None]
    if len({number for _, number in pairs}) < 2 or len(pairs) < 4:
        return False
    ways = [
        lambda day: day.toordinal(),
        lambda day: day.day,
        lambda day: day.month,
        *(lambda day, start=start: (day.toordinal() + start) // 7 for start in range(7)),
    ]
    for way in ways:
        offsets: dict[int, float] = {}
        if all(offsets.setdefault(day.year, number - way(day)) == number - way(day) for day, number in pairs):
            return len(pairs) > 2 * len(offsets)
    return False
