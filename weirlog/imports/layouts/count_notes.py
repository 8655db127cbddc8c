"""Counts that are read as written, but may not mean what they say."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise

from weirlog.imports.findings import Findings, row_list
from weirlog.imports.layouts.layout import Row
from weirlog.records.definitions import FORMS, Values

_SERIES = ("site", "reach", "species", "maturity", "kind", "basis", *FORMS["weir_count"].split_by)
_OUTAGE = re.compile(
    r"\b(weir (was |is )?(out|down|pulled|inoperable|under ?water)|washed out|not counted|no counts?)\b", re.I
)
# A run seldom builds for this many days without one dip.
_RISES_OF_A_RUNNING_TOTAL = 10


def note_doubtful_counts(rows: Sequence[Row], findings: Findings) -> None:
    _note_repeats(rows, findings)
    zeros = (row for row in rows if row.values.get("count") == 0 and "status" not in row.values)
    if missed := [number for number, values in zeros if _OUTAGE.search(values.get("comment", ""))]:
        findings.note(
            f"In {row_list(missed)}, 0 was read as no fish, though the comment tells of a missed count. "
            "Leave the count blank for a day not counted."
        )
    _note_blank_parts(rows, findings)
    _note_running_totals(rows, findings)


def _note_repeats(rows: Sequence[Row], findings: Findings) -> None:
    first_rows: dict[Hashable, Row] = {}
    again, by_others = [], []
    for row in (row for row in rows if "date" in row.values):
        first = first_rows.setdefault(_day(row.values), row)
        if first.values.get("observer") != row.values.get("observer"):
            by_others.append(row.number)
        elif first.number != row.number:
            again.append(row.number)
    if again:
        findings.note(f"The day, place and kind of fish in {row_list(again)} are those of an earlier row.")
    if by_others:
        findings.note(
            f"In {row_list(by_others)}, another observer counts the same reach on the same day. Each is "
            "kept as a survey of its own, and an estimate averages them. "
            "A sum of the rows has those fish twice."
        )


def _note_blank_parts(rows: Sequence[Row], findings: Findings) -> None:
    parts = [row for row in rows if "method" in row.values]
    counted = {number for number, values in parts if "count" in values}
    if blank := [number for number, values in parts if "count" not in values and number in counted]:
        findings.note(
            f"In {row_list(blank)}, one part of the count is blank, and the day has only the others' fish. "
            "If that part was missed, give the day the status partial."
        )


def _series(values: Values) -> Hashable:
    return tuple(map(values.get, _SERIES))


def _day(values: Values) -> Hashable:
    return _series(values), values["date"]


def _note_running_totals(rows: Sequence[Row], findings: Findings) -> None:
    runs = defaultdict(list)
    for _, values in rows:
        if "count" in values and "date" in values:
            runs[values["date"][:4], _series(values)].append((values["date"], values["count"]))
    for (year, _), days in runs.items():
        steps = [later - earlier for (_, earlier), (_, later) in pairwise(sorted(days))]
        if sum(step > 0 for step in steps) >= _RISES_OF_A_RUNNING_TOTAL and min(steps) >= 0:
            findings.note(
                f"The counts of {year} never fall, as in a running total. They were read as daily counts."
            )
