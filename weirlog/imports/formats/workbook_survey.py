"""A look inside a workbook before it is opened.

The workbook library lays a sheet out in full, so one stray cell in the far corner would take gigabytes.
It also gives error cells as blanks, which must not pass unremarked.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from weirlog.imports import limits
from weirlog.imports.findings import Findings, ReadError, quoted
from weirlog.imports.words import column_letter

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]*\bt="e"')
_UNCALCULATED_CELL = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
# BIFF's BOOLERR and FORMULA records: type, length, row and column, format, then a value marked as an error.
_XLS_ERROR = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
_XLS_ERROR_CELL = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..%b\x01|\x06\x00..(...\x00)..\x02\x00%b\x00\x00\x00\xff\xff"
    % (_XLS_ERROR, _XLS_ERROR),
    re.DOTALL,
)


def survey_package(content: bytes, findings: Findings) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        limits.check_unpacked_size(sum(member.file_size for member in package.infolist()))
        for member in package.infolist():
            # Reading each member to its end also proves that its stated size is true.
            with package.open(member) as stream:
                if member.filename == "content.xml":
                    _OpenDocumentSurvey().run(stream, findings)
                else:
                    _survey_part(stream, member.filename, findings)


def survey_xls(content: bytes, findings: Findings) -> None:
    """Found by their bytes, without unpacking the file, so the sheet is not known."""
    places = (struct.unpack("<HH", cell[1] or cell[2]) for cell in _XLS_ERROR_CELL.finditer(content))
    if cells := [f"{column_letter(column)}{row + 1}" for row, column in places]:
        _note_errors("The workbook", cells, findings)


def _pieces(stream: IO[bytes]) -> Iterator[bytes]:
    """The part in pieces that end with a row, so that no cell is cut in two."""
    rest = b""
    while block := stream.read(4 * limits.MEGABYTE):
        piece, row_end, rest = (rest[-limits.MEGABYTE :] + block).rpartition(b"row>")
        yield piece + row_end
    yield rest


def _survey_part(stream: IO[bytes], name: str, findings: Findings) -> None:
    rows = columns = 0
    errors: list[bytes] = []
    for piece in _pieces(stream):
        if cells := _FILLED_CELL.findall(piece):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(_column_number, letters))
            limits.check_shape(rows, columns)
        if b't="e"' in piece:
            errors += _ERROR_CELL.findall(piece)
        if b"<f>" in piece and (formula := _UNCALCULATED_CELL.search(piece)):
            raise ReadError(
                f"Cell {formula[1].decode()} has a formula that was never calculated. "
                "Open the workbook in a spreadsheet and save it again."
            )
    if errors:
        _note_errors("Sheet " + re.sub(r"\D", "", name), [cell.decode() for cell in errors], findings)


def _note_errors(where: str, cells: list[str], findings: Findings) -> None:
    listed = ", ".join(cells[:10]) + (", …" if len(cells) > 10 else "")
    findings.note(f"{where} has spreadsheet errors, such as #REF!, read as blank: {listed}.")


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:4].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


class _OpenDocumentSurvey:
    """An ods file writes a run of equal rows or cells once, with the number of repeats."""

    def __init__(self) -> None:
        self.rows = self.columns = self.widest = 0
        self.sheet, self.row = "", 0
        self.errors: dict[str, list[str]] = {}

    def run(self, stream: IO[bytes], findings: Findings) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.ParseFile(stream)
        for sheet, cells in self.errors.items():
            _note_errors(f"Sheet {quoted(sheet)}", cells, findings)

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.rows = self.widest = 0
            self.sheet = attributes.get("table:name", "")
        elif tag == "table:table-row":
            self.row = self.rows + 1
            self.rows += int(attributes.get("table:number-rows-repeated", 1))
            self.columns = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            # As LibreOffice marks one, and as Excel does.
            if "error" in (attributes.get("calcext:value-type"), attributes.get("office:value-type")):
                self.errors.setdefault(self.sheet, []).append(f"{column_letter(self.columns)}{self.row}")
            self.columns += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self.widest = max(self.widest, self.columns)
                limits.check_shape(self.rows, self.widest)
