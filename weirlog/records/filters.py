"""Filter records by a query string. Record tables, downloads and the API all read it the same way."""

from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import F, Q, QuerySet

from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Field, Form
from weirlog.records.definitions.parsing import parse_value
from weirlog.records.errors import RecordError
from weirlog.records.reading import all_records
from weirlog.records.searching import ContainsInAnyCase
from weirlog.rules.radio import code_key, frequency_key

RANGED_KINDS = ("integer", "decimal", "date", "time")
_VOIDED = Field(
    "voided", "voided", "choice", default="false", choices=dict.fromkeys(("false", "true", "any"), "")
)
_RADIO_KEYS = {"frequency": frequency_key, "code": code_key}
_SEARCH = Field("q", "q", "text", max_length=200)


def filter_fields(form: Form) -> dict[str, Field]:
    """What a form can be filtered by: its own fields, and for a line its header's too."""
    inherited = {field.name: field for parent in form.parents for field in FORMS[parent].fields}
    fields = {**inherited, **form.by_name}
    return {name: field for name, field in fields.items() if not field.blind and field.kind != "codes"}


def filtered_records(season: Season, form: Form, query: Mapping[str, Any]) -> QuerySet[Any]:
    """Takes FIELD, FIELD__gte, FIELD__lte, FIELD__isnull, `q` (a search) and `voided` (false, true, any).

    A blank value is no filter. An unknown name is an error, since ignoring it would give too many records.
    """
    records = all_records(season, form.name)
    voided = parsed_parameter(_VOIDED, "voided", query.get("voided"))
    if voided != "any":
        records = records.filter(voided__in=[voided == "true"])
    if words := parsed_parameter(_SEARCH, "q", query.get("q")):
        texts = [f.name for f in form.fields if f.kind in ("text", "code", "age") and not f.blind]
        # Most cells are blank, and passing over those is much quicker than matching them.
        matches = (Q((f"{name}__isnull", False), ContainsInAnyCase(F(name), words)) for name in texts)
        found = reduce(or_, matches)
        if "frequency" in form.by_name:
            found |= spelt_like(season, form, "frequency", words)
        records = records.filter(found)
    for key, text in query.items():
        if key not in ("voided", "q") and str(text).strip():
            records = records.filter(_condition(season, form, key, text))
    return records


def _condition(season: Season, form: Form, key: str, text: Any) -> Q:
    name, _, lookup = key.partition("__")
    fields = filter_fields(form)
    field = fields.get(name)
    if field is None or lookup not in ("", "isnull", *(("gte", "lte") if field.kind in RANGED_KINDS else ())):
        raise RecordError(
            f"{form.plural} cannot be filtered by {key[:40]!a}. Use one of {', '.join(fields)}, "
            "with __gte or __lte for a range, or __isnull for blanks.",
            code="unknown_filter",
        )
    value = parsed_parameter(Field(name, key, "boolean") if lookup == "isnull" else field, key, text)
    if key in _RADIO_KEYS and "frequency" in form.by_name:
        return spelt_like(season, form, name, value)
    if name in form.by_name or name == "date":
        return Q(**{key: value})
    parents = [parent for parent in form.parents if name in FORMS[parent].by_name]
    return reduce(
        or_, (Q(**{f"{p}__in": all_records(season, p).filter(**{key: value}).order_by()}) for p in parents)
    )


def spelt_like(season: Season, form: Form, name: str, text: str | None) -> Q:
    """The radio tags or detections with this frequency or code, however it was written."""
    key = _RADIO_KEYS[name]
    spellings = all_records(season, form.name).order_by().values_list(name, flat=True).distinct()
    alike = Q(**{f"{name}__in": [each for each in spellings if each and key(each) == key(text)]})
    return alike if key(text) else alike | Q(**{f"{name}__isnull": True})


def parsed_parameter(field: Field, key: str, text: Any) -> Any:
    try:
        return parse_value(field, text)
    except ValueError as fault:
        raise RecordError.in_fields({key: f"The value of {key} {fault}"}, code="invalid_filter") from None
