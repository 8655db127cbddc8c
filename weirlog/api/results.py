"""Read estimates and flags."""

from typing import Any

from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from weirlog.analysis.freshness import freshness_of
from weirlog.analysis.models import Analysis
from weirlog.analysis.results import analyses_of, find_analysis
from weirlog.api import schema
from weirlog.api.paging import page
from weirlog.api.scope import SeasonView

_DESCRIBED: dict[str, Any] = {"tags": ["results"], "responses": {200: OpenApiTypes.OBJECT, **schema.ERRORS}}
_RUN_FIELDS = ("id", "created_at", "headline", "warnings", "options", "reason", "seed", "engine_version")
_FLAG_FIELDS = ("id", "check_name", "message", "date", "form", "record_ids", "state")


class AnalysisList(SeasonView):
    @extend_schema(operation_id="list_analyses", summary="Each analysis's headline", **_DESCRIBED)
    def get(self, request: Request) -> Response:
        # Read first, so that results are never older than "no newer data" says.
        waiting = freshness_of(self.season, []).waiting
        return Response(
            {"newer_data_waiting": waiting, "results": [*map(_analysis_json, analyses_of(self.season))]}
        )


class AnalysisDetail(SeasonView):
    @extend_schema(
        operation_id="read_analysis",
        summary="An analysis with its whole result",
        parameters=[OpenApiParameter("species", str, description="The study species by default.")],
        **_DESCRIBED,
    )
    def get(self, request: Request, kind: str) -> Response:
        waiting = freshness_of(self.season, []).waiting
        analysis = find_analysis(
            self.season, analyses_of(self.season), kind, request.query_params.get("species")
        )
        if analysis is None:
            raise Http404("This season has no such analysis. List them at analyses/.")
        result = analysis.shown_run.result if analysis.shown_run else None
        return Response({"newer_data_waiting": waiting, **_analysis_json(analysis), "result": result})


class FlagList(SeasonView):
    @extend_schema(
        operation_id="list_flags", summary="Failed data checks", parameters=schema.PAGING, **_DESCRIBED
    )
    def get(self, request: Request) -> Response:
        return page(request, self.season.flags.all(), "id", lambda flags: flags.values(*_FLAG_FIELDS))


def _analysis_json(analysis: Analysis) -> dict[str, Any]:
    run = analysis.shown_run
    return {
        "kind": analysis.kind,
        "species": analysis.species,
        "final": analysis.final_run_id is not None,
        "failed": analysis.failed,
        "problem": analysis.problem,
        "run": {name: getattr(run, name) for name in _RUN_FIELDS} if run else None,
    }
