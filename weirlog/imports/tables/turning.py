"""A table with its dates or weeks across the top is turned, and then read like any other."""

import re
from collections.abc import Callable
from itertools import pairwise

from weirlog.imports import limits
from weirlog.imports.cells.dates import is_calendar_date, is_date, is_year
from weirlog.imports.cells.numbers import is_number
from weirlog.imports.findings import Findings, across_the_top
from weirlog.imports.grid import Grid, Line, Table
from weirlog.imports.headings import HeaderReader
from weirlog.imports.tables.choosing import chosen_lines
from weirlog.imports.words import is_total_label, words
from weirlog.records.definitions import Values

_ROWS_SEARCHED = 60
_BEFORE_A_DATE = re.compile(
    r"(?i)^(w(ee)?k\.? ?(of|ending|ended|starting|beginning)|w/[ec]|x(?=[0-9]{4}))\W*"
)


def _date_in(cell: str) -> str:
    text = _BEFORE_A_DATE.sub("", cell)
    return text if is_calendar_date(text) else ""


def _serial_days(line: Line) -> list[int]:
    """Dates that lost their format are numbers such as 45852, a day or a week apart."""
    days = {index: int(cell) for index, cell in enumerate(line.cells) if re.fullmatch("[345][0-9]{4}", cell)}
    steps = {later - earlier for earlier, later in pairwise(days.values())}
    return list(days) if len(days) > 2 and steps in ({1}, {7}) else []


def _first_of_dates(line: Line) -> int | None:
    """Where a run of dates starts that makes up most of the line."""
    dated = [index for index, cell in enumerate(line.cells) if cell and _date_in(cell)] or _serial_days(line)
    if len(dated) < 2 or len(dated) <= sum(map(bool, line.cells[dated[0] :])) / 2:
        return None
    return dated[0] if len({line.cells[index] for index in dated}) > 1 else None


def dates_across(lines: list[Line]) -> tuple[Line, int] | None:
    """The line of dates, and how many columns of labels stand before them."""
    for position, line in enumerate(lines[:_ROWS_SEARCHED]):
        if (first := _first_of_dates(line)) is None:
            if any(map(is_calendar_date, line.cells[:1])) and any(map(is_number, line.cells[1:])):
                return None
            continue
        below = [cell for other in lines[position + 1 : position + 6] for cell in other.cells[first:] if cell]
        dates = sum(map(is_date, line.filled))
        numbers = sum(map(is_number, below))
        headed = (
            position > 0
            and lines[position - 1].filled[-1][0].isalpha()
            and len(lines[position - 1].filled) > dates
        )
        return (line, first) if numbers >= max(2, len(below) / 2) and not (headed and dates < 3) else None
    return None


def weeks_across(lines: list[Line]) -> tuple[Line, int] | None:
    """Such a table has no dates, which is plainer to say once it is turned."""
    for line in lines[:_ROWS_SEARCHED]:
        label, *numbers = line.filled
        if (
            "week" in words(label)
            and len(numbers) > 2
            and all(cell.isdigit() and int(cell) < 54 for cell in numbers)
        ):
            return (line, line.cells.index(label) + 1) if numbers == sorted(set(numbers), key=int) else None
        if numbers:
            return None
    return None


def strata_across(lines: list[Line], needs_met: Callable[[list[str]], int]) -> tuple[Line, int] | None:
    """The line of strata, if the first column names more of what is needed than any row does."""
    wide = [line for line in lines[:_ROWS_SEARCHED] if len(line.filled) > 1]
    if len(wide) < 2 or len(lines) > _ROWS_SEARCHED:
        return None
    start = min(next(index for index, cell in enumerate(line.cells) if cell) for line in wide)
    down = needs_met([line.cells[start] for line in wide])
    return (wide[0], start + 1) if down > max(1, *(needs_met(line.filled) for line in wide)) else None


def turned(lines: list[Line], top: Line, start: int, reader: HeaderReader, findings: Findings) -> Table:
    """Each row becomes a column, headed by its labels. `top` is the row of dates or strata."""
    width = max(len(line.cells) for line in lines)
    for line in lines:
        line.cells.extend([""] * (width - len(line.cells)))
    titles = [
        line for line in lines if line.number < top.number and len(line.filled) < len(top.filled) / 2 + 1
    ]
    for line in titles:
        findings.skip(line.number, "above the header", line.cells)
    body = [line for line in lines if line not in titles]
    limits.check_shape(width, len(body))
    headers, labels, kept = _headers(body, top, start, reader, findings)
    dated = [_first_of_dates(line) is not None for line in kept]
    number = across_the_top(top.number)
    rows = [
        Line(
            number(index),
            [
                (of_dates and _date_in(line.cells[index])) or line.cells[index]
                for line, of_dates in zip(kept, dated, strict=True)
            ],
        )
        for index in range(start, width)
        if any(line.cells[index] for line in kept)
    ]
    header = Line(top.number, headers)
    chosen = chosen_lines(Grid([Line(number(0), headers), *rows]), findings, turned=True)[1:]
    findings.note("The table runs across the page, so it was turned: each of its rows was read as a column.")
    return Table(
        header, headers, chosen, "", titles, labels, [row for row in rows if row not in chosen], turned=True
    )


def _headers(
    body: list[Line], top: Line, start: int, reader: HeaderReader, findings: Findings
) -> tuple[list[str], dict[int, tuple[str, Values]], list[Line]]:
    fields = [found.field if (found := reader.meaning(cell)) else "" for cell in top.cells[:start]]
    places = {index: name for index, name in enumerate(fields) if name in ("site", "reach")}
    headers: list[str] = []
    labels: dict[int, tuple[str, Values]] = {}
    kept, section, above = [], "", [""] * start
    for line in body:
        own = line.cells[:start]
        if not any(line.cells[start:]):
            section = " ".join(line.filled) if reader.wording(" ".join(line.filled)).group else ""
            findings.skip(line.number, "a note", line.cells)
            continue
        kept.append(line)
        if _first_of_dates(line) is not None:
            headers.append("Date")
            continue
        # A label that is merged down several rows stands only in the first.
        first = next((index for index, cell in enumerate(own) if cell), 0)
        above = own if any(map(is_total_label, filter(None, own))) else [*above[:first], *own[first:]]
        said = [
            cell
            for at, cell in enumerate(above)
            if at not in places and (is_year(cell) or not is_number(cell))
        ]
        place = {
            name: above[at] for at, name in places.items() if above[at] and not is_total_label(above[at])
        }
        label = " ".join(filter(None, (section, *said)))
        if line is top and not (reader.meaning(label) or reader.wording(label).tally):
            label = "Stratum"
        if place:
            labels[len(headers)] = (label or "Count", place)
        headers.append(" ".join(filter(None, (*place.values(), label))) or " ".join(filter(None, above)))
    return headers, labels, kept
