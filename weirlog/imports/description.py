"""A reading in the user's own terms, for the page: their grid, the balance, and the fish by day."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.spellings import BOOLEANS
from weirlog.imports.clean_rows import labelled
from weirlog.imports.findings import IGNORE, Question
from weirlog.imports.headings import BLOCK, Column
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.reading import Balance, Reading, TableReading
from weirlog.imports.words import key
from weirlog.records.definitions import Values

# What a column of counts may be said to be of, beside the species.
_SPLITS = ("kind", "basis", "sex", "origin", "adipose_clipped")


@dataclass(frozen=True)
class ColumnView:
    """One of `read_as` and `aside` is filled. To change it, store one of `choices` under `key`."""

    name: str
    read_as: str
    aside: str
    key: str
    answer: str
    choices: dict[str, str]


class GridRow(NamedTuple):
    """`cells` go with the table's columns. `unread` is why the row was left out, if it was."""

    number: str
    cells: list[str]
    unread: str


@dataclass(frozen=True)
class TableView:
    """A `turned` table had its dates across the top, and is shown with a row for each."""

    sheet: str
    columns: list[ColumnView]
    rows: list[GridRow]
    row_count: int
    turned: bool


class DayCount(NamedTuple):
    """`date` is an ISO date, or only the year of fish that have none."""

    date: str
    series: str
    fish: int


@dataclass(frozen=True)
class Description:
    """While a question is open, there are no balances and no days."""

    tables: list[TableView]
    balances: list[Balance]
    days: list[DayCount]
    questions: list[Question]


def describe(reading: Reading, codebook: Codebook) -> Description:
    """Call it before the rows are planned for storing, which uses them up."""
    settled = not reading.findings.questions
    return Description(
        [_table_view(table, reading, codebook) for table in reading.tables],
        reading.balances if settled else [],
        _days(reading, codebook) if settled else [],
        list(reading.findings.questions),
    )


def _table_view(table: TableReading, reading: Reading, codebook: Codebook) -> TableView:
    unread = {row.number: row.reason for row in reading.findings.unread}
    rows = [
        GridRow(str(number), [str(cells[c.index]) for c in table.columns], unread.get(number, ""))
        for number, cells in table.first_lines
    ]
    columns = [_column_view(column, reading.layout, codebook) for column in table.columns]
    return TableView(table.sheet, columns, rows, table.row_count, table.turned)


def _column_view(column: Column, layout: Layout, codebook: Codebook) -> ColumnView:
    def label(name: str, group: Values) -> str:
        of = (_group_label(layout, part, value, codebook) for part, value in group.items() if part != BLOCK)
        return ", ".join([layout.by_name[name].label, *of])

    choices = {IGNORE: "Not used"} | {item.name: item.label for item in layout.fields}
    read_as, answer = "", IGNORE
    if column.meaning:
        read_as = label(column.field, {**column.meaning.implies, **column.group})
        read_as += f", in {column.meaning.unit}" if column.meaning.unit else ""
        answer = column.answer(column.field, **column.given)
        choices[answer] = read_as
    if column.field in layout.measures or (layout.measures and not column.meaning):
        name = column.field or layout.measures[0]
        for part, value in _splits(layout, codebook):
            if column.group.get(part) != value:
                said = {**column.given, part: str(value).lower() if isinstance(value, bool) else value}
                choices.setdefault(column.answer(name, **said), label(name, {**column.group, part: value}))
    aside = "" if column.meaning else column.aside or "names no field of this form"
    return ColumnView(column.name, read_as, aside, f"map:{column.name}", answer, choices)


def _splits(layout: Layout, codebook: Codebook) -> list[tuple[str, str | bool]]:
    splits: list[tuple[str, str | bool]] = []
    for item in (
        layout.by_name[name] for name in ("species", "maturity", *_SPLITS) if name in layout.by_name
    ):
        splits += [(item.name, code) for code in ((True, False) if item.kind == "boolean" else ())]
        splits += [(item.name, code) for code in codebook.labels(item)]
    return splits


def _group_label(layout: Layout, name: str, value: object, codebook: Codebook) -> str:
    if name == "adipose_clipped":
        return "Clipped" if BOOLEANS.get(key(str(value))) else "Not clipped"
    return str(labelled(layout, name, value, codebook))


def _days(reading: Reading, codebook: Codebook) -> list[DayCount]:
    layout = reading.layout
    tallies = [layout.by_name[name] for name in layout.tallies]
    fish: Counter[tuple[str, str | None, str | None, str]] = Counter()
    for _, values in reading.rows:
        date = values.get("date") or str(values.get("year", ""))
        for item in tallies:
            if date and (count := values.get(item.name, item.default)) is not None:
                fish[date, values.get("species"), values.get("kind"), item.name] += count
    days: Counter[tuple[str, str]] = Counter()
    for (date, species, kind, name), count in fish.items():
        parts = [labelled(layout, "species", species, codebook)]
        parts += (
            [labelled(layout, "kind", kind, codebook)]
            if kind and kind != layout.by_name["kind"].default
            else []
        )
        parts += [layout.by_name[name].label] if len(tallies) > 1 else []
        days[date, ", ".join(filter(None, parts)) or "Fish"] += count
    return [DayCount(*place, count) for place, count in sorted(days.items())]
