"""From mapped columns to rows of values."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

from weirlog.imports import limits
from weirlog.imports.balance.ledger import Ledger
from weirlog.imports.cells import dates
from weirlog.imports.cells.ages import join_age
from weirlog.imports.cells.columns import ColumnReader, Several
from weirlog.imports.cells.numbers import NumberReader
from weirlog.imports.cells.years import given_year, settle_dates
from weirlog.imports.columns.batches import batch_columns, lines_with_a_batch
from weirlog.imports.columns.naming import Naming
from weirlog.imports.columns.running_totals import is_newest_first
from weirlog.imports.columns.subtotals import without_subtotals
from weirlog.imports.findings import AS_ASKED, ReadError, Remedy, quoted
from weirlog.imports.grid import Line
from weirlog.imports.headings import BLOCK, Column, Meaning, date_order_hint
from weirlog.imports.layouts.layout import Row
from weirlog.imports.reshaping.blanks import with_blanks_settled
from weirlog.imports.reshaping.counts import (
    are_calculated,
    count_each_row,
    daily_from_running,
    move_to_what_was_counted,
    series_of,
    whole_fish,
    with_measured_fish,
)
from weirlog.imports.tables.rows import RowSorter
from weirlog.imports.words import words
from weirlog.records.definitions import Field, Values

_PARTS = ("freshwater_age", "saltwater_age", "half_read_age", "day_of_year")


class Assembler:
    """`said` is what the sheet's name says of its rows. `sheets` are all those that are read."""

    def __init__(self, naming: Naming, ledger: Ledger, said: Values, sheets: list[Naming]) -> None:
        self._table, self._layout, self._findings = naming.table, naming.layout, naming.findings
        self._naming = naming
        self._ledger = ledger
        self._said = said
        self._after: str | None = None
        self._columns = [column for column in naming.columns if column.meaning]
        self._sorted: dict[tuple[int, ...], tuple[list[Line], dict[str, list[Line]]]] = {}
        hints = [date_order_hint(column.header) for column in self._columns if column.field == "date"]
        self._reader = ColumnReader(
            NumberReader(_texts([naming], "integer", "decimal"), self._table.separator, self._findings),
            dates.DateReader(_texts(sheets, "date"), hints[0] if hints else "", self._findings),
            naming.codebook,
            self._findings,
            exact="id" in self._layout.by_name,
            guarded=bool(self._table.separator),
            incidental=self._layout.incidental,
        )
        self.occasions = in_order([column for column in self._columns if column.field == "capture"])

    def rows(self, after: str | None = None) -> list[Row]:
        """`after` is the last date of the sheet before."""
        self._after = after
        given = {name[4:]: text for name, text in self._findings.answers.items() if name.startswith("set:")}
        given |= {name: value for name, value in self._said.items() if name != "year"}
        constants = self._typed(
            {name: text for name, text in given.items() if name != self._naming.each_row or text != "1"}
        )
        rows = [
            row for group, columns in self._groups() for row in self._group_rows(group, columns, constants)
        ]
        for column in self._naming.columns:
            if column.unread_tally:
                reason = f"column {quoted(column.name)}: {column.aside}"
                self._ledger.cells_not_read(
                    column.unread_tally, column.index, self._naming.contents.lines, reason
                )
        return [row for row in rows if row.values]

    @cached_property
    def _has_fractions(self) -> bool:
        tallies = (column.index for column in self._columns if column.field in self._layout.measures)
        cells = {line.cells[index] for index in tallies for line in self._table.lines}
        return self._findings.answers.get("fractions") == "round" or are_calculated(cells)

    def _typed(self, given: Values) -> Values:
        """Values that the user typed for a whole file or column, read as cells are."""
        typed: Values = {}
        for name, text in given.items():
            if name not in self._layout.by_name:
                raise ReadError(
                    f"There is no field {quoted(name)} to set. Use: {', '.join(self._layout.by_name)}.",
                    offers=[Remedy("Do without it", {f"set:{name}": None})],
                )
            field = self._layout.by_name[name]
            value = self._reader.read(
                field, [str(text).strip()], [0], name=f"The given {field.label.lower()}"
            )[0]
            typed |= value if isinstance(value, Several) else {name: value}
        return {name: value for name, value in typed.items() if value is not None}

    def _groups(self) -> Iterator[tuple[Values, list[Column]]]:
        """The columns that make up one row of values. A column a year makes as many rows as years.

        Columns that differ only in what the form cannot hold, as live males and females do, are added.
        """
        measured = [column for column in self._columns if column.field in self._layout.measures]
        measured = measured or batch_columns(self._naming)
        dated = [column for column in self._columns if column.field == "date" and column.group]
        own = {column.index: self._kept(column.group) for column in self._columns}
        groups = {frozenset(own[c.index].items()): own[c.index] for c in measured or dated or self._columns}
        year = given_year(self._findings)
        if year and any(group.get("year") == year for group in groups.values()):
            groups = {
                identity: group for identity, group in groups.items() if group.get("year", year) == year
            }
            self._findings.note(f"Of the columns for each year, only {year} was read.")
            for column in (column for column in measured if column.group.get("year", year) != year):
                self._ledger.cells_not_read(
                    column.field, column.index, self._naming.contents.lines, f"years other than {year}"
                )
        limits.check_shape(len(groups) * len(self._table.lines), 1)
        by_size = sorted(self._columns, key=lambda column: len(column.group))
        for identity, group in groups.items():
            columns = [
                c
                for c in by_size
                if (own[c.index] == group if c in measured else identity >= set(own[c.index].items()))
            ]
            finest = {column.field: column for column in columns if column.field != "capture"}
            yield (
                group,
                [
                    c
                    for c in columns
                    if c is finest.get(c.field) or c.field in ("comment", "kind", *self._layout.sums)
                ],
            )

    def _kept(self, group: Values) -> Values:
        kept = {name: value for name, value in group.items() if name == BLOCK or name in self._layout.by_name}
        # A survey's method, and a trap check's time, are of the whole sheet.
        return (
            kept
            if self._layout.form and "method" in self._layout.form.split_by
            else {n: v for n, v in kept.items() if n not in ("method", "time")}
        )

    def _lines(self, columns: list[Column]) -> tuple[list[Line], dict[str, list[Line]]]:
        """The data rows of the table that these columns are in, and by reason its other rows with fish."""
        own_dates = [column for column in columns if column.field == "date" and column.group]
        block = tuple(column.index for column in own_dates)
        if block not in self._sorted:
            members = self._columns
            if own_dates:
                members = [c for c in members if c.group.items() >= own_dates[0].group.items()]
            sorter = RowSorter(self._table, members, self._layout, self._naming.headers, self._findings)
            self._sorted[block] = (
                without_subtotals(sorter.data_lines(), members, self._naming),
                {**sorter.unread_with_fish, AS_ASKED: self._table.left_out},
            )
        return self._sorted[block]

    def _group_rows(self, group: Values, columns: list[Column], constants: Values) -> list[Row]:
        lines, unread = self._lines(columns)
        lines = lines_with_a_batch(self._naming, columns, lines)
        numbers = [line.number for line in lines]
        rows = [Row(number, {}) for number in numbers]
        fixed = self._typed({name: value for name, value in group.items() if name != BLOCK})
        for column in columns:
            self._fill(rows, column, self._read(column, lines, numbers))
        if self.occasions:
            self._join_occasions(rows, lines, numbers)
        self._account_for_rows(rows, columns, unread)
        before = self._ledger.totals(rows) if constants.keys() & set(self._layout.tallies) else None
        has_parts = any(column.field in _PARTS for column in columns)
        for _, values in rows if has_parts or fixed or constants else ():
            if has_parts:
                self._join_parts(values)
            values.update(fixed)
            for name, value in constants.items():
                values.setdefault(name, value)
        if before:
            self._ledger.changed(before, rows, "the count that was given for the rows that have none")
        if "counted" in self._layout.by_name:
            before = self._ledger.totals(rows)
            move_to_what_was_counted(rows)
            self._ledger.moved(before, rows)
        if any(column.field == "day" for column in columns):
            self._dates_from_parts(rows, numbers)
        if not self._findings.questions:
            kept = with_blanks_settled(rows, lines, self._naming, self._said.get("year"))
            if len(kept) < len(rows):
                self._ledger.changed(self._ledger.totals(rows), kept, "rows that lack what every row needs")
            rows = kept
        return settle_dates(
            rows,
            self._layout,
            self._findings,
            year_in_header="year" in group,
            sheet_year=self._said.get("year"),
            after=self._after,
        )

    def _account_for_rows(
        self, rows: list[Row], columns: list[Column], unread: dict[str, list[Line]]
    ) -> None:
        tallied = [column for column in columns if column.field in self._layout.tallies]
        single = self._naming.each_row or next(
            (n for n in self._layout.tallies if n not in self._layout.sums), ""
        )
        if single and not any(column.field == single for column in tallied):
            read = (
                count_each_row(rows, single, columns, self._findings) if self._naming.each_row else len(rows)
            )
            self._ledger.rows_read(single, read)
        else:
            single = ""
        for reason, lines in unread.items():
            for column in tallied:
                self._ledger.cells_not_read(column.field, column.index, lines, f"rows that are {reason}")
            for line in lines if single and reason != "below the table" else ():
                if name := self._tally_of(line, single):
                    self._ledger.not_read(name, 1, f"rows that are {reason}")

    def _tally_of(self, line: Line, usual: str) -> str | None:
        """What a row is one of, where a column may say."""
        for column in self._naming.filling("counted"):
            return self._naming.codebook.find(self._layout.by_name["counted"], line.cells[column.index])
        return usual

    def _read(self, column: Column, lines: list[Line], numbers: list[int]) -> list[Any]:
        cells = [line.cells[column.index] for line in lines]
        meaning, field = column.meaning or Meaning(column.field), self._layout.by_name[column.field]
        if meaning.if_yes is not None or meaning.if_no is not None:
            flags = self._reader.read(Field("flag", column.name, "boolean"), cells, numbers, name=column.name)
            return [None if flag is None else meaning.if_yes if flag else meaning.if_no for flag in flags]
        tally = field.name in self._layout.tallies
        fractions = tally and self._has_fractions
        found = self._reader.read(
            field, cells, numbers, name=column.name, unit=meaning.unit, fractions=fractions
        )
        if fractions:
            found = whole_fish(column, found, self._findings)
        if meaning.running:
            step = -1 if is_newest_first(self._naming) else 1
            series = series_of(self._naming, lines[::step])
            found = daily_from_running(column, found[::step], numbers[::step], series, self._findings)[::step]
        if meaning.unmeasured:
            found = with_measured_fish(
                found, [line.cells[self._naming.filling("length")[0].index] for line in lines]
            )
        if tally:
            counts = [value.get(field.name) if isinstance(value, Several) else value for value in found]
            self._ledger.column_read(
                column,
                list(map(str, counts)) if meaning.running or meaning.unmeasured else cells,
                counts,
                field.default or 0,
            )
        return found

    def _fill(self, rows: list[Row], column: Column, found: list[Any]) -> None:
        """A column's own value wins over one that another cell or a header only implies."""
        name, known = column.field, self._layout.by_name
        implies = column.meaning.implies if column.meaning else {}
        for (_, values), value in zip(rows, found, strict=True):
            if value is None:
                continue
            if not (implies or name in values or isinstance(value, Several)):
                values[name] = value
                continue
            others = implies
            if isinstance(value, Several):
                others, value = value, value.get(name)
            if value is not None:
                values[name] = self._joined(name, values[name], value) if name in values else value
            for other, implied in others.items():
                if implied is not None and other in known:
                    values.setdefault(other, implied)

    def _joined(self, name: str, earlier: Any, later: Any) -> Any:
        """The value of a field that a second column of the row gives too."""
        if name in self._layout.sums:
            return earlier + later
        if name == "kind" and later == self._layout.by_name[name].default:
            return earlier
        return f"{earlier}; {later}" if name == "comment" else later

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


def _texts(sheets: list[Naming], *kinds: str) -> set[str]:
    """The distinct cells of the columns of these kinds, as the user has corrected them."""
    return {
        sheet.findings.answers.get(f"value:{column.field}:{text}", text)
        for sheet in sheets
        for column in sheet.columns
        if column.meaning
        and sheet.layout.by_name[column.field].kind in kinds
        and column.field != "recapture_date"
        for text in {line.cells[column.index] for line in sheet.table.lines}
    }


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
