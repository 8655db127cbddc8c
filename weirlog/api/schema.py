"""Describe each form in OpenAPI, from its definition. The services do the checking."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, inline_serializer
from rest_framework import serializers

from weirlog.records.definitions import Field, Form
from weirlog.records.definitions.rules import may_lack_date
from weirlog.records.filters import RANGED_KINDS, filter_fields

_PLAIN_FIELDS: dict[str, Any] = {
    "boolean": serializers.BooleanField,
    "date": serializers.DateField,
    "site": serializers.UUIDField,
    "reach": serializers.UUIDField,
    "record": serializers.UUIDField,
}
_FILTER_TYPES: dict[str, type] = {"integer": int, "decimal": float, "boolean": bool}

ERROR = inline_serializer(
    "Error",
    {
        "code": serializers.CharField(),
        "message": serializers.CharField(),
        "fields": serializers.DictField(child=serializers.CharField(), required=False),
    },
)
ERRORS = {"4XX": ERROR}
REASON = OpenApiParameter("reason", str, description="Why, for the record's history.")
PAGING = [
    OpenApiParameter("limit", int, description="Items a page: 200 by default, 1,000 at most."),
    OpenApiParameter("cursor", str, description="As given in `next`."),
]


def type_name(form: Form) -> str:
    return form.name.title().replace("_", "")


def record_type(form: Form) -> type[serializers.Serializer[Any]]:
    fields: dict[str, Any] = {
        "id": serializers.UUIDField(required=False, help_text="Give your own to make a retry safe."),
        "version": serializers.IntegerField(
            required=False, help_text="In a change: the version that you read."
        ),
        "voided": serializers.BooleanField(read_only=True),
        **({"date": serializers.DateField(read_only=True)} if form.parents else {}),
        **{field.name: _described(field) for field in form.fields},
    }
    if may_lack_date(form):
        fields["date"].allow_null = True
    return type(type_name(form), (serializers.Serializer,), {**fields, "__doc__": form.help})


def page_type(name: str, item: Any) -> Any:
    fields = {
        "count": serializers.IntegerField(),
        "next": serializers.CharField(allow_null=True),
        "results": item,
    }
    return inline_serializer(f"{name}Page", fields)


def filter_parameters(form: Form) -> list[OpenApiParameter]:
    return [
        OpenApiParameter("q", str, description="Search the text fields."),
        OpenApiParameter("voided", str, enum=["false", "true", "any"]),
        *(
            OpenApiParameter(
                name + suffix, _FILTER_TYPES.get(field.kind, str), enum=list(field.choices) or None
            )
            for name, field in filter_fields(form).items()
            for suffix in (("", "__gte", "__lte") if field.kind in RANGED_KINDS else ("",))
        ),
    ]


def _described(field: Field) -> serializers.Field[Any, Any, Any, Any]:
    unit = f" ({field.unit})" if field.unit else ""
    codes = f" From the project's `{field.code_list}` codes." if field.code_list else ""
    options: dict[str, Any] = {
        "required": field.required,
        "allow_null": not field.required,
        "help_text": f"{field.label}{unit}.{codes} {field.help}".strip(),
    }
    if field.kind in _PLAIN_FIELDS:
        return _PLAIN_FIELDS[field.kind](**options)
    if field.kind in ("integer", "decimal"):
        options["min_value"], options["max_value"] = field.limits or (None, None)
        return (serializers.IntegerField if field.kind == "integer" else serializers.FloatField)(**options)
    if field.kind == "choice":
        return serializers.ChoiceField(list(field.choices.items()), **options)
    if field.kind == "codes":
        return serializers.ListField(child=serializers.CharField(), **options)
    return serializers.CharField(max_length=field.max_length, **options)
