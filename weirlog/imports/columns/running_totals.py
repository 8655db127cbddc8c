"""Counts to date, in a file that has no daily ones."""

from dataclasses import replace
from itertools import islice, pairwise

from weirlog.imports.cells.dates import DATE_ORDERS, readings
from weirlog.imports.columns.arithmetic import accumulates
from weirlog.imports.columns.naming import Naming
from weirlog.imports.columns.sums import RUNNING_TOTAL
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column
from weirlog.imports.layouts.vocabulary import RUNNING
from weirlog.imports.words import words

# No run builds for so many days without a dip.
_RISES_OF_NO_RUN = 20
# Even while a run builds, about one day in three falls. So many rises then come less than once in 20.
_RISES_UNCHECKED = 8
_RISES_BESIDE_A_TITLE = 3
_DATES_COMPARED = 400
_OF_A_DAY = frozenset(("daily", "today", "todays"))
_COUNTS = {"running": "They are totals to date: take each day's rise", "daily": "They are each day's own"}


def find_running_totals(naming: Naming) -> None:
    """A title or a note in the header may say that the counts are cumulative. Otherwise that is asked."""
    counts = [c for c in naming.filling(*naming.layout.measures) if c.meaning and not c.meaning.running]
    backward = bool(counts) and is_newest_first(naming)
    rises = {column: _rises(naming, column, newest_first=backward) for column in counts}
    titles = [cell for line in naming.table.above for cell in line.filled]
    titles += [
        c.header for c in naming.columns if not c.meaning and not naming.contents.holds_numbers(c.index)
    ]
    said = (
        any(RUNNING.intersection(words(title)) for title in titles) and min(rises.values(), default=-1) >= 0
    )
    longest = max(counts, key=rises.__getitem__, default=None)
    if not longest:
        return
    enough = _RISES_OF_NO_RUN if _seems_daily(naming, longest) else _RISES_UNCHECKED
    if rises[longest] < (_RISES_BESIDE_A_TITLE if said else enough):
        return
    answer = naming.findings.answers.get("counts-are", "running" if said else "")
    if answer not in _COUNTS:
        naming.findings.ask(f"The counts of column {quoted(longest.name)} never fall.", "counts-are", _COUNTS)
    for column in counts if answer == "running" else ():
        if column.meaning and rises[column] > 0:
            column.meaning = replace(column.meaning, running=True)


def is_newest_first(naming: Naming) -> bool:
    """Whether the dates go back in time, in each order of day and month that reads them all."""
    cells = (cell for date in naming.filling("date")[:1] for cell in naming.contents.cells(date.index))
    days = [readings(cell) for cell in islice(dict.fromkeys(cells), _DATES_COMPARED)]
    orders = [order for order in DATE_ORDERS if all(order in day and day[order].year for day in days)]
    steps = [later[at][:3] < earlier[at][:3] for at in orders for earlier, later in pairwise(days)]
    return len(steps) > 1 and all(steps)


def _seems_daily(naming: Naming, column: Column) -> bool:
    """Its header is Weirlog's own or speaks of a day, or the totals to date stand in another column."""
    numbers = naming.contents.numbers
    totals = [other for other in naming.columns if other.aside == RUNNING_TOTAL]
    return (
        column.header == column.field
        or not _OF_A_DAY.isdisjoint(words(column.label))
        or any(accumulates(numbers(c.index), numbers(column.index)) for c in totals)
    )


def _rises(naming: Naming, column: Column, *, newest_first: bool) -> int:
    """How often it rises, or -1 if it falls more often than a total that starts afresh each year would."""
    numbers = [number for number in naming.contents.numbers(column.index) if number is not None]
    if newest_first:
        numbers.reverse()
    rises = sum(later > earlier for earlier, later in pairwise(numbers))
    falls = sum(later < earlier for earlier, later in pairwise(numbers))
    afresh = sum(later < earlier / 4 for earlier, later in pairwise(numbers))
    return rises if falls == afresh <= rises / _RISES_OF_NO_RUN else -1
