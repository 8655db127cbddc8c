"""A table's query string: its filters in words, and the controls that change them."""

from dataclasses import dataclass
from typing import Any

from django.db.models import F, QuerySet
from django.http import QueryDict

from weirlog.desk.lookup import Links
from weirlog.projects.models import Season
from weirlog.records.definitions import Field, Form
from weirlog.records.definitions.parsing import parse_value
from weirlog.records.errors import RecordError
from weirlog.records.filters import filter_fields, filtered_records
from weirlog.records.reading import entry_order, value_names
from weirlog.web.record_text import Wording

TESTS = {"is": "is", "gte": "is at least", "lte": "is at most", "blank": "is blank", "filled": "is not blank"}
_NOT_FILTERS = ("sort", "page", "download", "flag")
_ADDED = ("add_field", "add_test", "add_value")
_QUICK_CHOICES = ("species", "kind", "sex", "site", "reach")
_VOIDED = {"true": "Voided records only", "any": "With voided records"}


@dataclass(frozen=True)
class Chip:
    text: str
    without: str


class TableQuery:
    def __init__(self, wording: Wording, form: Form, given: QueryDict) -> None:
        self._wording, self._form = wording, form
        self.fields = filter_fields(form)
        self.parts = {key: str(given[key]) for key in given if str(given[key]).strip() and key not in _ADDED}
        self.parts |= self._added(*(given.get(name, "") for name in _ADDED))
        self.is_tidy = self.parts.keys() == given.keys()
        self.filters = {key: text for key, text in self.parts.items() if key not in _NOT_FILTERS}
        self.sort = self.parts.get("sort", "")

    def url(self, **changes: str | None) -> str:
        """This view's first page, with some parts changed or, for None, left out."""
        query = QueryDict(mutable=True)
        for key, text in {**self.parts, "page": None, **changes}.items():
            if text:
                query[key] = text
        return f"?{query.urlencode()}"

    def records(self) -> QuerySet[Any]:
        """Filtered and sorted. The newest come first unless a column is chosen."""
        season = self._wording.season
        records = filtered_records(season, self._form, self.filters)
        if "flag" in self.parts:
            records = records.filter(id__in=_flagged(season, self.parts["flag"]))
        if not self.sort:
            return records.reverse()
        name, descending = self.sort.removeprefix("-"), self.sort.startswith("-")
        if name not in sortable(self._form):
            remedy = f"Use one of {', '.join(sortable(self._form))}."
            raise RecordError(f"{self._form.plural} cannot be sorted by {name[:40]!a}. {remedy}")
        if name == "date":
            return records.reverse() if descending else records
        column = F(f"{name}__name" if self.fields[name].kind in ("site", "reach") else name)
        first = column.desc(nulls_last=True) if descending else column.asc(nulls_last=True)
        return records.order_by(first, *entry_order(self._form))

    def chips(self) -> list[Chip]:
        """Call this only once `records` has found the filters sound."""
        links = {
            key: parse_value(f, self.filters[key])
            for key, f in self.fields.items()
            if f.refers_to and key in self.filters
        }
        shown = Links(self._wording, [(self._form, links)])
        chips = [
            Chip(self._in_words(key, text.strip(), shown), self.url(**{key: None}))
            for key, text in self.filters.items()
        ]
        return (
            [*chips, Chip("The records of one flag", self.url(flag=None))] if "flag" in self.parts else chips
        )

    def controls(self) -> dict[str, Any]:
        choices = [
            (field, self._wording.choices(field, retired=True), self.filters.get(name, ""))
            for name in _QUICK_CHOICES
            if (field := self.fields.get(name))
        ]
        # A value that is in no list cannot be shown in its box, and so is carried as any other filter is.
        choices = [
            (field, labels, now) for field, labels, now in choices if labels and (not now or now in labels)
        ]
        boxes = {"q", "date__gte", "date__lte", "voided", "page", *(field.name for field, _, _ in choices)}
        return {
            "choices": [(field, list(labels.items()), now) for field, labels, now in choices],
            "carried": {key: text for key, text in self.parts.items() if key not in boxes},
            "dated": "date" in self.fields,
            "fields": sorted((f.label, name) for name, f in self.fields.items() if f.kind != "record"),
            "tests": TESTS,
        }

    def _added(self, name: str, test: str, text: str) -> dict[str, str]:
        """A filter from the boxes for any field, where a code or a place may be typed by its label."""
        if name not in self.fields:
            return {}
        if test in ("blank", "filled"):
            return {f"{name}__isnull": "true" if test == "blank" else "false"}
        choices = self._wording.choices(self.fields[name], retired=True)
        keys = {word.casefold(): key for key, label in choices.items() for word in (label, key)}
        key = f"{name}__{test}" if test in ("gte", "lte") else name
        return {key: keys.get(text.strip().casefold(), text)} if text.strip() else {}

    def _in_words(self, key: str, text: str, links: Links) -> str:
        if key == "q":
            return f"Contains “{text}”"
        if key == "voided":
            return _VOIDED.get(text, "Without voided records")
        name, _, lookup = key.partition("__")
        field: Field = self.fields[name]
        if lookup == "isnull":
            return f"{field.label} {TESTS['blank' if text == 'true' else 'filled']}"
        words = {"gte": "from", "lte": "to"} if field.kind in ("date", "time") else TESTS
        value = links.show(field, parse_value(field, text)).text
        return f"{field.label} {words[lookup]} {value}" if lookup else f"{field.label}: {value}"


def sortable(form: Form) -> list[str]:
    """The order of a blind reading would give it away."""
    fields = filter_fields(form)
    return [name for name in value_names(form) if name in fields and fields[name].kind != "record"]


def _flagged(season: Season, key: str) -> list[str]:
    flag = season.flags.filter(key=key).first() if key.isalnum() else None
    if flag is None:
        raise RecordError("That flag has been mended, or is not of this season. Go back to Review.")
    return flag.record_ids
