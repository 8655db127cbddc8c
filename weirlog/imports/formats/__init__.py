"""From a file's bytes to its sheets. The content tells the format, since names often lie."""

import re

from weirlog.imports import limits
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.formats.delimited import delimited_grid
from weirlog.imports.formats.encodings import decode
from weirlog.imports.formats.json_table import json_grid
from weirlog.imports.formats.mark import is_mark_file, mark_grid
from weirlog.imports.formats.workbook import is_workbook, workbook_grids
from weirlog.imports.grid import Grid

_CODE_FENCE = re.compile(r"^```\w*[ \t]*(?=\r?$)", re.MULTILINE)
_SAVE_AS = "Open it in a spreadsheet and save it as CSV or xlsx."
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "gzipped",
}


def open_grids(name: str, content: bytes, findings: Findings) -> list[Grid]:
    limits.check_file_size(len(content))
    for signature, kind in _OTHER_FORMATS.items():
        if content.startswith(signature):
            raise ReadError(f"The file is {kind}, not a table. Give the table itself, as CSV or a workbook.")
    grids = (
        workbook_grids(content, findings) if is_workbook(content) else [_text_grid(name, content, findings)]
    )
    if not any(grid.lines for grid in grids):
        raise ReadError("The file is empty. Save or export it again.")
    return [grid for grid in grids if grid.lines]


def _text_grid(name: str, content: bytes, findings: Findings) -> Grid:
    text = decode(content, findings)
    if text.startswith("```"):
        text = _CODE_FENCE.sub("", text)
    start = text[:2000].lstrip()
    if re.match(r"<(\?xml|!doctype|html|table)", start, re.IGNORECASE):
        raise ReadError(f"The file is a web page or XML, whatever its name says. {_SAVE_AS}")
    if re.match(r'\{\s*"|\[\s*[\[{]', start):
        return json_grid(text)
    if is_mark_file(name, start):
        return mark_grid(text, findings)
    return delimited_grid(text, findings)
