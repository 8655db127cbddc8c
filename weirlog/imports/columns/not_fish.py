"""Reasons, in a column's own numbers, to be sure that they are not fish."""

from weirlog.imports.cells.dates import readings
from weirlog.imports.columns.arithmetic import follows_the_calendar
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column

FRACTIONS = "holds fractions, and fish come whole"
CALENDAR = "follows the calendar"
# Fewer rows than this show no pattern.
_ENOUGH = 6
_REPEATS = 20
_MOST_FISH_IN_A_ROW = 5_000_000


def reason_in_values(naming: Naming, column: Column) -> str:
    contents = naming.contents
    numbers = [number for number in contents.numbers(column.index) if number is not None]
    if not numbers:
        return ""
    low, high = min(numbers), max(numbers)
    if low == high == 0:
        return "holds only zeros"
    if sum(number != int(number) for number in numbers) > sum(map(bool, numbers)) / 2:
        return FRACTIONS
    if high < 0 or low > _MOST_FISH_IN_A_ROW:
        return "holds numbers that no count could be"
    if _numbers_the_days(naming, column):
        return CALENDAR
    if len(numbers) < max(_ENOUGH, len(contents.lines) / 2):
        return ""
    if low == high:
        return "the same on every row" if low != 1 or naming.filling(*naming.layout.tallies) else ""
    # A run rises and falls by far more than this.
    if low >= 0.7 * high and naming.filling(*naming.layout.tallies):
        return "varies too little to be a count of fish"
    return _belongs_to_another(naming, column)


def _numbers_the_days(naming: Naming, column: Column) -> bool:
    for date in naming.filling("date")[:1]:
        cells = naming.contents.cells(date.index)
        days = {text: readings(text) for text in set(cells)}
        for order in ("mdy", "dmy"):
            dates = {text: found[order].date() for text, found in days.items() if order in found}
            if follows_the_calendar(naming.contents.numbers(column.index), list(map(dates.get, cells))):
                return True
    return False


def _belongs_to_another(naming: Naming, column: Column) -> str:
    """A number that never varies within a day, a place or a name tells of that, and not of the row's fish."""
    contents = naming.contents
    numbers = contents.numbers(column.index)
    if sum(map(bool, numbers)) < len(numbers) / 2:
        return ""
    for other in naming.columns[:100]:
        worded = other.field in ("date", "site", "reach") or not contents.holds_numbers(other.index)
        if other is column or not worded or not contents.follows(column.index, other.index):
            continue
        if len(numbers) - contents.distinct(other.index) >= max(_REPEATS, len(numbers) / 3):
            return f"goes with {quoted(other.name)}, and not with the row's fish"
    return ""
