"""Every error is `{code, message}`, with `fields` where fields are at fault."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from weirlog.records.errors import RecordError

_CLASHES = ("exists", "stale", "locked")


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RecordError):
        body = {"code": error.code, "message": error.message, "fields": error.fields}
        return Response(body, status=409 if error.code in _CLASHES else 400)
    if isinstance(error, PermissionDenied):
        return Response({"code": "forbidden", "message": str(error)}, status=403)
    if isinstance(error, Http404):
        return Response({"code": "not_found", "message": str(error)}, status=404)
    response = exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.APIException):
        message = str(error.detail)
        if isinstance(error, exceptions.NotAuthenticated):
            message = "Sign in, or send `Authorization: Bearer TOKEN` with a token from `weirlog token USER`."
        response.data = {"code": getattr(error.detail, "code", error.default_code), "message": message}
    return response
