"""The part of the user's own grid that is on the page, with a list above each column to say what it is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlencode

from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from weirlog.imports.description import ColumnView, TableView
from weirlog.imports.findings import quoted
from weirlog.imports.page.boxes import Box

COLUMNS_A_PAGE = 40
_LONGEST_CELL = 60


class Heading(NamedTuple):
    """`fields` and `splits` are the box's choices: a field alone, and a count of one sort of fish."""

    column: ColumnView
    box: Box
    fields: dict[str, str]
    splits: dict[str, str]


class ShownRow(NamedTuple):
    number: str
    cells: SafeString
    unread: str


class Pill(NamedTuple):
    label: str
    query: str
    is_current: bool


@dataclass(frozen=True)
class Grid:
    table: TableView
    headings: list[Heading]
    rows: list[ShownRow]
    sheets: list[Pill]
    spans: list[Pill]


def grid_of(tables: Sequence[TableView], query: Mapping[str, object]) -> Grid:
    """One table and a few dozen of its columns at a time, so that the page's size is not the file's."""
    sheet = _place(query.get("table"), len(tables))
    table = tables[sheet]
    starts = range(0, len(table.columns), COLUMNS_A_PAGE)
    span = _place(query.get("columns"), len(starts))
    shown = slice(span * COLUMNS_A_PAGE, (span + 1) * COLUMNS_A_PAGE)
    columns = table.columns[shown]
    sheets = [
        Pill(each.sheet or f"Table {place + 1}", urlencode({"table": place}), place == sheet)
        for place, each in enumerate(tables)
    ]
    spans = [
        Pill(
            f"{start + 1}–{min(start + COLUMNS_A_PAGE, len(table.columns))}",
            urlencode({"table": sheet, "columns": place}),
            place == span,
        )
        for place, start in enumerate(starts)
    ]
    of_sheet = f" of {quoted(table.sheet)}"
    rows = [
        ShownRow(row.number.removesuffix(of_sheet), _cells(columns, row.cells[shown]), row.unread)
        for row in table.rows
    ]
    return Grid(
        table, list(map(_heading, columns)), rows, sheets if sheets[1:] else [], spans if spans[1:] else []
    )


def _place(asked: object, length: int) -> int:
    return next((place for place in range(length) if str(place) == asked), 0)


def _heading(column: ColumnView) -> Heading:
    splits = {answer: label for answer, label in column.choices.items() if "," in answer}
    fields = {answer: label for answer, label in column.choices.items() if answer not in splits}
    return Heading(column, Box(column.name, column.key, column.answer), fields, splits)


def _cells(columns: Sequence[ColumnView], cells: Sequence[str]) -> SafeString:
    """Made here, as a template takes several times as long over two thousand cells."""
    parts = (
        (
            "aside" if column.aside else "used",
            f"{cell[:_LONGEST_CELL]}…" if len(cell) > _LONGEST_CELL else cell,
        )
        for column, cell in zip(columns, cells, strict=True)
    )
    return format_html_join("", '<td class="{}">{}</td>', parts)
