"""Columns of counts that are not yet whole fish by the day."""

import re
from typing import Any

from weirlog.imports.cells.columns import Several
from weirlog.imports.cells.dates import readings
from weirlog.imports.cells.numbers import number_in
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import Findings, quoted, row_list
from weirlog.imports.grid import Line
from weirlog.imports.headings import Column
from weirlog.imports.layouts.layout import INCIDENTAL, Row

_OF_A_FORMULA = re.compile(r"-?[0-9]+\.[0-9]{4,}")
_NONE_SEEN = re.compile(
    r"(?i)(none|nil|nothing|no (new )?(fish|redds?|carcass(es)?))\b( (seen|observed|found))?"
)
_NOT_WATCHED = re.compile(
    r"(?i)\b(outage|not (watched|counted|surveyed)|(camera|video|weir|power) (was )?(off|out|down))\b"
)
_OF_NO_FISH = {"date", "year", "site", "reach", "comment", "status", "observer", *INCIDENTAL}


def daily_from_running(
    column: Column, totals: list[Any], rows: list[int], series: list[tuple[object, ...]], findings: Findings
) -> list[Any]:
    """Each day's rise. A total that falls has started afresh or has a slip, and only the user knows which."""
    daily, fell = list(totals), []
    latest: dict[object, int] = {}
    for position, total in enumerate(totals):
        if isinstance(total, int):
            daily[position], latest[series[position]] = total - latest.get(series[position], 0), total
            if daily[position] < 0:
                fell.append(rows[position])
                daily[position] = (
                    total if findings.answers.get("running-total") == "afresh" else daily[position]
                )
    if fell:
        findings.choose(
            f"Column {quoted(column.name)} is a running total, but falls in {row_list(fell)}.",
            "running-total",
            {"afresh": "It starts afresh there", "down": "Fish went back down"},
        )
    findings.note("The counts are running totals, so each day's was taken as its rise.")
    return daily


def whole_fish(column: Column, counts: list[Any], findings: Findings) -> list[Any]:
    """Fractions are rounded with their remainders carried on, so that the column keeps its total."""
    rounded, carried = list(counts), 0.0
    for position, count in enumerate(counts):
        if isinstance(count, float):
            whole = max(round(count + carried), min(0, round(count)))
            carried += count - whole
            rounded[position] = Several({column.field: whole, "basis": "calculated"})
            findings.note(
                "Counts with fractions were taken as calculated, and rounded so as to keep their total."
            )
    return rounded


def are_calculated(cells: set[str]) -> bool:
    """Whether a formula made some of the counts, as it does for days that an agency has filled in."""
    return any(_OF_A_FORMULA.fullmatch(cell) for cell in cells)


def count_each_row(rows: list[Row], name: str, columns: list[Column], findings: Findings) -> int:
    """Make each row one fish or redd, unless it tells of none. Gives how many there were."""
    identifying = {column.field for column in columns} & {"species", "redd_id"}
    says_what = any(column.field == "counted" for column in columns)
    blank = []
    for number, values in rows:
        said = f"{values.get('species', '')} {values.get('comment', '')}".strip()
        unnamed = bool(identifying) and identifying.isdisjoint(values)
        if _NONE_SEEN.fullmatch(values.get("species", "")) or (
            not identifying & values.keys() and _NONE_SEEN.match(said)
        ):
            values.pop("species", None)
            values[name] = 0
        elif (
            (not identifying & values.keys() and _NOT_WATCHED.search(said))
            or (unnamed and values.keys() <= _OF_NO_FISH)
            or (says_what and "counted" not in values)
        ):
            blank.append(number)
        else:
            values[name] = 1
    thing = "fish or redd" if says_what else "redd" if name == "redds" else "fish"
    findings.note(f"With no column of counts, each row was read as one {thing}.")
    if blank:
        findings.note(f"No fish or redd is named in {row_list(blank)}, so nothing was counted there.")
    return sum(values.get(name, 0) for _, values in rows)


def move_to_what_was_counted(rows: list[Row]) -> None:
    """A survey's one column of counts is read as live fish, until each row says what it is of."""
    for _, values in rows:
        if (name := values.pop("counted", "live")) != "live" and "live" in values:
            values[name] = values.get(name, 0) + values.pop("live")


def with_measured_fish(unmeasured: list[Any], lengths: list[str]) -> list[Any]:
    return [
        (count or 0) + 1 if number_in(length) and not isinstance(count, Several) else count
        for count, length in zip(unmeasured, lengths, strict=True)
    ]


def series_of(naming: Naming, lines: list[Line]) -> list[tuple[object, ...]]:
    """What each row is of: its species, place and year."""
    labels = [
        column.index for column in naming.filling("species", "site", "reach", "year", "kind", "maturity")
    ]
    days = [readings(line.cells[c.index]).values() for line in lines for c in naming.filling("date")[:1]]
    years = [next((day.year for day in found), None) for found in days]
    # A run that goes on over New Year is one run.
    by_year = any(
        b and a and b != a and any(day.month > 2 for day in found)
        for a, b, found in zip(years, years[1:], days[1:], strict=False)
    )
    return [
        (by_year and years[at], *(line.cells[index] for index in labels)) for at, line in enumerate(lines)
    ]
