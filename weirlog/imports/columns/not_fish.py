"""Reasons, in a column's own numbers, to be sure that they are not fish."""

import re
from statistics import median

from weirlog.imports.cells.dates import readings
from weirlog.imports.columns.arithmetic import follows_the_calendar, never_falls
from weirlog.imports.columns.naming import Naming, rows_repeat, tells_of_one_fish
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column
from weirlog.imports.layouts.vocabulary import SELDOM_FISH
from weirlog.imports.words import words

FRACTIONS = "holds fractions, and fish come whole"
CALENDAR = "follows the calendar"
# Fewer rows than this show no pattern.
_ENOUGH = 6
_REPEATS = 20
_A_SCHOOL = 20
_MOST_FISH_IN_A_ROW = 5_000_000
_SCALE = re.compile(r"(?<![\d.])([01]) ?(?:-|–|to) ?([2-9]|10)[)\]]?$")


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
    scale = None if naming.wording(column).of_fish else _SCALE.search(column.label)
    if scale and int(scale[1]) <= low and high <= int(scale[2]):
        return "a rating, on the scale that its header gives"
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


def looks_like_counts(naming: Naming, column: Column) -> bool:
    """Whether its numbers outweigh a header that seldom stands over fish, such as "Fall run" or "Site 2".

    Where a day has many rows, such columns abound and tell of the row, so only a lone count is looked for.
    """
    contents, wording = naming.contents, naming.wording(column)
    counted = bool(naming.filling(*naming.layout.measures))
    if counted and rows_repeat(naming) and "species" not in wording.group:
        return False
    numbers = [number for number in contents.numbers(column.index) if number is not None]
    if not (numbers and contents.holds_numbers(column.index)) or tells_of_one_fish(column):
        return False
    if contents.counts_up(column.index)[0] >= 0.6 or reason_in_values(naming, column):
        return False
    if "species" in wording.group:
        return True
    if rows_repeat(naming):
        return naming.layout.measures == ("count",) and median(numbers) <= _A_SCHOOL
    beside_night = wording.rest == ["day"] and any("night" in words(other.label) for other in naming.columns)
    bare = all(word in SELDOM_FISH for word in wording.rest) and not beside_night
    varied = max(numbers) >= 3 * max(min(numbers), 1) and len(set(numbers)) >= min(len(numbers) / 2, _ENOUGH)
    return (
        varied
        and not (bare and (counted or "redds" in naming.layout.measures))
        and not (len(numbers) >= _ENOUGH and never_falls(list(numbers)))
    )
