"""A file's cells as text, before anything is known of what they mean."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from weirlog.imports import limits

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\ufeff\u200b]")


class NumberCell(str):
    """A cell that the file itself marks as a number, so its point is a decimal point."""

    __slots__ = ()


class DateCell(str):
    """A cell that a workbook marks as a date, in ISO form."""

    __slots__ = ()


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


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
