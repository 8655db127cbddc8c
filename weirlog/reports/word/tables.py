"""A table block as Word tables, with its notes."""

from collections.abc import Iterator, Sequence

from weirlog.reports.blocks import Column, Table
from weirlog.reports.formats import cell_text, footnote_letters, number
from weirlog.reports.word import markup
from weirlog.reports.word.column_widths import need_of, panels
from weirlog.reports.word.styles import TABLE_STYLE

MOST_ROWS = 2000
# Up to this many rows stay on one page. A longer table keeps only its first and last few together.
_ROWS_KEPT_WHOLE = 25
_ROWS_KEPT_AT_ENDS = 3


def table_markup(table: Table) -> str:
    rows = [*table.rows[:MOST_ROWS], *([table.total] if table.total else [])]
    texts = [[cell_text(*pair) for pair in zip(row, table.columns, strict=True)] for row in rows]
    needs = [
        need_of(
            column.label,
            [row[index] for row in texts],
            wraps=column.format == "text",
            gap=_gap_before(table.columns, index),
        )
        for index, column in enumerate(table.columns)
    ]
    notes = list(_notes(table))
    continued = markup.paragraph("Table Note", markup.italic("Continued"), markup.KEEP_WITH_NEXT)
    body = continued.join(_panel(table, texts, widths, has_notes=bool(notes)) for widths in panels(needs))
    return body + "".join(notes) + markup.paragraph("Table End", "")


def _notes(table: Table) -> Iterator[str]:
    notes = list(table.notes)
    if len(table.rows) > MOST_ROWS:
        notes.append(
            f"The first {number(MOST_ROWS)} of {number(len(table.rows))} rows. The workbook has all."
        )
    for index, note in enumerate(notes):
        lead = "" if index else markup.italic("Note") + markup.run(": ")
        yield markup.paragraph("Table Note", lead + markup.run(note))
    for text, letter in footnote_letters(table).items():
        yield markup.paragraph("Table Note", markup.superscript(letter) + markup.run(f" {text}"))


def _panel(table: Table, texts: list[list[str]], widths: dict[int, int], *, has_notes: bool) -> str:
    letters = footnote_letters(table)
    labels = [markup.run(column.label) for column in table.columns]
    rows = [_row(table.columns, labels, widths, keep=True, is_header=True)]
    for index, row in enumerate(texts):
        cells = [markup.run(text) for text in row]
        if index in table.footnotes and index < MOST_ROWS:
            cells[0] += markup.superscript(letters[table.footnotes[index]])
        after = len(texts) - 1 - index
        together = len(texts) <= _ROWS_KEPT_WHOLE or min(index, after) < _ROWS_KEPT_AT_ENDS
        rows.append(_row(table.columns, cells, widths, keep=together if after else has_notes))
    look = f'w:val="{"0660" if table.total else "0620"}" w:firstRow="1" w:lastRow="{int(bool(table.total))}"'
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths.values())
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{markup.style_id(TABLE_STYLE)}"/>'
        f'<w:tblW w:w="{sum(widths.values())}" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblLook {look}/>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _row(
    columns: Sequence[Column],
    cells: list[str],
    widths: dict[int, int],
    *,
    keep: bool,
    is_header: bool = False,
) -> str:
    parts = [f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_header}</w:trPr>"]
    low = '<w:vAlign w:val="bottom"/>' * is_header
    for index, width in widths.items():
        style = "Table Text" if columns[index].is_set_left else "Table Number"
        indent = f'<w:ind w:left="{gap}"/>' if (gap := _gap_before(columns, index)) else ""
        content = markup.paragraph(style, cells[index], markup.KEEP_WITH_NEXT * keep + indent)
        parts.append(f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{low}</w:tcPr>{content}</w:tc>')
    return "".join(parts) + "</w:tr>"


def _gap_before(columns: Sequence[Column], index: int) -> int:
    """Words would otherwise run into the numbers on their left."""
    return 160 if index and columns[index].is_set_left and not columns[index - 1].is_set_left else 0
