"""Find the table on a sheet: its header, and the rows below."""

import re
from collections import Counter

from weirlog.imports.cells.dates import is_calendar_date, is_date, is_year
from weirlog.imports.cells.numbers import is_number
from weirlog.imports.findings import Findings, leaving_out
from weirlog.imports.grid import Grid, Line, Table
from weirlog.imports.headings import HeaderReader, is_unit_or_format
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.tables import turning
from weirlog.imports.tables.choosing import chosen_lines
from weirlog.imports.words import key, words

_ROWS_SEARCHED = 60
_SUBHEADS = re.compile(r"daily|cum.*|total|percent|prop.*|live|dead|redds|count|adults?|jacks?")


def _is_value(cell: str) -> bool:
    return is_calendar_date(cell) or (is_number(cell) and not is_year(cell))


class TableFinder:
    def __init__(self, layout: Layout, reader: HeaderReader, findings: Findings) -> None:
        self._layout = layout
        self._reader = reader
        self._findings = findings
        self._mapped = {key(name[4:]): to for name, to in findings.answers.items() if name.startswith("map:")}

    def table(self, grid: Grid) -> Table:
        lines = chosen_lines(grid, self._findings)
        if across := self._across(lines):
            return turning.turned(lines, *across, self._reader, self._findings)
        if self._findings.answers.get("header") == "none" and any(map(_is_value, lines[0].filled)):
            lines = [Line(0, [""] * len(lines[0].cells)), *lines]
        position = 0 if lines[0].filled == [] else self._best_header(lines)
        header, above, below = lines[position], lines[:position], lines[position + 1 :]
        if grid.separator:
            self._check_widths(header, below, grid.separator)
        kept = {line.number for line in below} if len(lines) < len(grid.lines) else None
        left_out = (
            [ln for ln in grid.lines if ln.number > header.number and ln.number not in kept] if kept else []
        )
        width = max(len(line.cells) for line in [header, *below])
        for line in [*above[-1:], header, *below, *left_out]:
            line.cells.extend([""] * (width - len(line.cells)))
        headers = header.cells
        if (
            above
            and above[-1].number == header.number - 1
            and self._needs_row_above(headers, above[-1].cells)
        ):
            headers = self._joined(above.pop().cells, headers)
        if below and (self._is_second_header(headers, below[0]) or self._heads_numbers(headers, below)):
            headers = self._joined(headers, below.pop(0).cells, spanning=True)
        for line in above:
            self._findings.skip(line.number, "above the header", line.cells)
        return Table(header, headers, below, grid.separator, above, left_out=left_out)

    def _across(self, lines: list[Line]) -> tuple[Line, int] | None:
        if not self._layout.sums:
            return None
        needs = len(self._layout.needs)
        if "date" in self._layout.by_name:
            found = turning.dates_across(lines) or turning.weeks_across(lines)
            above = [line for line in lines[:_ROWS_SEARCHED] if found and line.number < found[0].number]
            return (
                None
                if any(self.score(line)[0] == needs and self._heads_a_date(line, found) for line in above)
                else found
            )
        return turning.strata_across(lines, lambda cells: self.score(Line(0, cells))[0])

    @staticmethod
    def _heads_a_date(line: Line, across: tuple[Line, int] | None) -> bool:
        return bool(across and any(line.cells[across[1] : across[1] + 1]))

    def score(self, line: Line) -> tuple[int, int, int]:
        """How much a row looks like the header: needs met, fields named, and cells that name one."""
        meanings = ((cell, self._reader.meaning(cell)) for cell in line.filled)
        named = [self._mapped.get(key(cell)) or (found and found.field) for cell, found in meanings]
        fields = {"date" if name in ("day", "day_of_year") else name for name in named if name}
        fields |= {"date" for cell in line.filled if "date" in words(cell) and len(words(cell)) == 2}
        if "date" not in self._layout.by_name:
            fields |= {self._reader.wording(cell).tally for cell in line.filled if len(cell) < 40} - {""}
        return (
            sum(bool(fields & set(need)) for need in self._layout.needs),
            len(fields),
            sum(map(bool, named)),
        )

    def _best_header(self, lines: list[Line]) -> int:
        candidates = lines[:_ROWS_SEARCHED]
        # A row with a date in it is data or a title, whatever species or years it seems to name.
        scores = [(0, 0, 0) if self._holds_a_date(line) else self.score(line) for line in candidates]
        if (
            max(scores)[0] < len(self._layout.needs)
            and (found := self._above_the_dates(candidates, scores)) is not None
        ):
            return found
        if "capture" in self._layout.by_name or max(scores) == (0, 0, 0):
            usual = Counter(len(line.filled) for line in candidates).most_common(1)[0][0]
            for position, line in enumerate(candidates):
                if len(line.filled) >= usual and max(scores)[0] == 0:
                    return position
        best = max(scores)
        return next(
            position
            for position, score in enumerate(scores)
            if score[0] == best[0] and score[1] >= 0.6 * best[1] and score[2] >= 0.6 * best[2]
        )

    def _above_the_dates(self, lines: list[Line], scores: list[tuple[int, int, int]]) -> int | None:
        """With headers that name too little, the fullest row above the first that has a date and more."""
        if "date" not in self._layout.by_name:
            return None
        dated = [len(line.filled) > 1 and any(map(is_calendar_date, line.cells)) for line in lines]
        starts = (at for at, is_dated in enumerate(dated) if is_dated and all(dated[at : at + 2]))
        first = next(starts, 0)
        above = [at for at in range(max(0, first - 3), first) if len(lines[at].filled) > 1 and not dated[at]]
        above = [
            at for at in above if not self._is_second_header(lines[at - 1].cells, lines[at]) or at == above[0]
        ]
        return max(
            above,
            key=lambda at: (len(lines[at].filled) > len(lines[first].filled) / 2, scores[at][0], at),
            default=None,
        )

    def _heads_numbers(self, headers: list[str], lines: list[Line]) -> bool:
        """Whether the first row is words about fish over numbers, as "Up, Down" is under "Coho"."""
        cells = [(at, cell) for at, cell in enumerate(lines[0].cells) if cell]
        return (
            len(cells) > 1
            and "" in headers[cells[0][0] :]
            and not any(is_date(cell) or (is_number(cell) and not is_year(cell)) for _, cell in cells)
            and sum(
                self._names_a_part(cell) and any(is_number(ln.cells[at]) for ln in lines[1:9])
                for at, cell in cells
            )
            > 1
        )

    def _names_a_part(self, cell: str) -> bool:
        wording = self._reader.wording(cell)
        return bool(self._layout.measures) and (wording.of_fish or bool(wording.group) or cell in ("M", "F"))

    def _holds_a_date(self, line: Line) -> bool:
        return "date" in self._layout.by_name and any(map(is_date, [*line.filled[:2], *line.filled[-4:]]))

    def _needs_row_above(self, headers: list[str], above: list[str]) -> bool:
        repeats = Counter(
            key(header) for header in headers if self._reader.meaning(header) or self._names_a_part(header)
        )
        repeated = any(repeats[key(header)] > 1 for header in headers)
        gap = any(
            not lower and self._reader.meaning(upper) for upper, lower in zip(above, headers, strict=False)
        )
        return sum(map(bool, above)) > 1 and (repeated or gap)

    def _is_second_header(self, headers: list[str], line: Line) -> bool:
        cells = [cell for cell in line.filled if key(cell)]
        for header, cell in zip(headers, line.cells, strict=False):
            # A bare F or M is a unit only under a measurement.
            if len(key(cell)) == 1:
                found = self._reader.meaning(header)
                if not (found and self._layout.by_name[found.field].unit):
                    return False
        return bool(cells) and all(
            not is_number(cell) and (is_unit_or_format(cell) or _SUBHEADS.fullmatch(key(cell)))
            for cell in cells
        )

    def _joined(self, upper: list[str], lower: list[str], *, spanning: bool = False) -> list[str]:
        """One header from two rows. A merged cell's text stands only in its first column."""
        repeats = Counter(map(key, lower))
        headers, group = [], ""
        for above, below in zip(upper, lower, strict=False):
            group = above or (group if below else "")
            if not key(below):
                headers.append(above)
            elif spanning and is_unit_or_format(below) and not _SUBHEADS.fullmatch(key(below)):
                both = f"{above} ({below})"
                headers.append(
                    both if self._reader.meaning(both) or not self._reader.meaning(above) else above
                )
            else:
                headers.append(f"{group} {below}".strip() if spanning or repeats[key(below)] > 1 else below)
        return headers

    def _check_widths(self, header: Line, lines: list[Line], separator: str) -> None:
        """An unquoted 1,590 adds a cell to its row and shifts the rest, which would then be misread."""
        width = len(header.cells)
        usual = min((len(line.cells) for line in lines if len(line.cells) >= width), default=width)
        ragged = []
        for line in lines:
            if len(line.cells) <= width or not any(map(is_number, line.cells)):
                continue
            split_number = len(line.cells) > usual and re.search(
                r"(^|,)[0-9]{1,3},[0-9]{3}(,|$)", ",".join(line.cells)
            )
            if split_number or any(line.cells[width:]):
                ragged.append(line)
        if ragged:
            self._findings.ask(
                f"Row {ragged[0].number} has {len(ragged[0].cells)} cells, and the header has {width}. Put "
                f"quotation marks round any value with {separator!r} in it, or name every column.",
                offers=[leaving_out(line.number for line in ragged)],
            )
