"""The one reader behind the import page, `weirlog import`, `weirlog read` and `weirlog estimate`.

It takes a file through the stages, each of which has a package: find the `tables`, name the `columns`,
reshape them into rows (`reshaping`), read the `cells`, and `balance` the fish.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from weirlog.imports.balance.ledger import Ledger
from weirlog.imports.balance.oddities import note_oddities
from weirlog.imports.cells.codes import Codebook, CodeLists
from weirlog.imports.cells.years import year_in
from weirlog.imports.columns.answers import require_mapped_columns
from weirlog.imports.columns.mapping import name_columns
from weirlog.imports.columns.naming import Naming
from weirlog.imports.columns.sheet_fit import said_by_name, trial_of
from weirlog.imports.findings import Answers, Findings, ReadError, on_sheet
from weirlog.imports.formats import open_grids
from weirlog.imports.grid import Grid, Line, Table
from weirlog.imports.headings import HeaderReader
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.reading import Reading, TableReading
from weirlog.imports.reshaping.assembly import Assembler
from weirlog.imports.tables.finding import TableFinder
from weirlog.imports.tables.workbook import Trial, sheets_to_read
from weirlog.imports.words import key
from weirlog.projects.standard_codes import STANDARD_CODES
from weirlog.records.definitions.parsing import ID_PATTERN

_MOST_ROUNDS = 8


def read(
    name: str,
    content: bytes,
    layout: Layout,
    answers: Answers | None = None,
    codes: CodeLists = STANDARD_CODES,
    then: Callable[[Reading], None] | None = None,
) -> Reading:
    """Read a file. Bad input never raises: it becomes a question in the reading's findings.

    One question often hides the next, so the file is read again with the likeliest answer to each, and all
    are asked at once. `then` is run on a settled reading, and may ask in the same way.
    """
    opened: list[Grid] = []

    def attempt(given: Answers) -> Reading:
        guessed = dict(given.items() - (answers or {}).items())
        reading = Reading(layout, Findings(given, guessed=guessed))
        try:
            opened[:] = opened or open_grids(name, content, reading.findings)
            reading.findings.year_hint = year_in(name)
            _read(reading, opened, Codebook(codes))
            if then and not reading.findings.questions:
                then(reading)
        except ReadError as error:
            reading.findings.questions.insert(0, error.question)
        if questions := reading.findings.questions:
            rows = {row.number for row in reading.rows}
            questions[:] = [question.sparing(rows) for question in questions]
        return reading

    reading = attempt(answers or {})
    asked = reading.findings.questions
    latest, given = list(asked), reading.findings.answers
    for _ in range(_MOST_ROUNDS):
        if not latest or not all(question.remedies for question in latest):
            break
        for question in latest:
            given = question.remedies[0].applied_to(given)
        latest = [q for q in attempt(given).findings.questions if not any(map(q.is_same_as, asked))]
        asked += latest
    return reading


def _read(reading: Reading, grids: list[Grid], codebook: Codebook) -> None:
    findings, layout = reading.findings, reading.layout
    chosen = sheets_to_read(
        grids, layout, lambda grid: _trial(grid, layout, codebook, findings.answers), findings
    )
    reading.sheet = ", ".join(grid.name for grid in chosen)
    named = []
    for grid in chosen:
        position = next(at for at, other in enumerate(grids, start=1) if other is grid)
        numbered = _numbered(grid, position) if len(chosen) > 1 else grid
        naming = _named_table(numbered, layout, codebook, findings)
        named.append(naming)
        reading.layout = naming.layout
        reading.tables.append(TableReading.of(grid.name, naming.table, naming.columns))
        for column in naming.columns:
            if column.name not in reading.samples:
                reading.columns.append(column)
                reading.samples[column.name] = list(dict.fromkeys(naming.table.sample(column.index, 50)))[:3]
    require_mapped_columns([column for naming in named for column in naming.columns], findings.answers)
    if findings.questions:
        return
    ledger = Ledger(reading.layout)
    for grid, naming in zip(chosen, named, strict=True):
        said = said_by_name(grid, naming) if len(chosen) > 1 else {}
        assembler = Assembler(naming, ledger, said, named)
        reading.rows += assembler.rows(after=reading.rows[-1].values.get("date") if reading.rows else None)
        reading.occasions = [column.header for column in assembler.occasions]
    reading.new_codes = {code_list: list(added.values()) for code_list, added in codebook.new.items()}
    _list_unread_once(reading)
    if not findings.questions:
        _finish(reading, named, ledger)


def _finish(reading: Reading, named: list[Naming], ledger: Ledger) -> None:
    layout = reading.layout
    if not reading.rows and "id" not in layout.by_name:
        raise ReadError(
            f"No data stands below the header on row {named[0].table.header_line.number}. Add the rows."
        )
    if layout.finish:
        before = ledger.totals(reading.rows)
        layout.finish(reading.rows, {c.field for naming in named for c in naming.columns}, reading.findings)
        ledger.changed(before, reading.rows, "the reasons that the notes give")
    reading.balances = ledger.balances(reading.rows)
    note_oddities(reading)


def _named_table(grid: Grid, layout: Layout, codebook: Codebook, findings: Findings) -> Naming:
    table = TableFinder(layout, HeaderReader(layout, codebook), findings).table(grid)
    titles = (grid.name, *(cell for line in table.above for cell in line.filled))
    findings.year_hint = next(filter(None, map(year_in, titles)), findings.year_hint)
    return name_columns(table, layout if _is_export(table) else _without_ids(layout), codebook, findings)


def _numbered(grid: Grid, position: int) -> Grid:
    number = on_sheet(position, grid.name)
    return replace(grid, lines=[Line(number(line.number), line.cells) for line in grid.lines])


def _trial(grid: Grid, layout: Layout, codebook: Codebook, answers: Answers) -> Trial:
    # A sheet that goes on from the last may have no header, and must not be passed over for that.
    for given in (answers, {**answers, "header": "none"}):
        with suppress(ReadError):
            return trial_of(grid, _named_table(grid, layout, codebook, Findings(given)))
    return Trial(grid)


def _is_export(table: Table) -> bool:
    """Whether Weirlog wrote the file. Other people's `id` columns hold other things."""
    headers = [key(header) for header in table.headers]
    if "id" not in headers:
        return False
    ids = table.sample(headers.index("id"), 1)
    return bool(ID_PATTERN.fullmatch(ids[0])) if ids else not table.lines


def _without_ids(layout: Layout) -> Layout:
    return replace(layout, fields=tuple(item for item in layout.fields if item.kind != "record"))


def _list_unread_once(reading: Reading) -> None:
    """With tables side by side, a row that is blank in one of them is no loss."""
    read_rows = {row.number for row in reading.rows}
    unread = {
        row.number: row
        for row in reading.findings.unread
        if row.number not in read_rows or not row.reason.startswith("nothing")
    }
    reading.findings.unread = sorted(unread.values())
