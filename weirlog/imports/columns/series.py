"""Columns that belong together: the parts of a total, and the occasions of a study."""

import re
from collections import Counter

from weirlog.imports.cells.dates import is_date
from weirlog.imports.cells.numbers import readings
from weirlog.imports.findings import IGNORE, Findings, ReadError, quoted
from weirlog.imports.grid import Table
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.layouts import Layout
from weirlog.imports.words import key, words

_ROWS_COMPARED = 200
_TALLY_WORDS = {"total", "sum", "times"}


def drop_sums(columns: list[Column], table: Table, layout: Layout, findings: Findings) -> None:
    """Beside its parts, a column of totals would count each fish twice."""
    measured = [column for column in columns if column.field in layout.measures]
    for column in sorted(measured, key=lambda column: -len(column.group)):
        parts = [c for c in measured if c.field == column.field and column.group.items() < c.group.items()]
        if column.chosen or not parts:
            continue
        named_total = "total" in words(column.header)
        if (named_total or len(parts) > 1) and _adds_up(column, parts, table):
            column.meaning = None
        elif named_total or all(
            part.group.keys() - column.group.keys() - {"kind", "maturity"} for part in parts
        ):
            findings.ask(
                f"Column {quoted(column.name)} looks like the sum of {quoted(parts[0].name)} and its like, "
                "but they do not add up to it. Which should be read?",
                f"map:{column.name}",
                {column.field: "This column, in their place", IGNORE: "The others, and not this one"},
            )


def _adds_up(total: Column, parts: list[Column], table: Table) -> bool:
    def number(cell: str) -> float:
        return max(readings(cell).values(), default=0)

    return all(
        number(line.cells[total.index]) == sum(number(line.cells[part.index]) for part in parts)
        for line in table.lines[:_ROWS_COMPARED]
        if readings(line.cells[total.index])
    )


def find_occasions(unmapped: list[Column], table: Table, findings: Findings) -> None:
    """Columns of 0, 1 and 2. Where some share a name, as week_1 and week_2 do, only those."""
    digits = [header for header in table.headers[1:] if header in ("0", "1", "2")]
    if len(digits) == len(table.headers) - 1 > 1 and (digits != ["1", "2"] or table.headers[0].isdigit()):
        raise ReadError("The occasions have no header. Add a first row that names them: tag, 1, 2, 3.")

    def holds_captures(column: Column) -> bool:
        if _TALLY_WORDS.intersection(words(column.header)):
            return False
        sample = table.sample(column.index)
        return sum(readings(cell).get("point") in (0, 1, 2) for cell in sample) > len(sample) / 2

    stems = {column.index: re.sub(r"\d+", "#", key(column.header)) for column in unmapped}
    counts = Counter(stems[c.index] for c in unmapped if "#" in stems[c.index] and holds_captures(c))
    stem, shared = counts.most_common(1)[0] if counts else ("", 0)
    for column in unmapped:
        if is_date(column.header) or (stems[column.index] == stem if shared > 1 else holds_captures(column)):
            column.meaning = Meaning("capture")
    guessed = [column for column in unmapped if column.meaning and not is_date(column.header)]
    if guessed and shared < 2:
        listed = ", ".join(quoted(column.name) for column in guessed)
        findings.note(f"Columns read as occasions, since they hold 0, 1 and 2: {listed} (--map).")
