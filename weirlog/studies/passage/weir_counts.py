"""A file of weir counts as one count a day, read as the passage analysis reads it once imported."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from weirlog.imports.findings import ReadError, row_list
from weirlog.imports.layouts import Row
from weirlog.imports.layouts.forms import NO_COUNTS
from weirlog.imports.reader import Reading
from weirlog.records.definitions import Values


class DailyCounts(NamedTuple):
    """A count of None was not counted."""

    counts: dict[str, int | None]
    partial: set[str]


def daily_counts(reading: Reading, whole_file: Sequence[Row]) -> DailyCounts:
    """`reading` has the rows of one run's fish passing up, and `whole_file` the others too."""
    counts = _sums_by_day(reading)
    first, last, site = min(counts), max(counts), reading.rows[0].values.get("site")
    silent = [
        row
        for row in whole_file
        if first < row.values["date"] < last
        and row.values["date"] not in counts
        and "count" in row.values
        and row.values.get("site") == site
    ]
    if silent:
        reading.findings.note(
            f"The days of {row_list(row.number for row in silent)} have counts of other fish only, and were "
            "read as zeros. Add a row with a blank count for a day not counted."
        )
        counts |= {values["date"]: 0 for _, values in silent}
    partial = set()
    for _, values in (*reading.rows, *silent):
        if values.get("status") in NO_COUNTS and not counts[values["date"]]:
            counts[values["date"]] = None
        elif _is_short_of_a_full_count(values):
            partial.add(values["date"])
    return DailyCounts(counts, partial)


def _is_short_of_a_full_count(values: Values) -> bool:
    if values.get("basis", "counted") != "counted":  # The agency has made up for it already.
        return values.get("status") == "partial"
    leaky = values.get("fish_tight") is False or bool(values.get("outage_hours"))
    return "count" in values and (leaky or values.get("status", "counted") != "counted")


def _sums_by_day(reading: Reading) -> dict[str, int | None]:
    """A day may have several lines only where the file has a column that could tell them apart."""
    itemised = bool(reading.fields_with_values & {"kind", "basis", "maturity"})
    by_day: dict[str, list[int]] = defaultdict(list)
    first_rows: dict[str, int] = {}
    for number, values in reading.rows:
        if first_rows.setdefault(values["date"], number) != number and not itemised:
            raise ReadError(f"Row {number}, column date: {values['date']} comes twice. Give one count a day.")
        if values.get("count", 0) < 0:
            raise ReadError(
                f"Row {number}, column count: {values['count']} is negative. Give the fish that passed up."
            )
        by_day[values["date"]] += [values["count"]] if "count" in values else []
    return {date: sum(counts) if counts else None for date, counts in by_day.items()}
