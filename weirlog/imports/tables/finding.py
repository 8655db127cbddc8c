"""Find the table in a file: its sheet, its header, and the rows below."""

import re
from collections import Counter

from weirlog.imports.cells.dates import is_date
from weirlog.imports.cells.numbers import is_number
from weirlog.imports.findings import Findings, ReadError, quoted
from weirlog.imports.grid import Grid, Line, Table
from weirlog.imports.headings import HeaderReader, is_unit_or_format
from weirlog.imports.layouts import Layout, find_layout
from weirlog.imports.words import key, words

_ROWS_SEARCHED = 60
_SUBHEADS = re.compile(r"daily|cum.*|total|percent|prop.*|live|dead|redds|count|adults?|jacks?")


def named_sheet(grids: list[Grid], findings: Findings) -> Grid | None:
    """The sheet that the user named, or the only one."""
    wanted = findings.answers.get("sheet", "")
    if not wanted or not grids[0].name:
        return grids[0] if len(grids) == 1 else None
    by_name = {str(number): grid for number, grid in enumerate(grids, start=1)}
    by_name |= {grid.name.casefold().strip(): grid for grid in grids}
    if wanted.casefold().strip() not in by_name:
        raise which_sheet(grids, f"No sheet with data is called {quoted(wanted)}.")
    return by_name[wanted.casefold().strip()]


def which_sheet(grids: list[Grid], why: str) -> ReadError:
    return ReadError(f"{why} Which sheet should be read?", "sheet", {grid.name: grid.name for grid in grids})


def chosen_lines(grid: Grid, findings: Findings) -> list[Line]:
    """The lines that the user's own choice of rows leaves."""
    lines = grid.lines
    for option, keep in (("rows", True), ("skip-rows", False)):
        if spec := findings.answers.get(option):
            ranges = _row_ranges(spec, option)
            kept = []
            for line in lines:
                if any(line.number in span for span in ranges) == keep:
                    kept.append(line)
                else:
                    findings.skip(line.number, "left out as asked")
            lines = kept
            if not lines:
                raise ReadError("No row is left to read. Include the header and the rows below it.", option)
    return lines


def _row_ranges(spec: str, option: str) -> list[range]:
    ranges = []
    for part in spec.replace(" ", "").split(",")[:1000]:
        match = re.fullmatch(r"([0-9]{1,9})(-([0-9]{0,9}))?", part)
        if not match:
            raise ReadError(f"{quoted(spec)} is not a list of rows. Write it as 5,9-12.", option)
        last = int(match[3] or 10**9) if match[2] else int(match[1])
        ranges.append(range(int(match[1]), last + 1))
    return ranges


class TableFinder:
    def __init__(self, layout: Layout, reader: HeaderReader, findings: Findings) -> None:
        self._layout = layout
        self._reader = reader
        self._findings = findings
        self._mapped = {key(name[4:]): to for name, to in findings.answers.items() if name.startswith("map:")}

    def sheet(self, grids: list[Grid]) -> Grid:
        if named := named_sheet(grids, self._findings):
            return named
        needed = len(self._layout.needs)
        fitting = [
            grid for grid in grids if (found := find_layout(grid.name)) and found.name == self._layout.name
        ]
        fitting = fitting or [grid for grid in grids if self._best_header(grid.lines)[1] >= (needed, 1)]
        fitting = fitting or [grid for grid in grids if sum(len(line.filled) > 1 for line in grid.lines) > 1]
        if len(fitting) != 1:
            raise which_sheet(grids, f"The workbook has {len(grids)} sheets with data.")
        others = ", ".join(quoted(grid.name) for grid in grids if grid is not fitting[0])
        self._findings.note(f"Sheet {quoted(fitting[0].name)} was read. Not read: {others} (--sheet).")
        return fitting[0]

    def table(self, grid: Grid) -> Table:
        lines = chosen_lines(grid, self._findings)
        position = self._best_header(lines)[0]
        header, above, below = lines[position], lines[:position], lines[position + 1 :]
        if grid.separator:
            self._check_widths(header, below, grid.separator)
        width = max(len(line.cells) for line in [header, *below])
        for line in [*above[-1:], header, *below]:
            line.cells.extend([""] * (width - len(line.cells)))
        headers = header.cells
        if (
            above
            and above[-1].number == header.number - 1
            and self._needs_row_above(headers, above[-1].cells)
        ):
            headers = self._joined(above.pop().cells, headers)
        if below and self._is_second_header(headers, below[0]):
            headers = self._joined(headers, below.pop(0).cells, spanning=True)
        for line in above:
            self._findings.skip(line.number, "above the header", line.cells)
        return Table(header, headers, below, grid.separator, above)

    def score(self, line: Line) -> tuple[int, int, int]:
        """How much a row looks like the header: needs met, fields named, and cells that name one."""
        meanings = ((cell, self._reader.meaning(cell)) for cell in line.filled)
        named = [self._mapped.get(key(cell)) or (found and found.field) for cell, found in meanings]
        fields = {"date" if name in ("day", "day_of_year") else name for name in named if name}
        fields |= {"date" for cell in line.filled if "date" in words(cell) and len(words(cell)) == 2}
        return (
            sum(bool(fields & set(need)) for need in self._layout.needs),
            len(fields),
            sum(map(bool, named)),
        )

    def _best_header(self, lines: list[Line]) -> tuple[int, tuple[int, ...]]:
        candidates = lines[:_ROWS_SEARCHED]
        # A row with a date in it is data or a title, whatever species or years it seems to name.
        scores = [(0, 0, 0) if self._holds_a_date(line) else self.score(line) for line in candidates]
        if "capture" in self._layout.by_name or max(scores) == (0, 0, 0):
            usual = Counter(len(line.filled) for line in candidates).most_common(1)[0][0]
            for position, line in enumerate(candidates):
                if len(line.filled) >= usual and max(scores)[0] == 0:
                    return position, scores[position]
        best = max(scores)
        first = next(
            position
            for position, score in enumerate(scores)
            if score[0] == best[0] and score[1] >= 0.6 * best[1] and score[2] >= 0.6 * best[2]
        )
        return first, scores[first]

    def _holds_a_date(self, line: Line) -> bool:
        return "date" in self._layout.by_name and any(map(is_date, [*line.filled[:2], *line.filled[-4:]]))

    def _needs_row_above(self, headers: list[str], above: list[str]) -> bool:
        repeats = Counter(key(header) for header in headers if self._reader.meaning(header))
        repeated = any(repeats[key(header)] > 1 for header in headers)
        gap = any(
            not lower and self._reader.meaning(upper) for upper, lower in zip(above, headers, strict=False)
        )
        return sum(map(bool, above)) > 1 and (repeated or gap)

    def _is_second_header(self, headers: list[str], line: Line) -> bool:
        cells = [cell for cell in line.filled if key(cell)]
        for header, cell in zip(headers, line.cells, strict=True):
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
        for line in lines:
            if len(line.cells) <= width or not any(map(is_number, line.cells)):
                continue
            split_number = len(line.cells) > usual and re.search(
                r"(^|,)[0-9]{1,3},[0-9]{3}(,|$)", ",".join(line.cells)
            )
            if split_number or any(line.cells[width:]):
                self._findings.ask(
                    f"Row {line.number} has {len(line.cells)} cells, and the header has {width}. Put "
                    f"quotation marks round any value with {separator!r} in it, or name every column."
                )
                return
