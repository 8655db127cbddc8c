"""ADF&G's Fish Count export (`COLUMNS` and `DATA`), and JSON lists of objects."""

import json
from typing import Any

from weirlog.imports import limits
from weirlog.imports.findings import ReadError
from weirlog.imports.grid import Grid, filled_lines, storable_text
from weirlog.imports.typed_cells import NumberCell


def json_grid(text: str) -> Grid:
    try:
        document = json.loads(text, parse_float=NumberCell, parse_int=NumberCell, parse_constant=str)
    except json.JSONDecodeError as error:
        raise ReadError(
            f"The JSON breaks at line {error.lineno}, column {error.colno}. Download the file again."
        ) from None
    except RecursionError:
        raise ReadError("The JSON is nested too deeply to be a table. Download the file again.") from None
    return Grid(filled_lines([_cell(value) for value in row] for row in _rows(document)))


def _rows(document: Any) -> list[list[Any]]:
    parts = {key.lower(): part for key, part in document.items()} if isinstance(document, dict) else {}
    records = parts.get("data", document)
    if _is_list_of(records, list):
        columns = parts.get("columns")
        if not isinstance(columns, list):
            return records
        for number, record in enumerate(records, start=2):
            if len(record) != len(columns):
                raise ReadError(
                    f"Row {number} has {len(record)} values for {len(columns)} columns. Download it again."
                )
        return [columns, *records]
    if _is_list_of(records, dict):
        names = list(dict.fromkeys(name for record in records for name in record))
        limits.check_shape(len(records), len(names))
        return [names, *([record.get(name) for name in names] for record in records)]
    raise ReadError("The JSON holds no table. It needs COLUMNS and DATA, or a list of objects.")


def _is_list_of(value: Any, kind: type) -> bool:
    return isinstance(value, list) and all(isinstance(item, kind) for item in value)


def _cell(value: Any) -> str:
    if isinstance(value, NumberCell):
        return value
    return "" if value is None else storable_text(str(value)).strip()
