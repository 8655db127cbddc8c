"""SPAS's table for Darroch's estimate, with any titles, labels and totals that a spreadsheet put round it."""

import re
from dataclasses import dataclass
from itertools import pairwise

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.columns import ColumnReader
from weirlog.imports.cells.dates import DateReader
from weirlog.imports.cells.numbers import NumberReader, is_number
from weirlog.imports.findings import Findings, ReadError, quoted
from weirlog.imports.formats import open_grids
from weirlog.imports.grid import Line
from weirlog.imports.tables.choosing import chosen_lines, named_sheet, which_sheet
from weirlog.imports.words import column_letter, is_total_label, words
from weirlog.records.definitions.fields import whole_count

COUNT = whole_count("count", "Count")
_SHAPE = (
    "The table needs a row for each release stratum and a last row of unmarked fish, and a column for each "
    "recovery stratum and a last column of marks never recovered."
)
_ROW_LABELS = {"stratum", "strata", "release", "released", "tagging", "marking", "week", "period"}


@dataclass(frozen=True)
class RecoveryTable:
    recaptures: list[list[int]]
    never_recovered: list[int]
    unmarked: list[int]
    rows: list[str] | None
    columns: list[str] | None


def read_recovery_table(name: str, content: bytes, findings: Findings) -> RecoveryTable:
    grids = open_grids(name, content, findings)
    grid = named_sheet(grids, findings)
    if grid is None:
        raise which_sheet(grids, f"The workbook has {len(grids)} sheets with data.")
    header, body = _header_and_body(chosen_lines(grid, findings), findings)
    labelled, indexes = _count_columns(header, body, findings)
    if len(body) < 2 or len(indexes) < 2:
        raise ReadError(_SHAPE)
    numbers = NumberReader((cell for line in body for cell in line.cells), grid.separator, findings)
    reader = ColumnReader(numbers, DateReader((), "", findings), Codebook(), findings)
    rows = [line.number for line in body]
    *recovered, never = columns = [
        reader.read(COUNT, [line.cells[index] for line in body], rows, name=column_letter(index))
        for index in indexes
    ]
    if never[-1]:
        raise ReadError(f"Row {rows[-1]} ends in {never[-1]}, where 0 or a blank belongs. {_SHAPE}")
    never[-1] = 0
    for index, column in zip(indexes, columns, strict=True):
        if None in column and not findings.questions:
            place = f"Row {rows[column.index(None)]}, column {column_letter(index)}"
            raise ReadError(f"{place} is blank. Give every cell a count, with 0 for none. {_SHAPE}")
    return RecoveryTable(
        recaptures=[list(row) for row in zip(*recovered, strict=True)][:-1],
        never_recovered=never[:-1],
        unmarked=[column[-1] for column in recovered],
        rows=[line.cells[indexes[0] - 1] for line in body[:-1]] if labelled else None,
        columns=_distinct([header.cells[index] for index in indexes[:-1]]) if header else None,
    )


def _distinct(labels: list[str]) -> list[str] | None:
    return labels if all(labels) and len(set(labels)) == len(labels) else None


def _header_and_body(lines: list[Line], findings: Findings) -> tuple[Line | None, list[Line]]:
    width = max(len(line.cells) for line in lines)
    header, body = None, list[Line]()
    for line in lines:
        line.cells.extend([""] * (width - len(line.cells)))
        counts = sum(map(is_number, line.cells))
        # "Week, 1, 2, 3, Never seen" has numbers in it, but it also ends in a word.
        last = line.filled[-1]
        worded = last[0].isalpha() and (len(last) > 3 or _counts_up(line.filled[:-1]))
        heads = not body and len(line.filled) > 2 and worded
        if is_total_label(line.filled[0]) and not {"unmarked", "untagged"} & set(words(line.filled[0])):
            findings.skip(line.number, "a total", line.cells)
        elif counts == 0 or heads or (not body and counts < 2):
            findings.skip(line.number, "a title, header or note", line.cells)
            header = line if not body and len(line.filled) > 1 else header
        else:
            body.append(line)
    return header, body


def _counts_up(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if re.fullmatch("[0-9]{1,3}", cell)]
    return len(numbers) > 1 and all(later == earlier + 1 for earlier, later in pairwise(numbers))


def _count_columns(header: Line | None, body: list[Line], findings: Findings) -> tuple[bool, list[int]]:
    """Whether the rows have labels, and the columns that hold counts."""
    indexes = sorted({index for line in body for index, cell in enumerate(line.cells) if cell})
    if not indexes:
        return False, []
    first = [line.cells[indexes[0]] for line in body]
    corner = header.cells[indexes[0]] if header else None
    labelled = sum(map(is_number, first)) <= len(first) / 2 or (
        corner is not None and (not is_number(first[-1]) or set(words(corner)) <= _ROW_LABELS)
    )
    indexes = indexes[labelled:]
    for index in list(indexes):
        worded = not any(is_number(line.cells[index]) for line in body)
        if worded or (header and is_total_label(header.cells[index])):
            findings.note(f"Columns not used: {quoted(f'column {column_letter(index)}')}.")
            indexes.remove(index)
    return labelled and bool(indexes), indexes
