"""Read projects, seasons and the forms' definitions."""

import dataclasses
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from weirlog.api import schema
from weirlog.api.scope import SeasonView
from weirlog.projects.access import project_for, projects_of
from weirlog.projects.models import Code, Goal, Project, Reach, Season, Site, TagLot
from weirlog.projects.roles import Role
from weirlog.records.definitions import FORMS


def _serializer(model: Any, *fields: str, name: str = "", **declared: Any) -> Any:
    meta = type("Meta", (), {"model": model, "fields": (*fields, *declared)})
    return type(name or model.__name__, (serializers.ModelSerializer,), {"Meta": meta, **declared})


_SEASON = _serializer(
    Season,
    *("id", "year", "kind", "species", "counted_species", "length_type", "start_date", "end_date"),
    *("cutover_hour", "precision_goal", "precision_confidence", "simulated", "notes", "locked_at"),
    goals=_serializer(Goal, "species", "lower", "upper")(many=True),
    tag_lots=_serializer(TagLot, "prefix", "first", "last", "digits", "colour")(many=True),
)
_PROJECT_FIELDS = ("id", "slug", "name", "agency", "description", "time_zone")
_PROJECT_LINE = _serializer(
    Project,
    *_PROJECT_FIELDS,
    name="ProjectLine",
    role=serializers.CharField(),
    seasons=serializers.SlugRelatedField(slug_field="year", many=True, read_only=True),
)
_PROJECT = _serializer(
    Project,
    *_PROJECT_FIELDS,
    role=serializers.CharField(),
    seasons=_SEASON(many=True),
    sites=_serializer(Site, "id", "name", "kind", "latitude", "longitude", "retired")(many=True),
    reaches=_serializer(Reach, "id", "name", "miles", "design", "stratum", "retired")(many=True),
    codes=_serializer(Code, "code_list", "code", "label", "agency_code", "retired")(many=True),
)


def _described(name: str, summary: str, answer: Any) -> Any:
    return extend_schema(
        operation_id=name, summary=summary, tags=["projects"], responses={200: answer, **schema.ERRORS}
    )


class ProjectList(APIView):
    @_described("list_projects", "Your projects", _PROJECT_LINE(many=True))
    def get(self, request: Request) -> Response:
        return Response(_PROJECT_LINE(projects_of(request.user).prefetch_related("seasons"), many=True).data)


class ProjectDetail(APIView):
    @_described("read_project", "A project's seasons, sites, reaches and codes", _PROJECT)
    def get(self, request: Request, project: str) -> Response:
        return Response(_PROJECT(project_for(request.user, Role.VIEWER, slug=project)[0]).data)


class SeasonDetail(SeasonView):
    @_described("read_season", "A season's settings", _SEASON)
    def get(self, request: Request) -> Response:
        return Response(_SEASON(self.season).data)


class FormList(APIView):
    @_described(
        "list_forms", "Every form's fields, units and ranges", {"type": "array", "items": {"type": "object"}}
    )
    def get(self, request: Request) -> Response:
        return Response([{"slug": form.slug, **dataclasses.asdict(form)} for form in FORMS.values()])
