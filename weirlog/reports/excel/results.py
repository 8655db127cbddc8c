"""The sheets that hold results: a summary, and one for each of the report's tables and figures."""

import io
import math
import re
from collections.abc import Sequence

from xlsxwriter.worksheet import Worksheet

from weirlog.reports.blocks import Cell, Chart, Column, Table
from weirlog.reports.draft import Label, Report
from weirlog.reports.excel.cells import Looks, write_cells
from weirlog.reports.formats import cell_text, footnote_letters
from weirlog.reports.pictures import SCREEN_DPI, picture_of

_ROW_POINTS = 15
_NARROWEST, _WIDEST = 11, 60
# Captions run across at least this many characters, so that a narrow table does not make them tall.
_CAPTION_WIDTH = 90


def write_summary(sheet: Worksheet, report: Report, looks: Looks) -> None:
    labels = ("Estimate", "SE", "95% lower", "95% upper")
    columns = [Column("Analysis", "text"), Column("Quantity", "text"), *map(Column, labels)]
    widths = [30, 32, *[12] * len(labels)]
    _set_widths(sheet, widths)
    sheet.write_string(0, 0, report.title, looks.title)
    row = 1
    for text in (report.stamp, *report.notices, report.abstract):
        row += _across(sheet, row, text, widths, looks)
    _header(sheet, row + 1, columns, looks)
    for index, (name, headline) in enumerate(report.headlines.items(), start=row + 2):
        figures = [headline.estimate, headline.se, headline.lower, headline.upper]
        shown = [looks.of_column(Column(c.label, c.format, headline.decimals)) for c in columns]
        write_cells(sheet, index, [name, headline.label, *figures], columns, shown)


def write_table(sheet: Worksheet, label: Label, table: Table, looks: Looks) -> None:
    columns, rows = list(table.columns), [*table.rows, *([table.total] if table.total else [])]
    letters = footnote_letters(table)
    if letters:
        # A letter beside a number or a date would turn it into text.
        columns.append(Column("Footnote", "text"))
        rows = [[*row, letters.get(table.footnotes.get(index, ""))] for index, row in enumerate(rows)]
    widths = [_width(column, [row[index] for row in rows[:1000]]) for index, column in enumerate(columns)]
    _set_widths(sheet, widths)
    _across(sheet, 0, label.full_caption, widths, looks)
    _header(sheet, 1, columns, looks)
    sheet.freeze_panes(2, 0)
    sheet.repeat_rows(1)
    plain = [looks.of_column(column) for column in columns]
    ruled = [looks.of_column(column, top=1, bold=True) for column in columns]
    for index, cells in enumerate(rows):
        write_cells(sheet, index + 2, cells, columns, plain if index < len(table.rows) else ruled)
    notes = [*(f"Note: {note}" for note in table.notes), *(f"{a}: {text}" for text, a in letters.items())]
    for row, note in enumerate(notes, start=len(rows) + 3):
        _across(sheet, row, note, widths, looks)


def write_figure(sheet: Worksheet, label: Label, chart: Chart, looks: Looks) -> None:
    """The numbers that are drawn, with the picture beside them."""
    names = chart.field_names
    rows = [[_plain(row.get(name)) for name in names] for row in chart.rows]
    columns = [_column_of(name, [row[index] for row in rows]) for index, name in enumerate(names)]
    write_table(sheet, label, Table(chart.key, chart.title, columns, rows), looks)
    picture = picture_of(chart, dpi=SCREEN_DPI)
    placing = {"image_data": io.BytesIO(picture.png), "description": chart.title, "object_position": 3}
    sheet.insert_image(2, len(columns) + 1, f"{chart.key}.png", placing)


def _plain(value: object) -> Cell:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return value if value is None or isinstance(value, int | float) else str(value)


def _column_of(name: str, values: Sequence[Cell]) -> Column:
    label, known = name.replace("_", " ").capitalize(), [value for value in values if value is not None]
    numbers = [value for value in known if isinstance(value, int | float)]
    if len(numbers) == len(known):
        whole = all(number == round(number) for number in numbers)
        return Column(label, "text" if name == "year" else "number", 0 if whole else 3)
    return Column(label, "date" if all(re.fullmatch(r"\d{4}-\d\d-\d\d", str(v)) for v in known) else "text")


def _width(column: Column, cells: Sequence[Cell]) -> int:
    texts = [*column.label.split(), *(cell_text(cell, column) for cell in cells)]
    return min(max(_NARROWEST, *map(len, texts), 0) + 2, _WIDEST)


def _set_widths(sheet: Worksheet, widths: Sequence[int]) -> None:
    for index, width in enumerate(widths):
        sheet.set_column(index, index, width)


def _header(sheet: Worksheet, row: int, columns: Sequence[Column], looks: Looks) -> None:
    for index, column in enumerate(columns):
        look = looks.header(align="left" if column.is_set_left else "right")
        sheet.write_string(row, index, column.label, look)


def _across(sheet: Worksheet, row: int, text: str, widths: Sequence[int], looks: Looks) -> int:
    """Wrapped text over the table's width. Returns the rows taken."""
    if not text:
        return 0
    spanned = [*widths]
    while sum(spanned) < _CAPTION_WIDTH or len(spanned) < 2:
        spanned.append(9)
    # Excel does not fit the height of a merged cell by itself.
    lines = sum(math.ceil((len(line) + 5) / sum(spanned)) for line in text.splitlines())
    sheet.set_row(row, min(lines * _ROW_POINTS + 4, 409))
    sheet.merge_range(row, 0, row, len(spanned) - 1, "", looks.prose)
    sheet.write_string(row, 0, text, looks.prose)
    return 1
