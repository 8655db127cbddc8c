"""A look inside a zipped workbook before it is opened.

The workbook library lays a sheet out in full, so one stray cell in the far corner would take gigabytes.
It also gives error cells as blanks, which must not pass unremarked.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from weirlog.imports import limits
from weirlog.imports.findings import Findings, ReadError

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]*\bt="e"')
_UNCALCULATED_CELL = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def survey_package(content: bytes, findings: Findings) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        limits.check_unpacked_size(sum(member.file_size for member in package.infolist()))
        for member in package.infolist():
            # Reading each member to its end also proves that its stated size is true.
            with package.open(member) as stream:
                if member.filename == "content.xml":
                    _OpenDocumentExtent().measure(stream)
                else:
                    _survey_part(stream, member.filename, findings)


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
        sheet = re.sub(r"\D", "", name)
        cell_names = b", ".join(errors[:10]).decode() + (", …" if len(errors) > 10 else "")
        findings.note(f"Sheet {sheet} has spreadsheet errors, such as #REF!, read as blank: {cell_names}.")


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:4].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


class _OpenDocumentExtent:
    """An ods file writes a run of equal rows or cells once, with the number of repeats."""

    def __init__(self) -> None:
        self.rows = self.columns = self.widest = 0

    def measure(self, stream: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.ParseFile(stream)

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.rows = self.widest = 0
        elif tag == "table:table-row":
            self.rows += int(attributes.get("table:number-rows-repeated", 1))
            self.columns = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.columns += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self.widest = max(self.widest, self.columns)
                limits.check_shape(self.rows, self.widest)
