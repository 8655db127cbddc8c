"""Find a season's records by id, for pages."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.http import Http404

from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Field, Form, Values
from weirlog.records.models import model_of
from weirlog.records.reading import Stored, stored_records
from weirlog.reports.links import record_url
from weirlog.web.record_text import Wording


@dataclass(frozen=True)
class Shown:
    """A value on a page."""

    text: str
    url: str = ""
    kind: str = "text"


HIDDEN = Shown("hidden until both readings are in")


def records_by_id(season: Season, form: Form, ids: Iterable[Any]) -> dict[str, Stored]:
    # The season is reached by a join: compared directly, SQLite would walk its whole index.
    found = model_of(form).objects.filter(
        id__in=set(ids) - {None}, season__project=season.project_id, season__year__range=(season.year,) * 2
    )
    return {record.id: record for record in stored_records(form, found)}


def record_or_404(season: Season, form: Form, record_id: Any) -> Stored:
    for record in records_by_id(season, form, [record_id]).values():
        return record
    raise Http404


class Links:
    """Shows values, with the records that they refer to read in one query a form."""

    def __init__(self, wording: Wording, values: Iterable[tuple[Form, Values]]) -> None:
        self.wording = wording
        wanted: dict[str, list[Any]] = {}
        for form, given in values:
            for field in form.fields:
                if field.refers_to and given.get(field.name):
                    wanted.setdefault(field.refers_to, []).append(given[field.name])
        self.records: dict[str, Stored] = {}
        for name, ids in wanted.items():
            self.records |= records_by_id(wording.season, FORMS[name], ids)

    def show(self, field: Field, value: Any, *, unit: bool = True) -> Shown:
        if field.refers_to and value:
            record = self.records.get(value)
            return link_to(self.wording, record) if record else Shown("One that is not stored yet")
        kind = {"integer": "number", "decimal": "number", "date": "date"}.get(field.kind, "text")
        return Shown(self.wording.text(field, value, unit=unit), kind=kind)


def is_worth_showing(field: Field, value: Any) -> bool:
    """A "no" that nobody had to give says as little as a blank."""
    return value is not None and not (value is False and field.default is False)


def link_to(wording: Wording, record: Stored) -> Shown:
    return Shown(wording.title(record), record_url(wording.season, record.form.name, record.id))
