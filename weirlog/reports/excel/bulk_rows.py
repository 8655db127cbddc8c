"""Add rows of records to a finished workbook, as XML.

XlsxWriter makes the sheets, with their headers and column formats. Its own way with cells is several times
too slow for 100,000 fish.
"""

import datetime
import functools
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Any
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from weirlog.records.definitions import Field
from weirlog.reports.excel.cells import day_number

# Excel spells a control character as _x000D_, and so must escape the underscore of text that looks like that.
_TO_SPELL_OUT = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_END_OF_ROWS = "</sheetData>"
_ROWS_A_WRITE = 500


@dataclass(frozen=True)
class Rows:
    fields: Sequence[Field]
    count: int
    cells: Iterable[Sequence[Any]]


def copy_with_rows(workbook: IO[bytes], additions: Mapping[int, Rows], stream: IO[bytes]) -> None:
    """`additions` go under the header of the sheets with these indexes."""
    by_path = {f"xl/worksheets/sheet{index + 1}.xml": rows for index, rows in additions.items()}
    with (
        zipfile.ZipFile(workbook) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for path in source.namelist():
            if path not in by_path:
                target.writestr(path, source.read(path))
                continue
            with target.open(path, "w") as sheet:
                for piece in _filled(source.read(path).decode(), by_path[path]):
                    sheet.write(piece.encode())


def _filled(sheet: str, rows: Rows) -> Iterator[str]:
    letters = [xl_col_to_name(index) for index in range(len(rows.fields))]
    styles = {
        index: style
        for first, last, style in re.findall(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"', sheet)
        for index in range(int(first) - 1, int(last))
    }
    writers = [_cell_writer(field, styles.get(index, "0")) for index, field in enumerate(rows.fields)]
    before, _, after = sheet.partition(_END_OF_ROWS)
    yield re.sub(
        '<dimension ref=".*?"', f'<dimension ref="A1:{letters[-1]}{rows.count + 1}"', before, count=1
    )
    lines = []
    for number, cells in enumerate(rows.cells, start=2):
        row = str(number)
        filled = [
            f'<c r="{letter}{row}{write(value)}'
            for letter, write, value in zip(letters, writers, cells, strict=True)
            if value is not None
        ]
        lines.append(f'<row r="{row}">{"".join(filled)}</row>')
        if len(lines) == _ROWS_A_WRITE:
            yield "".join(lines)
            lines.clear()
    yield "".join([*lines, _END_OF_ROWS, after])


def _cell_writer(field: Field, style: str) -> Callable[[Any], str]:
    """Gives what follows a cell's address. Most values recur down a column, so they are remembered."""
    content = _CONTENTS.get(field.kind, _text)

    @functools.lru_cache(maxsize=2048)
    def write(value: Any) -> str:
        return f'" s="{style}"{content(value)}</c>'

    return (lambda codes: write(";".join(codes))) if field.kind == "codes" else write


def _text(text: str) -> str:
    spelt = _TO_SPELL_OUT.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(spelt)}</t></is>'


def _number(number: float) -> str:
    return f"><v>{number!r}</v>"


def _date(iso: str) -> str:
    day = day_number(iso)
    return _text(iso) if day is None else _number(day)


def _time(text: str) -> str:
    time = datetime.time.fromisoformat(text)
    return _number((time.hour * 3600 + time.minute * 60 + time.second) / 86_400)


_CONTENTS: dict[str, Callable[[Any], str]] = {
    "integer": _number,
    "decimal": _number,
    "boolean": lambda value: f' t="b"><v>{int(value)}</v>',
    "date": _date,
    "time": _time,
}
