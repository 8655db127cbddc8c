"""Rows that lack what every row needs are filled from above or left out, as the user says."""

from itertools import pairwise

from weirlog.imports.cells.years import given_year
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import quoted, row_list
from weirlog.imports.grid import Line
from weirlog.imports.layouts.layout import Row

_BLANKS = {"above": "Each is the same as the one above it", "skip": "Leave those rows out"}
_DATES = ("date", "day", "day_of_year")


def with_blanks_settled(
    rows: list[Row], lines: list[Line], naming: Naming, sheet_year: int | None
) -> list[Row]:
    layout, findings = naming.layout, naming.findings
    if not naming.filling(*_DATES) and "year" in layout.by_name:
        year = sheet_year or (given_year(findings) if layout.may_be_undated else None)
        for _, values in rows if year else ():
            values.setdefault("year", year)
    for name in layout.filled:
        if any(name not in values for _, values in rows):
            rows = _settled(name, rows, lines, naming)
    return rows


def _settled(name: str, rows: list[Row], lines: list[Line], naming: Naming) -> list[Row]:
    layout, findings = naming.layout, naming.findings
    undated = name == "date" and layout.may_be_undated and findings.answers.get("blank-date") not in _BLANKS

    def lacking() -> list[Row]:
        return [row for row in rows if name not in row.values and not (undated and "year" in row.values)]

    tallies = layout.sums if layout.form else ()
    blank = [number for number, values in lacking() if not tallies or not values.keys().isdisjoint(tallies)]
    if undated and (known := [number for number, values in rows if name not in values and "year" in values]):
        findings.note(f"With a year and no date, the fish of {row_list(known)} were given no day.")
    answer = None
    if blank:
        columns = naming.filling(*(_DATES if name == "date" else (name,))) or naming.filling("year")
        where = f"R{row_list(blank)[1:]}, column {quoted(columns[0].name) if columns else naming.label(name)}"
        by_year = undated and not naming.filling(*_DATES)
        fillable = layout.by_name[name].kind != "integer" and not by_year
        choices = _BLANKS if fillable else {"skip": _BLANKS["skip"]}
        answer = findings.choose(
            f"{where} is blank, and every row needs one.",
            "blank-year" if by_year else f"blank-{name}",
            choices,
        )
    for above, (_, values) in pairwise(rows) if answer == "above" else ():
        if name in above.values:
            values.setdefault(name, above.values[name])
    left_out = {row.number for row in lacking()}
    for line in lines if answer or not blank else ():
        if line.number in left_out:
            findings.skip(line.number, f"no {naming.label(name)}", line.cells)
    return [row for row in rows if row.number not in left_out]
