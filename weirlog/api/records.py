"""The routes of each form."""

import uuid
from typing import Any

from django.http import Http404
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from weirlog.api import schema
from weirlog.api.paging import PAGING_NAMES, page
from weirlog.api.scope import SeasonView
from weirlog.api.writes import ACTIONS, api_writer, each_in_batch, record_json, write_record, write_step
from weirlog.records.definitions import FORMS, Form
from weirlog.records.filters import filtered_records
from weirlog.records.models import Change
from weirlog.records.reading import Stored, all_records, stored_records


class FormView(SeasonView):
    form: Form

    def stored(self, record_id: uuid.UUID) -> Stored:
        for record in stored_records(
            self.form, all_records(self.season, self.form.name).filter(id=record_id)
        ):
            return record
        raise Http404(
            f"This season has no {self.form.label.lower()} {record_id}. Check the id and the season."
        )

    def write(self, action: str, body: Any, record_id: uuid.UUID) -> Response:
        self.stored(record_id)
        with api_writer(self.request, self.season) as writer:
            return Response(record_json(write_record(writer, action, self.form, body, record_id)))


class RecordList(FormView):
    def get(self, request: Request) -> Response:
        query = {name: value for name, value in request.query_params.items() if name not in PAGING_NAMES}
        records = filtered_records(self.season, self.form, query)
        return page(
            request, records, "position", lambda rows: map(record_json, stored_records(self.form, rows))
        )

    def post(self, request: Request) -> Response:
        body = request.data
        with api_writer(request, self.season) as writer:

            def create(item: Any) -> Stored:
                return write_record(writer, "create", self.form, item)

            created = each_in_batch(body, create) if isinstance(body, list) else record_json(create(body))
        return Response(created, status=201)


class RecordDetail(FormView):
    def get(self, request: Request, id: uuid.UUID) -> Response:
        return Response(record_json(self.stored(id)))

    def patch(self, request: Request, id: uuid.UUID) -> Response:
        return self.write("update", request.data, id)

    def delete(self, request: Request, id: uuid.UUID) -> Response:
        return self.write("void", {}, id)


class RecordRestore(FormView):
    def post(self, request: Request, id: uuid.UUID) -> Response:
        return self.write("restore", {}, id)


class RecordHistory(FormView):
    def get(self, request: Request, id: uuid.UUID) -> Response:
        record = self.stored(id)
        hidden = {f.name for f in self.form.fields if f.blind and record.shown_values != record.values}
        names = ("version", "action", "at", "username", "source", "reason", "before", "after")
        changes = Change.objects.filter(record_id=id, form=self.form.name).order_by("version").values(*names)
        for change in changes:
            for side in ("before", "after"):
                change[side] = {name: value for name, value in change[side].items() if name not in hidden}
        return Response(list(changes))


class Batch(SeasonView):
    @extend_schema(
        operation_id="batch",
        tags=["batch"],
        summary="Write to several forms, all or nothing",
        parameters=[schema.REASON],
        request=inline_serializer(
            "Step",
            {
                "action": serializers.ChoiceField(ACTIONS),
                "form": serializers.ChoiceField(list(FORMS)),
                "values": serializers.DictField(help_text="The record's fields, with its `id`."),
            },
            many=True,
        ),
        responses={200: OpenApiTypes.ANY, **schema.ERRORS},
    )
    def post(self, request: Request) -> Response:
        body = request.data
        with api_writer(request, self.season) as writer:
            return Response(each_in_batch(body, lambda step: write_step(writer, step)))


def form_routes(form: Form) -> list[URLPattern]:
    record = schema.record_type(form)

    def described(verb: str, summary: str, answer: Any = record, status: int = 200, **others: Any) -> Any:
        return extend_schema(
            operation_id=f"{verb}_{form.name}",
            summary=summary,
            tags=[form.slug],
            responses={status: answer, **schema.ERRORS},
            **{"request": None, "parameters": [schema.REASON], **others},
        )

    def view(base: type[FormView], **methods: Any) -> Any:
        own: Any = type(f"{schema.type_name(form)}{base.__name__}", (base,), {"form": form})
        return extend_schema_view(**methods)(own).as_view()

    listed = schema.page_type(schema.type_name(form), record(many=True))
    list_view = view(
        RecordList,
        get=described("list", "List", listed, parameters=[*schema.PAGING, *schema.filter_parameters(form)]),
        post=described("create", "Create one, or a list of them, all or nothing", status=201, request=record),
    )
    detail_view = view(
        RecordDetail,
        get=described("read", "Read", parameters=[]),
        patch=described("update", "Change the given fields", request=record),
        delete=described("void", "Void, with any lines under it"),
    )
    history = described("history", "Every change", OpenApiTypes.ANY, parameters=[])
    return [
        path(f"{form.slug}/", list_view),
        path(f"{form.slug}/<uuid:id>/", detail_view),
        path(
            f"{form.slug}/<uuid:id>/restore/", view(RecordRestore, post=described("restore", "Undo a void"))
        ),
        path(f"{form.slug}/<uuid:id>/history/", view(RecordHistory, get=history)),
    ]
