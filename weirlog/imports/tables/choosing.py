"""The sheets and rows that the user has chosen to read."""

import re
from bisect import bisect_right

from weirlog.imports.findings import AS_ASKED, Findings, ReadError, Remedy, quoted, row_reference
from weirlog.imports.grid import Grid, Line

EVERY_SHEET = "all"
# No spreadsheet allows it in a sheet's name.
BETWEEN_SHEETS = "/"
_RANGE = re.compile(r"(?:([0-9]{1,4}):)?([0-9]{1,9}|[A-Z]{1,3})(-([0-9]{0,9}|[A-Z]{1,3}))?")


def named_sheets(grids: list[Grid], findings: Findings) -> list[Grid]:
    """The sheets that the user named, or the only one. None, if there is a choice to make."""
    wanted = findings.answers.get("sheet", "").casefold().strip()
    if len(grids) == 1 and (not grids[0].name or wanted in ("", EVERY_SHEET)):
        return grids
    by_name = {str(number): grid for number, grid in enumerate(grids, start=1)}
    by_name |= {grid.name.casefold().strip(): grid for grid in grids}
    if not wanted or (wanted == EVERY_SHEET and wanted not in by_name):
        return []
    names = [wanted] if wanted in by_name else [name.strip() for name in wanted.split(BETWEEN_SHEETS)]
    for name in names:
        if name not in by_name:
            raise which_sheet(grids, f"No sheet with data is called {quoted(name)}.")
    return [grid for grid in grids if any(by_name[name] is grid for name in names)]


def named_sheet(grids: list[Grid], findings: Findings) -> Grid | None:
    named = named_sheets(grids, findings)
    return named[0] if len(named) == 1 else None


def which_sheet(grids: list[Grid], why: str) -> ReadError:
    return ReadError(
        f"{why} Which should be read?", "sheet", {grid.name: f"Only {grid.name}" for grid in grids}
    )


def chosen_lines(grid: Grid, findings: Findings, *, turned: bool = False) -> list[Line]:
    """The lines that the user's own choice of rows leaves. Those of a turned table go by letter."""
    lines = grid.lines
    for option, keep in (("rows", True), ("skip-rows", False)):
        spec = findings.answers.get(option, "")
        spans = [span for span in _spans(spec, option) if span[1] == turned] if spec else []
        if not spans:
            continue
        sheet = row_reference(lines[0].number).rpartition(":")[0]
        edges = _edges([(first, last) for of_sheet, _, first, last in spans if of_sheet in ("", sheet)])
        kept = []
        for line in lines:
            position = _position(row_reference(line.number).rpartition(":")[2])
            if bisect_right(edges, position) % 2 == keep or (turned and line is lines[0]):
                kept.append(line)
            else:
                findings.skip(line.number, AS_ASKED, line.cells)
        lines = kept
        if not lines:
            raise ReadError(
                "No row is left to read. Include the header and the rows below it.",
                option,
                offers=[Remedy("Read every row", {option: None})],
            )
    return lines


def _spans(spec: str, option: str) -> list[tuple[str, bool, int, int]]:
    spans = []
    for part in spec.replace(" ", "").split(","):
        match = _RANGE.fullmatch(part)
        if not match:
            raise ReadError(
                f"{quoted(spec)} is not a list of rows. Write it as 5,9-12.",
                option,
                offers=[Remedy("Read every row", {option: None})],
            )
        last = (_position(match[4]) if match[4] else 10**9) if match[3] else _position(match[2])
        spans.append((match[1] or "", match[2].isalpha(), _position(match[2]), last))
    return spans


def _position(reference: str) -> int:
    if reference.isdigit():
        return int(reference)
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(reference)))


def _edges(spans: list[tuple[int, int]]) -> list[int]:
    """Where each stretch of chosen rows starts, and where the rows after it do."""
    edges: list[int] = []
    for first, last in sorted(span for span in spans if span[0] <= span[1]):
        if edges and first <= edges[-1]:
            edges[-1] = max(edges[-1], last + 1)
        else:
            edges += [first, last + 1]
    return edges
