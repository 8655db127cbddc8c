"""The one reader behind the import page, `weirlog import`, `weirlog read` and `weirlog estimate`."""

import statistics
from dataclasses import replace

from weirlog.imports.cells.codes import Codebook, CodeLists
from weirlog.imports.columns.mapping import Mapper
from weirlog.imports.findings import Answers, Findings, ReadError, quoted, row_list
from weirlog.imports.formats import open_grids
from weirlog.imports.grid import Table
from weirlog.imports.headings import HeaderReader
from weirlog.imports.layouts import Layout
from weirlog.imports.reading import Balance, Reading, TableReading
from weirlog.imports.reshaping.assembly import Assembler
from weirlog.imports.tables.finding import TableFinder
from weirlog.imports.words import key
from weirlog.projects.standard_codes import STANDARD_CODES
from weirlog.records.definitions.parsing import ID_PATTERN


def read(
    name: str,
    content: bytes,
    layout: Layout,
    answers: Answers | None = None,
    codes: CodeLists = STANDARD_CODES,
) -> Reading:
    """Read a file. Bad input never raises: it becomes a question in the reading's findings."""
    reading = Reading(layout, Findings(answers or {}))
    try:
        _read(reading, name, content, Codebook(codes))
    except ReadError as error:
        reading.findings.questions.insert(0, error.question)
    return reading


def _read(reading: Reading, name: str, content: bytes, codebook: Codebook) -> None:
    findings = reading.findings
    finder = TableFinder(reading.layout, HeaderReader(reading.layout, codebook), findings)
    grid = finder.sheet(open_grids(name, content, findings))
    reading.sheet = grid.name
    table = finder.table(grid)
    layout = reading.layout = reading.layout if _is_export(table) else _without_ids(reading.layout)
    reading.columns = Mapper(table, layout, HeaderReader(layout, codebook), findings).columns()
    reading.tables = [TableReading.of(grid.name, table, reading.columns)]
    reading.samples = {c.name: list(dict.fromkeys(table.sample(c.index, 50)))[:3] for c in reading.columns}
    if findings.questions:
        return
    assembler = Assembler(table, reading.columns, layout, codebook, findings)
    reading.rows = assembler.rows()
    reading.occasions = [column.header for column in assembler.occasions]
    reading.new_codes = {code_list: list(added.values()) for code_list, added in codebook.new.items()}
    _list_unread_once(reading)
    if findings.questions:
        return
    if not reading.rows and not _is_export(table):
        raise ReadError(f"No data stands below the header on row {table.header_line.number}. Add the rows.")
    if layout.finish:
        layout.finish(reading.rows, {column.field for column in reading.columns}, findings)
    for item in map(layout.by_name.__getitem__, layout.tallies):
        total = sum(values.get(item.name, item.default) or 0 for _, values in reading.rows)
        reading.balances.append(Balance("Fish" if item.name == "count" else item.label, total, total, []))
    _note_unusual_values(reading)
    _note_blank_batch_sizes(reading)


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


def _note_blank_batch_sizes(reading: Reading) -> None:
    """Where most rows are batches, a blank may be none or unknown, and is hardly one fish."""
    if reading.layout.name not in ("fish", "two-event", "composition"):
        return
    blank = [number for number, values in reading.rows if "count" not in values]
    if blank and sum(values.get("count", 1) > 1 for _, values in reading.rows) >= len(blank):
        reading.findings.note(f"The count is blank in {row_list(blank)}, and was read as one fish.")


def _note_unusual_values(reading: Reading) -> None:
    findings = reading.findings
    for column in {column.field: column for column in reading.columns if column.meaning}.values():
        target = reading.layout.by_name[column.field]
        if not target.usual:
            continue
        low, high = target.usual
        found = [(number, values[target.name]) for number, values in reading.rows if target.name in values]
        if unusual := [number for number, value in found if not low <= value <= high]:
            findings.note(
                f"{target.label} is outside the usual {low:,g} to {f'{high:,.0f} {target.unit}'.strip()} "
                f"in {row_list(unusual)}. It was read as written."
            )
        unit_unstated = target.name == "length" and column.meaning and not column.meaning.unit
        unit_unstated = unit_unstated and reading.layout.name != "trap-catch"
        if unit_unstated and found and statistics.median(value for _, value in found) < 150:
            findings.note(
                f"Column {quoted(column.name)} names no unit and was read as mm. If it is in cm or inches, "
                "say so in its header."
            )
