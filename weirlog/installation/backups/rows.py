"""A table's rows as JSON lines, spelt the same whichever database they come from."""

import base64
import itertools
import json
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any

from django.db import connection, models
from django.db.models.functions import Cast

from weirlog.records.bulk import insert_prepared

_BLANKED = {"records.device.session_key"}
_BYTES_A_BATCH = 2_000_000


def columns_of(model: Any) -> list[str]:
    return [field.column for field in model._meta.local_concrete_fields]


def lines_of(model: Any) -> Generator[bytes, None, None]:
    fields = model._meta.local_concrete_fields
    rows = model._base_manager.order_by().values_list(*map(_selected, fields))
    # One row may hold a whole imported file.
    has_files = any(isinstance(field, models.BinaryField) for field in fields)
    encode = json.JSONEncoder(default=_spelt, separators=(",", ":")).encode
    for row in rows.iterator(chunk_size=1 if has_files else 2000):
        yield encode(row).encode() + b"\n"


def load_lines(model: Any, columns: list[str], lines: Iterable[bytes]) -> int:
    """Returns the number of rows."""
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in columns]
    readers = [(index, reader) for index, field in enumerate(fields) if (reader := _reader(field))]
    count = 0
    for batch in _batches(lines):
        rows = [json.loads(line) for line in batch]
        for (index, read), row in itertools.product(readers, rows):
            if row[index] is not None:
                row[index] = read(row[index])
        insert_prepared(model, fields, rows)
        count += len(rows)
    return count


def _selected(field: Any) -> Any:
    if f"{field.model._meta.label_lower}.{field.name}" in _BLANKED:
        return models.Value("")
    # As text, JSON's null stays apart from SQL's.
    return Cast(field.attname, models.TextField()) if isinstance(field, models.JSONField) else field.attname


def _spelt(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _reader(field: Any) -> Callable[[Any], Any] | None:
    """What turns a spelling into the database's own value. None where they are the same."""
    while field.is_relation:
        field = field.target_field
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    as_they_are = (
        models.CharField,
        models.TextField,
        models.JSONField,
        models.IntegerField,
        models.FloatField,
    )
    if connection.vendor == "postgresql" or isinstance(field, as_they_are):
        return None
    if isinstance(field, models.UUIDField):
        return lambda text: text.replace("-", "")
    return lambda value: field.get_db_prep_save(field.to_python(value), connection)


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch: list[bytes] = []
    size = 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if size >= _BYTES_A_BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
