"""Read and insert many rows in their JSON spelling. Model instances would cost several times as much."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection, models

from weirlog.records.definitions.parsing import time_text

Converter = Callable[[Any], Any]


def _dashed(value: Any) -> str:
    if not isinstance(value, str):
        return str(value)
    return f"{value[:8]}-{value[8:12]}-{value[12:16]}-{value[16:20]}-{value[20:]}"


_READERS: dict[str, Converter] = {
    "UUIDField": _dashed,
    "DateField": str,
    "TimeField": time_text,
    "BooleanField": bool,
    "JSONField": json.loads,
    "FloatField": lambda number: int(number) if number.is_integer() else number,
}
_POSTGRES_WRITERS: dict[str, Converter] = {"JSONField": json.dumps}
_SQLITE_WRITERS: dict[str, Converter] = {
    **_POSTGRES_WRITERS,
    "UUIDField": lambda value: str(value).replace("-", ""),
    "TimeField": lambda text: f"{text}:00"[:8],
    "DateTimeField": lambda moment: connection.ops.adapt_datetimefield_value(moment),
}


def select_rows(
    queryset: models.QuerySet[Any], names: Sequence[str], then: dict[str, Converter] | None = None
) -> Iterator[list[Any]]:
    """The named fields of each row. A name may cross a link, as in `site__name`.

    `then` converts further, by a field's `stored_type`.
    """
    query = queryset.values_list(*names).query
    try:
        sql, parameters = query.sql_with_params()
    except EmptyResultSet:
        return
    fields = [field_of(queryset.model, name) for name in names]
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        while rows := cursor.fetchmany(2000):
            cells = _converted(rows, fields, _READERS)
            yield from _converted(cells, fields, then) if then else cells


def insert_rows(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    fields = [field_of(model, name) for name in names]
    writers = _POSTGRES_WRITERS if connection.vendor == "postgresql" else _SQLITE_WRITERS
    insert_prepared(model, fields, _converted(rows, fields, writers))


def insert_prepared(model: type[models.Model], fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """For values that are already as the database takes them."""
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", list(rows))


def update_rows(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row holds the named fields, and then its id."""
    fields = [field_of(model, name) for name in (*names, "id")]
    quote = connection.ops.quote_name
    *settings, by_id = (f"{quote(field.column)} = %s" for field in fields)
    writers = _POSTGRES_WRITERS if connection.vendor == "postgresql" else _SQLITE_WRITERS
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {quote(model._meta.db_table)} SET {', '.join(settings)} WHERE {by_id}",
            list(_converted(rows, fields, writers)),
        )


def refresh_statistics(changed: Iterable[type[models.Model]]) -> None:
    """PostgreSQL takes a season that it has not yet sampled for empty, and picks very slow joins."""
    if connection.vendor == "postgresql":
        tables = ", ".join(connection.ops.quote_name(model._meta.db_table) for model in changed)
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {tables}")


def field_of(model: Any, name: str) -> Any:
    for step in name.split("__"):
        field = model._meta.get_field(step)
        model = field.related_model
    return field


def stored_type(field: Any) -> str:
    return (field.target_field if field.is_relation else field).get_internal_type()


def _converted(
    rows: Iterable[Sequence[Any]], fields: Sequence[Any], converters: dict[str, Converter]
) -> Iterator[list[Any]]:
    kinds = map(stored_type, fields)
    steps = [(index, converters[kind]) for index, kind in enumerate(kinds) if kind in converters]
    # Many cells, such as the season and the time of a change, are the very object of the row above.
    above: Sequence[Any] = [None] * len(fields)
    cells: list[Any] = []
    for row in rows:
        converted_above, cells = cells, list(row)
        for index, convert in steps:
            if (cell := row[index]) is not None:
                cells[index] = converted_above[index] if cell is above[index] else convert(cell)
        above = row
        yield cells
