"""How large a file may be. Each limit is far above a project's whole history."""

from weirlog.imports.findings import ReadError

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 300 * MEGABYTE
ROWS = 500_000
COLUMNS = 1_000
CELLS = 10_000_000
# A spreadsheet may pad a table with blank rows to its own limit of a million or so.
ROWS_WITH_PADDING = 2_000_000
ROW_CHARACTERS = 1_000_000
NEW_CODES = 500


def check_file_size(size: int) -> None:
    if size > FILE_BYTES:
        raise ReadError(f"The file is over the limit of {FILE_BYTES // MEGABYTE} MB. Split it by year.")


def check_unpacked_size(size: int) -> None:
    if size > UNPACKED_BYTES:
        raise ReadError(
            f"Unpacked, the workbook is over the limit of {UNPACKED_BYTES // MEGABYTE} MB. "
            "Save the one sheet as CSV, or split it by year."
        )


def check_lines(text: str) -> None:
    if max(text.count("\n"), text.count("\r")) > ROWS_WITH_PADDING:
        raise ReadError(f"The file is over the limit of {ROWS:,} rows. Split it by year.")
    if max(map(len, text.splitlines()), default=0) > ROW_CHARACTERS:
        raise ReadError(
            f"A row is over the limit of {COLUMNS:,} columns or {ROW_CHARACTERS:,} characters. "
            "Save the table again as CSV."
        )


def check_shape(rows: int, columns: int) -> None:
    for size, limit, unit in (
        (rows, ROWS, "rows"),
        (columns, COLUMNS, "columns"),
        (rows * columns, CELLS, "cells"),
    ):
        if size > limit:
            raise ReadError(
                f"The table is over the limit of {limit:,} {unit}. "
                "Split it by year, and delete any stray cells far from the data."
            )
