"""CSV, TSV, and rows pasted from a spreadsheet."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.grid import Grid, Line, filled_lines

# In a tie the comma loses, since it is also a decimal mark.
_SEPARATORS = "\t;|,"
_SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_QUOTES = {"marks": "They are ditto or inch marks", "quotes": "They enclose one cell of several lines"}


def delimited_grid(text: str, findings: Findings) -> Grid:
    declared = _SEPARATOR_LINE.match(text)
    if declared:
        text = text[declared.end() :]
    separator = declared[1] if declared else _separator(text)
    if findings.answers.get("quotes") == "marks":
        return Grid(filled_lines(_rows(text, separator, quoted=False)), separator=separator)
    lines = filled_lines(_rows(text, separator))
    if '"' in text and not text.startswith("id,year,") and findings.answers.get("quotes") != "quotes":
        _refuse_swallowed_rows(lines, separator)
    return Grid(lines, separator=separator)


def _rows(text: str, separator: str, *, quoted: bool = True) -> Iterator[list[str]]:
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=separator,
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )
    # One copy of each distinct text, as most cells of a long file repeat.
    seen: dict[str, str] = {}
    row_count = 0
    try:
        for cells in reader:
            row_count += 1
            yield [seen.setdefault(cell, cell) for cell in map(str.strip, cells)]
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
    return " " if agreeing_rows(" ") > max(1, 0.8 * filled) else ","


def _refuse_swallowed_rows(lines: list[Line], separator: str) -> None:
    """A stray quotation mark makes one cell of all the rows up to the next one, and their fish vanish."""
    width = max((len(line.cells) for line in lines[:200]), default=0)
    for line in lines:
        for index, cell in enumerate(line.cells):
            if "\n" not in cell and "\r" not in cell:
                continue
            if cell.count(separator) >= max(width - 1, 1) or (index == len(line.cells) - 1 < width - 1):
                raise ReadError(
                    f"Row {line.number} has a quotation mark that takes in the rows after it. "
                    "Remove it, or say what the file's quotation marks are.",
                    "quotes",
                    _QUOTES,
                )
