"""Which columns give the date."""

import re

from weirlog.imports.cells.dates import is_date, is_year
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.words import key, keys, words

# Dates of something other than the count or the capture.
_OF_THE_PAPERWORK = set(
    keys(
        "entered, entry, created, modified, edited, updated, uploaded, qc, qa, aged, read, received, printed"
    )
)
_OF_THE_START = set(keys("start, started, begin, beginning, begining, set, from, deployed"))
_OF_A_DATE = {"date", "day", "when"}
_OF_A_RECAPTURE = re.compile(r"recap|recover")
_ANOTHER_DATE = "another column gives the date"


def find_dates(naming: Naming) -> None:
    if "date" not in naming.layout.by_name:
        return
    _settle_parts(naming)
    if naming.lacks("date") and not naming.filling("day", "day_of_year"):
        _find_by_values(naming)
    numbered, calendar = naming.filling("day_of_year"), naming.filling("date", "day", "month")
    if numbered and calendar:
        for column in calendar if any(column.chosen for column in numbered) else numbered:
            column.set_aside(_ANOTHER_DATE)
    for column in naming.filling("year") if naming.filling("date") else ():
        if not column.chosen and not naming.contents.share(column.index, _is_a_year):
            column.set_aside("holds no plain years")


def _is_a_year(cell: str) -> bool:
    return is_year(cell.removesuffix(".0")) or len(cell) == 2


def _settle_parts(naming: Naming) -> None:
    """A month and a day make a date only together, and "Day" or "Julian date" may hold whole dates."""
    contents = naming.contents
    for column in naming.filling("day_of_year"):
        if contents.holds_dates(column.index) and not naming.filling("date"):
            column.meaning = Meaning("date")
    dated, days, months = (naming.filling(name) for name in ("date", "day", "month"))
    if months and not days and dated and all(len(cell) <= 2 for cell in naming.table.sample(dated[0].index)):
        dated[0].meaning = Meaning("day")
    elif dated or not (days and months) or contents.holds_dates(days[0].index):
        for column in days + months:
            column.meaning = None


def holds_dates(naming: Naming, column: Column) -> bool:
    """A spreadsheet's serial numbers are dates only under a header that says so."""
    said = (
        not _OF_A_DATE.isdisjoint(words(column.label)) and naming.contents.share(column.index, is_date) > 0.5
    )
    return said or naming.contents.holds_dates(column.index)


def _find_by_values(naming: Naming) -> None:
    others = naming.filling("time", "start_date", "end_date")
    found = [
        column for column in (*naming.free(), *others) if not column.chosen and holds_dates(naming, column)
    ]
    found = [column for column in found if _OF_THE_PAPERWORK.isdisjoint(words(column.label))]
    for unlikely in (
        lambda column: _OF_A_RECAPTURE.search(key(column.label)),
        lambda column: column.field in ("start_date", "end_date"),
        # Such as sizes of 1-2 and 3-4.
        lambda column: (
            column.header
            and _OF_A_DATE.isdisjoint(words(column.label))
            and max(map(len, naming.contents.sample(column.index))) <= 5
        ),
        lambda column: "start_date" not in naming.layout.by_name and "end" in words(column.label),
        # A trap's catch belongs to the day on which it was emptied.
        lambda column: (
            "start_date" in naming.layout.by_name and _OF_THE_START.intersection(words(column.label))
        ),
    ):
        found = [column for column in found if not unlikely(column)] or found
    for column in found:
        column.meaning = Meaning("date", rank=2)
    if len({key(column.header) for column in found}) == 1:
        name = found[0].name
        naming.findings.note(f"The dates were taken from {quoted(name) if found[0].header else name}.")
