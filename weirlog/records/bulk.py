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


def select_rows(queryset: models.QuerySet[Any], names: Sequence[str]) -> Iterator[list[Any]]:
    """The named fields of each row. A name may cross a link, as in `site__name`."""
    query = queryset.values_list(*names).query
    try:
        sql, parameters = query.sql_with_params()
    except EmptyResultSet:
        return
    fields = [_field(queryset.model, name) for name in names]
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        while rows := cursor.fetchmany(2000):
            yield from _converted(rows, fields, _READERS)


def insert_rows(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    fields = [_field(model, name) for name in names]
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in _converted(rows, fields, _POSTGRES_WRITERS):
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(fields))
            cursor.executemany(
                f"INSERT INTO {target} VALUES ({marks})", list(_converted(rows, fields, _SQLITE_WRITERS))
            )


def update_rows(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row holds the named fields, and then its id."""
    fields = [_field(model, name) for name in (*names, "id")]
    quote = connection.ops.quote_name
    *settings, by_id = (f"{quote(field.column)} = %s" for field in fields)
    writers = _POSTGRES_WRITERS if connection.vendor == "postgresql" else _SQLITE_WRITERS
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {quote(model._meta.db_table)} SET {', '.join(settings)} WHERE {by_id}",
            list(_converted(rows, fields, writers)),
        )


def _field(model: Any, name: str) -> Any:
    for step in name.split("__"):
        field = model._meta.get_field(step)
        model = field.related_model
    return field


def _converted(
    rows: Iterable[Sequence[Any]], fields: Sequence[Any], converters: dict[str, Converter]
) -> Iterator[list[Any]]:
    kinds = [(field.target_field if field.is_relation else field).get_internal_type() for field in fields]
    steps = [(index, converters[kind]) for index, kind in enumerate(kinds) if kind in converters]
    for row in rows:
        cells = list(row)
        for index, convert in steps:
            if cells[index] is not None:
                cells[index] = convert(cells[index])
        yield cells
