"""Which column fills which field."""

import re
from dataclasses import replace
from itertools import pairwise

from weirlog.imports.cells.dates import is_date, is_year
from weirlog.imports.cells.numbers import is_number
from weirlog.imports.columns.series import drop_sums, find_occasions
from weirlog.imports.findings import IGNORE, Findings, ReadError, quoted
from weirlog.imports.grid import Table, column_letter
from weirlog.imports.headings import BLOCK, Column, HeaderReader, Meaning, header_words
from weirlog.imports.layouts import Layout
from weirlog.imports.words import key, words

_MAY_REPEAT = ("capture", "comment")


def _is_value(text: str) -> bool:
    return is_date(text) or (is_number(text) and not is_year(text))


class Mapper:
    def __init__(self, table: Table, layout: Layout, reader: HeaderReader, findings: Findings) -> None:
        self._table = table
        self._layout = layout
        self._reader = reader
        self._findings = findings
        self._columns = [
            Column(index, name, header, reader.meaning(header))
            for index, (name, header) in enumerate(zip(table.names, table.headers, strict=True))
            if header or table.sample(index, 1)
        ]

    def columns(self) -> list[Column]:
        self._apply_answers()
        self._refuse_values_mapped_as_headers()
        self._find_prefixed_blocks()
        self._find_dates()
        self._keep_one_kind_of_date()
        self._number_plain_blocks()
        drop_sums(self._columns, self._table, self._layout, self._findings)
        if "capture" in self._layout.by_name and not self._filling("history"):
            find_occasions(self._free(), self._table, self._findings)
        self._settle_rivals()
        self._check_serial_numbers()
        self._ask_for_missing()
        return self._columns

    def _filling(self, name: str) -> list[Column]:
        return [column for column in self._columns if column.field == name]

    def _free(self) -> list[Column]:
        return [column for column in self._columns if not column.meaning and not column.chosen]

    def _apply_answers(self) -> None:
        refused = set()
        for name, answer in self._findings.answers.items():
            kind, _, subject = name.partition(":")
            if kind == "column" and answer == IGNORE:
                refused.add(subject)
            elif kind in ("map", "column"):
                self._choose(*((subject, answer) if kind == "map" else (answer, subject)))
        chosen = [column for column in self._columns if column.chosen and column.field not in _MAY_REPEAT]
        for column in self._columns:
            replaced = any(
                c.field == column.field and c.group.items() <= column.group.items() for c in chosen
            )
            if not column.chosen and (replaced or column.field in refused):
                column.meaning = None

    def _refuse_values_mapped_as_headers(self) -> None:
        """A file's first fish would be lost as its header. Counts may well be headed by a year or a date."""
        for column in self._columns:
            numbered = column.field in (*self._layout.measures, "capture") or column.field[-1:].isdigit()
            if column.chosen and column.field and not numbered and _is_value(column.header):
                raise self._no_header()

    def _refuse_a_header_of_values(self) -> None:
        cells = self._table.header_line.filled
        *above, dates = (
            sum(is_date(cell) and not is_number(cell) for cell in line.filled)
            for line in (*self._table.above, self._table.header_line)
        )
        if "date" in self._layout.by_name and max([*above, dates]) > 2:
            raise ReadError("The dates run across the top. Transpose the table, so that each date has a row.")
        of_years_or_occasions = "capture" in self._layout.by_name or any(map(is_year, cells[1:]))
        if (dates or all(map(is_number, cells))) and not of_years_or_occasions:
            raise self._no_header()

    def _no_header(self) -> ReadError:
        names = ", ".join(need[0] for need in self._layout.needs)
        return ReadError(
            f"Row {self._table.header_line.number} holds values, and no row names the columns. "
            f"Add a header above it, with at least: {names}."
        )

    def _choose(self, name: str, answer: str) -> None:
        column = self._named(name)
        target, *given = (part.strip() for part in answer.split(","))
        column.chosen, column.meaning = True, None
        if target not in (IGNORE, "", "-"):
            name, own = self._field(target), self._reader.meaning(column.header)
            if name == "date" and own and own.field == "day_of_year":
                name = own.field
            column.meaning = self._reader.meaning_as(column.header, self._layout.by_name[name])
            column.given = {self._field(part.partition(":")[0]): part.partition(":")[2] for part in given}

    def _field(self, name: str) -> str:
        if found := self._reader.named(words(name)):
            return found.field
        listed = ", ".join(item for item in self._layout.by_name if not re.search(r"_([2-9]|\d\d)$", item))
        raise ReadError(
            f"There is no field {quoted(name)} to map a column to. Use one of: {listed}, or {IGNORE}."
        )

    def _named(self, name: str) -> Column:
        for naming in (lambda c: c.name, lambda c: c.header, lambda c: column_letter(c.index)):
            for column in self._columns:
                if key(naming(column)) == key(name):
                    return column
        listed = ", ".join(quoted(column.name) for column in self._columns[:40])
        raise ReadError(f"The file has no column {quoted(name)} to map. Its columns are {listed}.")

    def _find_prefixed_blocks(self) -> None:
        """Tables side by side, as "index_date, index_live" and "channel_date, channel_live"."""
        if self._filling("date") or not self._layout.block_field:
            return
        labels = {
            tuple(word for word in header_words(column.header) if word != "date"): column
            for column in self._free()
            if "date" in header_words(column.header)
        }
        for label, dated in labels.items():
            shown = re.sub(r"(?i)[\W_]*date[\W_]*", " ", dated.header).strip()
            shared = self._reader.meaning(" ".join(label))
            group = shared.group if shared and shared.group else {self._layout.block_field: shown}
            members = {}
            for column in self._columns:
                parts = header_words(column.header)
                if not column.chosen and set(label) < set(parts):
                    members[column.index] = self._reader.meaning(" ".join(w for w in parts if w not in label))
            if any(found and found.field in self._layout.measures for found in members.values()):
                for column in self._columns:
                    if found := members.get(column.index):
                        column.meaning = replace(found, group={**found.group, **group})

    def _find_dates(self) -> None:
        if "date" not in self._layout.by_name:
            return
        for column in self._filling("day_of_year"):
            if self._holds_dates(column) and not self._filling("date"):
                column.meaning = Meaning("date")
        dated, days = self._filling("date"), self._filling("day")
        if self._filling("month") and not days and dated and all(len(c) <= 2 for c in self._sample(dated[0])):
            dated[0].meaning = Meaning("day")
        elif dated or not (days and self._filling("month")):
            for column in days + self._filling("month"):
                column.meaning = None
            unnamed = [column for column in self._free() if not column.header or column in days]
            timed = [] if dated else self._filling("time")
            for column in [] if dated else [c for c in unnamed + timed if self._holds_dates(c)][:1]:
                column.meaning = Meaning("date")
                self._findings.note(f"The dates were taken from {column.name}.")

    def _keep_one_kind_of_date(self) -> None:
        """Days of the year give way to a calendar date, unless the user named them."""
        numbered = self._filling("day_of_year")
        calendar = [column for column in self._columns if column.field in ("date", "day", "month")]
        if numbered and calendar:
            for column in calendar if any(column.chosen for column in numbered) else numbered:
                column.meaning = None

    def _sample(self, column: Column) -> list[str]:
        return self._table.sample(column.index)

    def _holds_dates(self, column: Column) -> bool:
        sample = [cell for cell in self._sample(column) if re.search(r"\d", cell)]
        return sum(is_date(cell) and not is_number(cell) for cell in sample) > len(sample) / 2

    def _number_plain_blocks(self) -> None:
        """One table continued beside itself, as "Date, Count, Date, Count"."""
        dated = [column for column in self._filling("date") if not column.group]
        measures = [column for column in self._columns if column.field in self._layout.measures]
        if len(dated) < 2 or len({key(column.header) for column in dated}) > 1 or len(measures) < len(dated):
            return
        for column in self._columns:
            block = sum(start.index <= column.index for start in dated)
            if column.meaning and block:
                column.meaning = replace(column.meaning, group={**column.meaning.group, BLOCK: block})
        self._findings.note(f"The {len(dated)} tables that stand side by side were read one after another.")

    def _settle_rivals(self) -> None:
        rivals: dict[tuple[str, frozenset[tuple[str, object]]], list[Column]] = {}
        for column in self._columns:
            if column.field not in ("", *_MAY_REPEAT):
                rivals.setdefault((column.field, frozenset(column.group.items())), []).append(column)
        for (name, _), columns in rivals.items():
            ranks = [-1 if c.chosen or not c.meaning else c.meaning.rank for c in columns]
            best = [column for column, rank in zip(columns, ranks, strict=True) if rank == min(ranks)]
            best = [column for column in best if self._table.sample(column.index, 1)] or best
            if any(
                line.cells[c.index] != line.cells[best[0].index]
                for c in best[1:]
                for line in self._table.lines
            ):
                listed = " and ".join(quoted(column.name) for column in best)
                self._ask_which(
                    name, f"Columns {listed} could each be the {self._label(name)}. Which is it?", best
                )
            for column in columns:
                if column is not best[0]:
                    column.meaning = None

    def _check_serial_numbers(self) -> None:
        """In a list of fish, a column of 1, 2, 3 is seldom a batch's size or a place on a scale card."""
        for column in self._filling("scale_number") if not self._filling("scale_card") else ():
            column.meaning = column.meaning if column.chosen else None
        for column in self._filling("count") if not self._layout.measures else ():
            numbers = [int(cell) for cell in self._sample(column) if re.fullmatch("[0-9]{1,9}", cell)]
            steps = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
            if not column.chosen and steps >= max(2, 0.6 * len(numbers)):
                self._findings.ask(
                    f"Column {quoted(column.name)} counts up by one. Is it the number of fish in each row?",
                    f"map:{column.name}",
                    {"count": "Yes", IGNORE: "No, it numbers the rows"},
                )

    def _ask_for_missing(self) -> None:
        have = {column.field for column in self._columns}
        have |= {
            name[4:] for name, answer in self._findings.answers.items() if name.startswith("set:") and answer
        }
        have |= {"date"} if have & {"day", "day_of_year"} else set()
        for need in self._layout.needs:
            if not have & set(need):
                self._refuse_a_header_of_values()
                label = " or ".join(self._label(name) for name in need)
                row = self._table.header_line.number
                self._ask_which(
                    need[0], f"No column in the header (row {row}) is named as the {label}.", self._free()
                )
        lengths = [
            column for column in self._free()
            if "length" in words(column.header) and any(map(is_number, self._sample(column)))
        ]  # fmt: skip
        if (
            lengths
            and "length" in self._layout.by_name
            and "length" not in have
            and self._unrefused("length")
        ):
            self._ask_which(
                "length", f"Is column {quoted(lengths[0].name)} the length?", lengths, optional=True
            )

    def _unrefused(self, name: str) -> bool:
        return self._findings.answers.get(f"column:{name}") != IGNORE

    def _label(self, name: str) -> str:
        return self._layout.by_name[name].label.lower()

    def _ask_which(self, name: str, text: str, columns: list[Column], *, optional: bool = False) -> None:
        choices = {column.name: column.name for column in columns}
        self._findings.ask(text, f"column:{name}", choices | ({IGNORE: "None of them"} if optional else {}))
