"""xlsx, xls and ods."""

import datetime
import io
from typing import Any

from weirlog.imports import limits
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.formats.workbook_survey import survey_package, survey_xls
from weirlog.imports.grid import Grid, filled_lines, storable_text
from weirlog.imports.typed_cells import DateCell, NumberCell

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def workbook_grids(content: bytes, findings: Findings) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        if content.startswith(_ZIP):
            survey_package(content, findings)
        else:
            survey_xls(content, findings)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return [Grid(filled_lines(_rows(workbook.get_sheet_by_name(name))), name) for name in names]
    except (ReadError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust library is not an Exception.
        raise ReadError(
            "The file is damaged, has a password, or is not a workbook. "
            "Open it in a spreadsheet and save it again as xlsx or CSV."
        ) from error


def _rows(sheet: Any) -> list[list[str]]:
    if sheet.end is None:
        return []
    limits.check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
    seen: dict[tuple[type, Any], str] = {}
    rows = sheet.to_python(skip_empty_area=False)
    for row in rows:
        for index, value in enumerate(row):
            if value != "":
                key = (type(value), value)
                row[index] = seen.get(key) or seen.setdefault(key, _cell(value))
    return rows


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return NumberCell(int(value) if float(value).is_integer() and abs(value) < 1e15 else value)
    if isinstance(value, datetime.datetime):
        nearest_second = value + datetime.timedelta(milliseconds=500)
        return DateCell(nearest_second.isoformat(" ", "seconds"))
    if isinstance(value, datetime.date):
        return DateCell(value.isoformat())
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return storable_text(str(value)).strip()
