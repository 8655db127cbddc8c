"""CSV, TSV, and rows pasted from a spreadsheet."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from weirlog.imports import limits
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.grid import Grid, filled_lines

# In a tie the comma loses, since it is also a decimal mark.
_SEPARATORS = "\t;|,"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_QUOTES = {"marks": "They are ditto or inch marks", "quotes": "They enclose one cell of several lines"}


def delimited_grid(text: str, findings: Findings) -> Grid:
    limits.check_lines(text)
    declared = _SEPARATOR_LINE.match(text)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared else _separator(text)
    # Weirlog's own exports are known to be well quoted.
    quotes = "quotes" if text.startswith("id,year,") else findings.answers.get("quotes", "")
    rows = _rows(text, separator, quoted=quotes != "marks")
    if '"' in text and quotes not in _QUOTES:
        rows = _unless_swallowed(rows, separator)
    # One copy of each distinct text, as most cells of a long file repeat.
    seen: dict[str, str] = {}
    trimmed = ([seen.setdefault(cell, cell) for cell in map(str.strip, cells)] for cells in rows)
    return Grid(filled_lines(trimmed), separator=separator)


def _rows(text: str, separator: str, *, quoted: bool = True) -> Iterator[list[str]]:
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=separator,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    row_count = 0
    try:
        for cells in reader:
            row_count += 1
            yield cells
    except csv.Error:
        raise ReadError(
            f"Row {row_count + 1} has a cell over the limit of {csv.field_size_limit():,} characters. "
            "Look there for a quotation mark that is never closed."
        ) from None


def _separator(text: str) -> str:
    start = text[:100_000]

    def agreeing_rows(separator: str) -> int:
        widths = Counter(len(cells) for cells in itertools.islice(_rows(start, separator), 200))
        return max((rows for width, rows in widths.items() if width > 1), default=0)

    best = max(_SEPARATORS, key=agreeing_rows)
    if agreeing_rows(best):
        return best
    filled = sum(1 for line in start.splitlines()[:200] if line.strip())
    return " " if agreeing_rows(" ") > max(1, 0.6 * filled) else ","


def _unless_swallowed(rows: Iterator[list[str]], separator: str) -> Iterator[list[str]]:
    """A stray quotation mark makes one cell of all the rows up to the next one, and their fish vanish."""
    width = 2
    for number, cells in enumerate(rows, start=1):
        width = max(width, len(cells))
        for cell in cells:
            if ("\n" in cell or "\r" in cell) and cell.count(separator) >= width - 1:
                raise ReadError(
                    f"Row {number} has a quotation mark that takes in the rows after it. "
                    "Remove it, or say what the file's quotation marks are.",
                    "quotes",
                    _QUOTES,
                )
        yield cells
