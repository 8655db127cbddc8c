"""A file's cells as text, before anything is known of what they mean."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from weirlog.imports import limits
from weirlog.imports.words import column_letter, key

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\ufeff\u200b]")


class Line(NamedTuple):
    """A row that is not blank, numbered as a spreadsheet shows it."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Grid:
    """One sheet. `separator` is empty unless it came from delimited text."""

    lines: list[Line]
    name: str = ""
    separator: str = ""


@dataclass(frozen=True)
class Table:
    """Every row of `lines` is as wide as `headers`, and so are those that the user has `left_out`.

    In a `turned` table, `labels` has for a column the place that its header names, and the rest of it.
    """

    header_line: Line
    headers: list[str]
    lines: list[Line]
    separator: str
    above: list[Line]
    labels: dict[int, tuple[str, dict[str, Any]]] = field(default_factory=dict)
    left_out: list[Line] = field(default_factory=list)
    turned: bool = False

    @cached_property
    def names(self) -> list[str]:
        """A distinct name for each column: its header, or its letter where that is blank or repeated."""
        repeats = Counter(map(key, self.headers))
        return [
            " ".join(header.split())
            if key(header) and repeats[key(header)] == 1
            else f"{header} (column {column_letter(index)})"
            if header
            else f"column {column_letter(index)}"
            for index, header in enumerate(self.headers)
        ]

    def sample(self, index: int, size: int = 200) -> list[str]:
        found = []
        for line in self.lines:
            if line.cells[index]:
                found.append(line.cells[index])
                if len(found) == size:
                    break
        return found


def filled_lines(rows: Iterable[list[str]]) -> list[Line]:
    """Number the rows and drop the blank ones, refusing as soon as a limit is passed."""
    lines: list[Line] = []
    width = 0
    for number, cells in enumerate(rows, start=1):
        if not any(cells):
            continue
        if len(cells) > limits.COLUMNS:
            cells = cells[: max(index for index, cell in enumerate(cells) if cell) + 1]
        lines.append(Line(number, cells))
        if len(cells) > width or len(lines) % 1000 == 1:
            width = max(width, len(cells))
            limits.check_shape(len(lines), width)
    limits.check_shape(len(lines), width)
    return lines


def storable_text(text: str) -> str:
    return _UNSTORABLE.sub("", text)


def visible_text(text: str) -> str:
    """Without the marks that editors and terminals leave behind, and with accents in one form."""
    visible = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()
    return text if visible == text else visible
