"""Write each value as what it is. Text goes in as text, so it can never be a formula, a link or a date."""

import datetime
import functools
from collections.abc import Callable, Sequence
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from weirlog.reports.blocks import Column
from weirlog.reports.charts import PALE
from weirlog.reports.formats import cell_value

ROWS_A_SHEET = 1_048_576
TEXT, ISO_DATE = "@", "yyyy-mm-dd"
# Excel has no earlier dates, and takes 1900 for a leap year.
_FIRST_DATE = datetime.date(1900, 3, 1)
_DAY_ZERO = datetime.date(1899, 12, 30)
_PATTERNS = {"text": TEXT, "date": "d mmm yyyy", "day": "d mmm yyyy", "p": '[<0.001]"<0.001";0.000'}


class Looks:
    """A workbook's cell formats, each made once."""

    def __init__(self, workbook: Workbook) -> None:
        self.of: Callable[..., Format] = functools.cache(lambda **settings: workbook.add_format(settings))
        self.title = self.of(bold=True, font_size=14)
        self.prose = self.of(text_wrap=True, valign="top")
        self.header = functools.partial(self.of, bold=True, bottom=1, bg_color=PALE, text_wrap=True)

    def of_column(self, column: Column, **others: Any) -> Format:
        digits = "#,##0" + f".{'0' * column.decimals}" * bool(column.decimals)
        pattern = _PATTERNS.get(column.format, digits + "%" * (column.format == "percent"))
        return self.of(num_format=pattern, align="left" if column.is_set_left else "right", **others)


def day_number(iso: str) -> int | None:
    try:
        date = datetime.date.fromisoformat(iso)
    except ValueError:
        return None
    return (date - _DAY_ZERO).days if date >= _FIRST_DATE else None


def write_texts(sheet: Worksheet, row: int, texts: Sequence[str], look: Format | None = None) -> None:
    for column, text in enumerate(texts):
        if text or look:
            sheet.write_string(row, column, text, look)


def write_cells(
    sheet: Worksheet, row: int, cells: Sequence[Any], columns: Sequence[Column], looks: Sequence[Format]
) -> None:
    """One row of a table block. Numbers keep all their digits, and are only shown rounded."""
    for index, (value, column, look) in enumerate(zip(map(cell_value, cells), columns, looks, strict=True)):
        if value is None or value == "":
            sheet.write_blank(row, index, None, look)
        elif column.format in ("date", "day") and (day := day_number(str(value))):
            sheet.write_number(row, index, day, look)
        elif column.is_set_left or isinstance(value, str):
            sheet.write_string(row, index, str(value), look)
        else:
            sheet.write_number(row, index, value, look)
