"""Records as rows: the one source for every table that leaves Weirlog."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS, Field, Form, Values
from weirlog.records.definitions.rules import concealed
from weirlog.records.definitions.spreadsheet_text import guarded
from weirlog.records.reading import all_records, live_records

# What a line's row repeats from its header, so that the table can be read alone.
_FROM_HEADER = ("date", "site", "reach", "stage", "occasion", "gear")
_ID = Field("id", "Id", "record", help="The record's lasting id.")
_YEAR = Field("year", "Year", "integer", help="The season.")


def row_columns(form: Form) -> list[Field]:
    """Sites and reaches are given by name; other links by id."""
    return [_ID, _YEAR, *_header_columns(form), *form.fields]


def record_rows(season: Season, form: Form, queryset: QuerySet[Any] | None = None) -> Iterator[list[Any]]:
    """JSON-ready cells in the order of `row_columns`. By default, of all live records."""
    context = [field.name for field in _header_columns(form)]
    headers = {
        row[0]: dict(zip(names, row[1:], strict=True))
        for parent in form.parents
        if (names := [name for name in context if name in FORMS[parent].by_name])
        for row in select_rows(all_records(season, parent), ["id", *names])
    }
    project = season.project
    places = {str(place.id): place.name for place in (*project.sites.all(), *project.reaches.all())}
    own = list(form.by_name)
    columns = [*context, *own]
    for record_id, *cells in select_rows(
        live_records(season, form.name) if queryset is None else queryset, ["id", *own]
    ):
        values: Values = concealed(form, dict(zip(own, cells, strict=True)))
        for parent in form.parents:
            values.update(headers.get(values[parent], ()))
        for name in ("site", "reach"):
            if values.get(name):
                values[name] = places[values[name]]
        yield [record_id, season.year, *map(values.get, columns)]


def csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        value = ";".join(value)
    return guarded(value) if isinstance(value, str) else value


def csv_lines(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    """CSV text, a row at a time, with text guarded against formulas."""

    class Line:
        def write(self, text: str) -> str:
            return text

    writer = csv.writer(Line())
    yield writer.writerow(map(csv_cell, header))
    for row in rows:
        yield writer.writerow(map(csv_cell, row))


def record_csv(season: Season, form: Form, queryset: QuerySet[Any] | None = None) -> Iterator[str]:
    return csv_lines([field.name for field in row_columns(form)], record_rows(season, form, queryset))


def _header_columns(form: Form) -> list[Field]:
    found = {
        name: replace(FORMS[parent].by_name[name], required=False)
        for name in _FROM_HEADER
        for parent in reversed(form.parents)
        if name in FORMS[parent].by_name
    }
    return list(found.values())
