"""From mapped columns to rows of values."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from weirlog.imports import limits
from weirlog.imports.cells import dates
from weirlog.imports.cells.ages import join_age
from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.columns import ColumnReader, Several
from weirlog.imports.cells.numbers import NumberReader
from weirlog.imports.cells.years import given_year, settle_dates
from weirlog.imports.findings import Findings, ReadError, quoted, row_list
from weirlog.imports.grid import Line, Table
from weirlog.imports.headings import BLOCK, Column, HeaderReader, date_order_hint
from weirlog.imports.layouts import Layout, Row
from weirlog.imports.tables.rows import RowSorter
from weirlog.imports.words import words
from weirlog.records.definitions import Values

_BLANKS = {"above": "Each is the same as the one above it", "skip": "Leave those rows out"}


class Assembler:
    def __init__(
        self, table: Table, columns: list[Column], layout: Layout, codebook: Codebook, findings: Findings
    ) -> None:
        self._table = table
        self._layout = layout
        self._findings = findings
        self._columns = [column for column in columns if column.meaning]
        self._headers = HeaderReader(layout, codebook)
        self._lines_by_block: dict[tuple[int, ...], list[Line]] = {}
        hints = [date_order_hint(column.header) for column in self._columns if column.field == "date"]
        self._reader = ColumnReader(
            NumberReader(self._texts("integer", "decimal"), table.separator, findings),
            dates.DateReader(self._texts("date"), hints[0] if hints else "", findings),
            codebook,
            findings,
            exact="id" in layout.by_name,
            guarded=bool(table.separator),
        )
        self.occasions = in_order([column for column in self._columns if column.field == "capture"])

    def rows(self) -> list[Row]:
        given = {name[4:]: text for name, text in self._findings.answers.items() if name.startswith("set:")}
        constants = self._typed(given)
        rows = [
            row for group, columns in self._groups() for row in self._group_rows(group, columns, constants)
        ]
        return [row for row in rows if row.values]

    def _texts(self, *kinds: str) -> set[str]:
        """The distinct cells of the columns of these kinds, as the user has corrected them."""
        answers = self._findings.answers
        return {
            answers.get(f"value:{column.field}:{text}", text)
            for column in self._columns
            if self._layout.by_name[column.field].kind in kinds
            for text in {line.cells[column.index] for line in self._table.lines}
        }

    def _typed(self, given: Values) -> Values:
        """Values that the user typed for a whole file or column, read as cells are."""
        typed: Values = {}
        for name, text in given.items():
            if name not in self._layout.by_name:
                raise ReadError(
                    f"There is no field {quoted(name)} to set. Use: {', '.join(self._layout.by_name)}."
                )
            field = self._layout.by_name[name]
            value = self._reader.read(
                field, [str(text).strip()], [0], name=f"The given {field.label.lower()}"
            )[0]
            typed |= value if isinstance(value, Several) else {name: value}
        return {name: value for name, value in typed.items() if value is not None}

    def _groups(self) -> Iterator[tuple[Values, list[Column]]]:
        """The columns that make up one row of values. A column a year makes as many rows as years."""
        measured = [column for column in self._columns if column.field in self._layout.measures]
        groups = {frozenset(column.group.items()): column.group for column in measured or self._columns}
        year = given_year(self._findings)
        if year and any(group.get("year") == year for group in groups.values()):
            groups = {
                identity: group for identity, group in groups.items() if group.get("year", year) == year
            }
            self._findings.note(f"Of the columns for each year, only {year} was read.")
        limits.check_shape(len(groups) * len(self._table.lines), 1)
        for identity, group in groups.items():
            columns = [
                column
                for column in sorted(self._columns, key=lambda column: len(column.group))
                if (column.group == group if column in measured else identity >= set(column.group.items()))
            ]
            finest = {column.field: column for column in columns if column.field != "capture"}
            yield group, [c for c in columns if c is finest.get(c.field) or c.field == "comment"]

    def _lines(self, columns: list[Column]) -> list[Line]:
        """The data rows of the table, of those side by side, that these columns are in."""
        own_dates = [column for column in columns if column.field == "date" and column.group]
        block = tuple(column.index for column in own_dates)
        if block not in self._lines_by_block:
            members = self._columns
            if own_dates:
                members = [c for c in members if c.group.items() >= own_dates[0].group.items()]
            sorter = RowSorter(self._table, members, self._layout, self._headers, self._findings)
            self._lines_by_block[block] = sorter.data_lines()
        return self._lines_by_block[block]

    def _group_rows(self, group: Values, columns: list[Column], constants: Values) -> list[Row]:
        lines = self._lines(columns)
        numbers = [line.number for line in lines]
        rows = [Row(number, {}) for number in numbers]
        fixed = self._typed({name: value for name, value in group.items() if name != BLOCK})
        for column in columns:
            self._fill(rows, column, self._read(column, lines, numbers))
        if self.occasions:
            self._join_occasions(rows, lines, numbers)
        for _, values in rows:
            self._join_parts(values)
            values.update(fixed)
            for name, value in constants.items():
                values.setdefault(name, value)
        if any(column.field == "day" for column in columns):
            self._dates_from_parts(rows, numbers)
        if not self._findings.questions:
            rows = self._with_blanks_settled(rows, lines)
        return settle_dates(rows, self._layout, self._findings, year_in_header="year" in group)

    def _read(self, column: Column, lines: list[Line], numbers: list[int]) -> list[Any]:
        cells = [line.cells[column.index] for line in lines]
        unit = column.meaning.unit if column.meaning else ""
        return self._reader.read(
            self._layout.by_name[column.field], cells, numbers, name=column.name, unit=unit
        )

    def _fill(self, rows: list[Row], column: Column, found: list[Any]) -> None:
        """A column's own value wins over one that another cell or a header only implies."""
        name, known = column.field, self._layout.by_name
        implies = column.meaning.implies if column.meaning else {}
        for (_, values), value in zip(rows, found, strict=True):
            if value is None:
                continue
            others = implies
            if isinstance(value, Several):
                others, value = value, value.get(name)
            if value is not None:
                values[name] = f"{values[name]}; {value}" if name == "comment" and name in values else value
            for other, implied in others.items():
                if implied is not None and other in known:
                    values.setdefault(other, implied)

    @staticmethod
    def _join_parts(values: Values) -> None:
        parts = values.pop("freshwater_age", None), values.pop("saltwater_age", None)
        if age := values.pop("half_read_age", None) or join_age(*parts):
            values.setdefault("age", age)
        if day := values.pop("day_of_year", None):
            values["date"] = day

    def _dates_from_parts(self, rows: list[Row], numbers: list[int]) -> None:
        names = {str(number): name for name, number in dates.MONTHS.items()}
        texts = []
        for _, values in rows:
            day, month = (values.pop(part, "").removesuffix(".0") for part in ("day", "month"))
            texts.append(f"{day} {names.get(month.lstrip('0'), month)}".strip())
        days = self._reader.read(self._layout.by_name["date"], texts, numbers, name="day and month")
        for (_, values), found in zip(rows, days, strict=True):
            if found:
                values["date"] = found

    def _join_occasions(self, rows: list[Row], lines: list[Line], numbers: list[int]) -> None:
        captures = [self._read(column, lines, numbers) for column in self.occasions]
        zeros_written = any(0 in occasion for occasion in captures)
        for column, occasion in zip(self.occasions, captures, strict=True):
            if None in occasion and not zeros_written:
                self._findings.note("The occasions hold no 0, so a blank was read as not caught.")
            elif None in occasion and not self._findings.questions:
                where = f"Row {numbers[occasion.index(None)]}, column {quoted(column.name)}"
                self._findings.choose(f"{where} is blank.", "blank-occasions", {"0": "Blank is not caught"})
        for (_, values), history in zip(rows, zip(*captures, strict=True), strict=True):
            values["history"] = "".join(str(capture or 0) for capture in history)

    def _with_blanks_settled(self, rows: list[Row], lines: list[Line]) -> list[Row]:
        """Rows that lack what every row needs are filled from above or left out, as the user says."""
        measures = self._layout.measures
        for name in self._layout.filled:
            blank = {number for number, values in rows if name not in values}
            if not blank:
                continue
            empty = {n for n, values in rows if n in blank and measures and not values.keys() & set(measures)}
            label = self._layout.by_name[name].label.lower()
            sources = ("date", "day", "day_of_year") if name == "date" else (name,)
            columns = [quoted(column.name) for column in self._columns if column.field in sources]
            where = f"{row_list(blank - empty).capitalize()}, column {columns[0] if columns else label}"
            question = f"{where} is blank, and every row needs one."
            choices = _BLANKS if self._layout.by_name[name].kind != "integer" else {"skip": _BLANKS["skip"]}
            answer = self._findings.choose(question, f"blank-{name}", choices) if blank - empty else None
            if answer == "above":
                for above, (_, values) in pairwise(rows):
                    if name in above.values:
                        values.setdefault(name, above.values[name])
            left_out = {number for number, values in rows if name not in values}
            for line in lines if answer or not blank - empty else ():
                if line.number in left_out:
                    self._findings.skip(line.number, f"no {label}", line.cells)
            rows = [row for row in rows if row.number not in left_out]
        return rows


def in_order(occasions: list[Column]) -> list[Column]:
    """Occasions by the date or number in their headers, where each has one. Otherwise as they stand."""
    days = [set(dates.readings(column.header).values()) for column in occasions]
    if all(len(day) == 1 and next(iter(day)).year for day in days):
        return [
            column
            for _, column in sorted(zip(map(min, days), occasions, strict=True), key=lambda pair: pair[0][:3])
        ]
    numbers = [
        [int(word) for word in words(column.header) if re.fullmatch("[0-9]+", word)] for column in occasions
    ]
    if not any(days) and all(len(found) == 1 for found in numbers):
        order = [found[0] for found in numbers]
        # Weeks 51, 52, 1, 2 are in order already.
        if sum(later < earlier for earlier, later in pairwise(order)) > 1 or max(order) <= len(order):
            return [
                column for _, column in sorted(zip(order, occasions, strict=True), key=lambda pair: pair[0])
            ]
    return occasions
