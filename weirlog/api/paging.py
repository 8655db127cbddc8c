"""Pages by cursor, so that a record added meanwhile is neither skipped nor sent twice."""

from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import QuerySet
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from weirlog.records.definitions import Field
from weirlog.records.filters import parsed_parameter

_LIMIT = Field("limit", "limit", "integer", default=200, limits=(1, 1000))
_CURSOR = Field("cursor", "cursor", "integer", default=0, limits=(0, 10**15))
PAGING_NAMES = (_LIMIT.name, _CURSOR.name)


def page(
    request: Request, queryset: QuerySet[Any], order: str, items: Callable[[QuerySet[Any]], Iterable[Any]]
) -> Response:
    """`order` is a field of rising whole numbers."""
    limit, cursor = (parsed_parameter(f, f.name, request.query_params.get(f.name)) for f in (_LIMIT, _CURSOR))
    rest = queryset.filter(**{f"{order}__gt": cursor}).order_by(order)
    edge = list(rest.values_list(order, flat=True)[limit - 1 : limit + 1])
    if len(edge) < 2:
        return Response({"count": queryset.count(), "next": None, "results": list(items(rest))})
    return Response(
        {
            "count": queryset.count(),
            "next": replace_query_param(request.build_absolute_uri(), "cursor", edge[0]),
            "results": list(items(rest.filter(**{f"{order}__lte": edge[0]}))),
        }
    )
