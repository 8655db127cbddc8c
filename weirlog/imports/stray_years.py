"""A row whose year breaks the run: most likely a slip of the pen."""

import datetime
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

_LONGEST_STEP = datetime.timedelta(days=45)
# A file with more of them is simply not in date order.
_MOST_STRAYS = 10


class Stray(NamedTuple):
    """`fitting` is the date in the year of the rows round it."""

    number: int
    date: datetime.date
    fitting: datetime.date


def stray_years(dated: Sequence[tuple[int, datetime.date]]) -> list[Stray]:
    """`dated` has each row's number and date, in the file's order."""
    days = [(date, [number for number, _ in rows]) for date, rows in groupby(dated, lambda row: row[1])]
    found = {
        Stray(number, date, fitting)
        for (before, _), (date, numbers), (after, _) in zip(days, days[1:], days[2:], strict=False)
        if not before.year == date.year == after.year
        and (fitting := _between(date, *sorted((before, after))))
        for number in numbers
    }
    found = found or _alone_in_its_year(set(dated))
    return sorted(found) if len({stray.date for stray in found}) <= _MOST_STRAYS else []


def _in_year(date: datetime.date, year: int) -> datetime.date:
    return date.replace(year=year, day=min(date.day, 28) if date.month == 2 else date.day)


def _between(date: datetime.date, first: datetime.date, last: datetime.date) -> datetime.date | None:
    if first <= date <= last or (first.year != last.year and last - first > _LONGEST_STEP):
        return None
    return next(
        (day for year in (first.year, last.year) if first <= (day := _in_year(date, year)) <= last), None
    )


def _alone_in_its_year(dated: set[tuple[int, datetime.date]]) -> set[Stray]:
    """One row, far from a run into which it would fit. It may have been sorted to one end."""
    years = Counter(date.year for _, date in dated)
    if len(years) != 2 or min(years.values()) > 1:
        return set()
    (usual, _), _ = years.most_common()
    run = {date for _, date in dated if date.year == usual}
    number, date = next(row for row in dated if row[1].year != usual)
    first, last, fitting = min(run) - _LONGEST_STEP, max(run) + _LONGEST_STEP, _in_year(date, usual)
    return (
        {Stray(number, date, fitting)}
        if len(run) > 2 and first <= fitting <= last and not first <= date <= last
        else set()
    )
