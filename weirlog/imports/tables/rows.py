"""Tell the rows of data from the totals, notes, repeated headers and other tables among them."""

import re
from functools import lru_cache

from weirlog.imports.cells.dates import is_date, is_year
from weirlog.imports.cells.numbers import is_number, readings
from weirlog.imports.cells.spellings import MISSING, UNKNOWN
from weirlog.imports.findings import Findings, quoted, row_reference
from weirlog.imports.grid import Line, Table
from weirlog.imports.headings import Column, HeaderReader
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.words import SUMS, is_total_label, key, words

_STATISTICS = {*SUMS, "mean", "average", "avg", "median", "min", "max", "minimum", "maximum", "cumulative"}
_WHOLE = {"all", "both", "pooled", "combined", "overall", "unstratified", "whole", "entire", "season"}
_WHOLE_OF = {"fish", "sexes", "sizes", "strata", "weeks", "reaches", "river", "stream", "run"}
_OPEN_RANGE = re.compile(r"(pre|post|before|after|prior to)\b.*\d.*", re.IGNORECASE)
_DATE_SHAPE = re.compile(r"(?=\d|.*\d$)\w{1,9}([-/. ]\w{1,9}){1,2}")
# A smaller count may be the sum of others by chance.
_TELLING_SUM = 10
_NEXT_TABLE = {"same": "They continue the first table", "skip": "Leave them out"}

# Such rows may hold fish of their own, which totals and notes do not.
_WITH_FISH = ("not a single day", "below the table", "in another table")
_is_number = lru_cache(maxsize=50_000)(is_number)


def names_the_whole(text: str) -> bool:
    """Whether a stratum or reach is named as the others taken together, as "Pooled" or "All reaches" is."""
    parts = set(words(text))
    return bool(parts & (_WHOLE - {"season"})) and parts <= _WHOLE | _WHOLE_OF


class RowSorter:
    """Sorts the rows of one block of columns. What it cannot place stays as data, to be asked about."""

    def __init__(
        self, table: Table, columns: list[Column], layout: Layout, reader: HeaderReader, findings: Findings
    ) -> None:
        self._table = table
        self._reader = reader
        self._findings = findings
        self._columns = columns
        self.unread_with_fish: dict[str, list[Line]] = {}
        kinds = {column.index: layout.by_name[column.field].kind for column in columns}
        self._used = list(kinds)
        self._dates = [column.index for column in columns if column.field == "date"]
        self._ids = [column.index for column in columns if column.field == "id"]
        self._numbers = [index for index, kind in kinds.items() if kind in ("integer", "decimal", "age")]
        self._counts = [
            c for c in columns if kinds[c.index] == "integer" and c.field not in ("year", "capture")
        ]
        labelled = (
            "species",
            "site",
            "reach",
            "stratum",
            "kind",
            "maturity",
            "sex",
            "tag",
            "history",
            "stage",
        )
        self._labels = [column.index for column in columns if column.field in labelled]
        worded = [column.index for column in columns if column.field in ("comment", "length_type")]
        self._labels += [] if 0 in worded else [0]
        self._keys = self._dates or [
            column.index for column in columns if column.field in ("stratum", "day_of_year")
        ]

    def data_lines(self) -> list[Line]:
        lines = self._table.lines
        plain = [self._is_plain_data(line) for line in lines]
        last_plain = max((position for position, is_data in enumerate(plain) if is_data), default=-1)
        data: list[Line] = []
        title, elsewhere, in_footer = None, False, False
        for position, line in enumerate(lines):
            after_gap = position > 0 and line.number > lines[position - 1].number + 1
            in_footer |= 0 <= last_plain < position and after_gap and bool(self._dates)
            reason = ""
            if plain[position]:
                if title:
                    elsewhere = self._starts_another_table(title, line)
                title = None
            elif not any(line.cells[index] for index in self._used):
                reason = "nothing in the columns that were used"
            elif not any(map(key, line.filled)):
                reason = "only dashes or other marks"
            elif self._repeats_header(line):
                reason, elsewhere = "repeats the header", False
                previous = lines[position - 1]
                if (
                    data
                    and len(previous.filled) == 1
                    and previous is not data[-1]
                    and self._is_new_title(previous)
                ):
                    title = previous
            elif self._is_summary(line) and len(lines) > 1:
                reason = "a total or other summary"
                self._compare_total(line, data)
            elif self._dates and _OPEN_RANGE.fullmatch(line.cells[self._dates[0]]):
                reason = "not a single day, so its fish are left out unless it is given a date (--value)"
            elif self._is_note(line):
                reason = "a note"
                names_group = (found := self._reader.meaning(line.filled[0])) and found.group
                title = line if names_group and data else title
            elif self._is_other_header(line, after_gap):
                reason, title = "another table's header", line if data else None
            elif in_footer and not self._is_mistyped_date(line):
                reason = "below the table"
            reason = reason or ("in another table" if elsewhere else "")
            if reason:
                self._findings.skip(line.number, reason, line.cells)
                if reason.startswith(_WITH_FISH):
                    self.unread_with_fish.setdefault(reason.partition(",")[0], []).append(line)
                in_footer |= position > last_plain >= 0
            else:
                data.append(line)
        return self._without_unlabelled_total(self._without_sums_of_days(data))

    def _is_plain_data(self, line: Line) -> bool:
        cells = line.cells
        if any(cells[index] for index in self._ids) and not self._repeats_header(line):
            return True
        for index in self._labels:
            if is_total_label(cells[index]):
                return False
        if self._dates:
            return is_date(cells[self._dates[0]])
        summary = self._labels and key(cells[self._labels[0]]) in _STATISTICS
        return not summary and any(_is_number(cells[index]) for index in self._numbers)

    def _repeats_header(self, line: Line) -> bool:
        header = self._table.header_line.cells
        return all(key(line.cells[index]) == key(header[index]) for index in self._used)

    def _is_new_title(self, line: Line) -> bool:
        first_titles = {row.text for row in self._findings.unread if row.reason == "above the header"}
        return line.filled[0] not in first_titles and not {"continued", "cont", "page"} & set(
            words(line.filled[0])
        )

    def _is_summary(self, line: Line) -> bool:
        labels = [line.filled[0], *(line.cells[index] for index in self._labels + self._dates)]
        return any(len(words(label)) <= 4 and _STATISTICS & set(words(label)) for label in labels)

    def _is_note(self, line: Line) -> bool:
        text = line.filled[0]
        if text.startswith("#") and not text.endswith(("!", "?", "N/A")) and not text[1:2].isdigit():
            return True
        if len(line.filled) > 1 or key(text) in MISSING | UNKNOWN:
            return False
        in_date = bool(self._dates and line.cells[self._dates[0]])
        worded = len(re.findall(r"[^\W\d_]{2,}", text))
        return worded > 1 or text.endswith(":") or (in_date and (is_year(text) or not re.search(r"\d", text)))

    def _is_other_header(self, line: Line, after_gap: bool) -> bool:
        cells = line.filled
        if any(
            len(cell) < 2 or key(cell) in MISSING or (_is_number(cell) and not is_year(cell))
            for cell in cells
        ):
            return False
        # Where no column holds dates or counts, a row of words may well be a fish.
        set_apart = after_gap and bool(self._dates or self._counts)
        named = sum(bool((found := self._reader.meaning(cell)) and not found.group) for cell in cells)
        return len(cells) > 1 and not self._is_mistyped_date(line) and (set_apart or named > 0)

    def _is_mistyped_date(self, line: Line) -> bool:
        return any(_DATE_SHAPE.fullmatch(line.cells[index]) for index in self._dates)

    def _starts_another_table(self, title: Line, first: Line) -> bool:
        answer = self._findings.choose(
            f"Row {title.number} ({quoted(', '.join(title.filled))}) seems to start another table. What "
            f"are the rows from {first.number} on? A table that is left out can be read by itself (--rows).",
            f"table-at-{row_reference(title.number)}",
            _NEXT_TABLE,
        )
        return answer != "same"

    def _sums(self, lines: list[Line], column: Column) -> float:
        answers = self._findings.answers
        cells = (line.cells[column.index] for line in lines)
        corrected = (answers.get(f"value:{column.field}:{cell}", cell) for cell in cells)
        return sum(readings(cell).get(answers.get("decimal", "point"), 0) for cell in corrected)

    def _compare_total(self, total: Line, data: list[Line]) -> None:
        if not any(key(cell) in ("total", "totals", "grandtotal", "seasontotal") for cell in total.cells):
            return
        if total.number < self._table.lines[-1].number - 20:
            return
        for column in self._counts:
            stated, found = readings(total.cells[column.index]), self._sums(data, column)
            if stated and found not in stated.values():
                self._findings.note(
                    f"Row {total.number} gives a total of {total.cells[column.index]} for "
                    f"{quoted(column.name)}, but the rows that were read add up to {found:,.0f}."
                )

    def _without_sums_of_days(self, data: list[Line]) -> list[Line]:
        """As "Wk 27" or "YTD" where a date belongs, beside the sum of the latest days or of them all."""
        if self._ids or not self._dates or not self._counts:
            return data
        kept: list[Line] = []
        stretch: list[Line] = []
        whole = dict.fromkeys(self._counts, 0.0)
        latest = dict(whole)
        for line in data:
            label = line.cells[self._dates[0]]
            if not label[:1].isalpha() or is_date(label):
                kept.append(line)
                stretch.append(line)
                continue
            if stretch:
                latest = {column: self._sums(stretch, column) for column in self._counts}
                whole = {column: whole[column] + latest[column] for column in self._counts}
            stated = {c: self._sums([line], c) for c in self._counts if line.cells[c.index]}
            repeats_one_day = len(stretch) == 1 and stated.items() <= latest.items()
            if (
                sum(stated.values()) >= _TELLING_SUM
                and not repeats_one_day
                and any(stated.items() <= sums.items() for sums in (latest, whole))
            ):
                self._findings.skip(line.number, "the sum of the rows above it", line.cells)
            else:
                kept.append(line)
            stretch = []
        return kept

    def _without_unlabelled_total(self, data: list[Line]) -> list[Line]:
        if self._ids or len(data) < 3 or not self._keys or not data[0].cells[self._keys[0]]:
            return data
        *above, last = data
        label = words(last.cells[self._keys[0]])
        stated = [column for column in self._counts if last.cells[column.index]]
        text = last.cells[self._keys[0]]
        # Over so many rows, a mistyped date would not also be their sum.
        undated = (
            bool(self._dates) and not is_date(text) and (len(above) > 4 or not self._is_mistyped_date(last))
        )
        if (
            stated
            and (not label or not _WHOLE.isdisjoint(label) or undated)
            and all(self._sums(above, column) == self._sums([last], column) for column in stated)
        ):
            self._findings.skip(last.number, "the sum of the rows above it", last.cells)
            return above
        return data
