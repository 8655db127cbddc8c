"""The columns that are the occasions of a study."""

import re
from collections import Counter

from weirlog.imports.cells.dates import is_date
from weirlog.imports.cells.numbers import readings
from weirlog.imports.findings import Findings, ReadError, Remedy, quoted
from weirlog.imports.grid import Table
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.words import key, words

_TALLY_WORDS = {"total", "sum", "times"}


def find_occasions(unmapped: list[Column], table: Table, findings: Findings) -> None:
    """Columns of 0, 1 and 2. Where some share a name, as week_1 and week_2 do, only those."""
    digits = [header for header in table.headers[1:] if header in ("0", "1", "2")]
    if len(digits) == len(table.headers) - 1 > 1 and (digits != ["1", "2"] or table.headers[0].isdigit()):
        raise ReadError(
            "The occasions have no header. Add a first row that names them: tag, 1, 2, 3.",
            offers=[Remedy("Read it with no header", {"header": "none"})],
        )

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
