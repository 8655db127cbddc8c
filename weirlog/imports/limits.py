"""How large a file may be. Each limit is far above a project's whole history."""

from weirlog.imports.findings import ReadError

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 300 * MEGABYTE
ROWS = 500_000
COLUMNS = 1_000
CELLS = 10_000_000


def check_file_size(size: int) -> None:
    if size > FILE_BYTES:
        raise ReadError(f"The file is over the limit of {FILE_BYTES // MEGABYTE} MB. Split it by year.")


def check_unpacked_size(size: int) -> None:
    if size > UNPACKED_BYTES:
        raise ReadError(
            f"Unpacked, the workbook is over the limit of {UNPACKED_BYTES // MEGABYTE} MB. "
            "Save the one sheet as CSV, or split it by year."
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
