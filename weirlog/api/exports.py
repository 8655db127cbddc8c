"""Ask for a file, follow its job, and fetch it."""

import uuid
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from weirlog.api import schema
from weirlog.api.parsing import WhateverIsAccepted
from weirlog.api.scope import SeasonView
from weirlog.exports import services
from weirlog.exports.formats import FORMATS, OPTIONS
from weirlog.jobs.models import Job, JobError
from weirlog.projects.roles import Role
from weirlog.records.errors import RecordError


class ExportRequest(serializers.Serializer[Any]):
    format = serializers.ChoiceField(list(FORMATS))
    species = serializers.CharField(required=False, help_text=OPTIONS["species"])
    week = serializers.CharField(required=False, help_text=OPTIONS["week"])
    strata = serializers.CharField(required=False, help_text=OPTIONS["strata"])


def _documented(operation_id: str, summary: str, answer: Any = 200, **others: Any) -> Any:
    responses = {answer: OpenApiTypes.OBJECT if isinstance(answer, int) else OpenApiTypes.BINARY}
    return extend_schema(
        operation_id=operation_id,
        summary=summary,
        tags=["exports"],
        responses=responses | schema.ERRORS,
        **others,
    )


class _ExportView(SeasonView):
    roles = (Role.VIEWER, Role.VIEWER)

    def described(self, job: Job) -> dict[str, Any]:
        start = self.request.path.rpartition("/exports/")[0]
        url = self.request.build_absolute_uri(f"{start}/exports/{job.id}/")
        return {**services.described(job), "url": url, "file": f"{url}file/" if job.result else None}


class ExportList(_ExportView):
    @_documented("list_exports", "The formats, and your exports of this season")
    def get(self, request: Request) -> Response:
        formats = [
            {"format": name, "description": each.description, "options": each.options, "role": each.role}
            for name, each in FORMATS.items()
        ]
        jobs = services.exports_of(self.season, request.user)
        return Response({"formats": formats, "results": [*map(self.described, jobs)]})

    @_documented("start_export", "Start to make a file", 202, request=ExportRequest)
    def post(self, request: Request) -> Response:
        given = request.data if isinstance(request.data, dict) else {}
        if unknown := given.keys() - {"format", *OPTIONS}:
            raise RecordError(f"An export has no {min(unknown)[:40]!r}. Use: format, {', '.join(OPTIONS)}.")
        options = {name: str(given[name]) for name in OPTIONS if given.get(name) is not None}
        try:
            job = services.request_export(
                self.season, request.user, self.role, str(given.get("format", "")), options
            )
        except JobError as error:
            raise RecordError(str(error)) from error
        export = self.described(job)
        return Response(export, status=202, headers={"Location": export["url"]})


class ExportDetail(_ExportView):
    @_documented("read_export", "An export's state, and its notes once it is done")
    def get(self, request: Request, export_id: uuid.UUID) -> Response:
        return Response(self.described(services.find_export(self.season, request.user, export_id)))


class ExportDownload(_ExportView):
    content_negotiation_class = WhateverIsAccepted

    @_documented("download_export", "An export's file", (200, "*/*"))
    def get(self, request: Request, export_id: uuid.UUID) -> HttpResponseBase:
        return services.download(services.find_export(self.season, request.user, export_id), self.role)
