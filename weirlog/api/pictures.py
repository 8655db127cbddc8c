"""Photos' pictures: sent by tablets in parts, and shown to a project's members."""

import uuid
from typing import IO, Any

from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.parsers import BaseParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from weirlog.api.parsing import TooLarge, WhateverIsAccepted
from weirlog.api.scope import SeasonView
from weirlog.projects.roles import Role
from weirlog.records import pictures
from weirlog.records.definitions.fields import whole_count
from weirlog.records.errors import RecordError
from weirlog.records.filters import parsed_parameter
from weirlog.records.sync import season_known_as

_SIZE, _OFFSET = whole_count("size", "Size"), whole_count("offset", "Offset", default=0)


class _Bytes(BaseParser):
    media_type = "application/octet-stream"

    def parse(self, stream: IO[bytes], media_type: Any = None, parser_context: Any = None) -> Any:
        return stream.read()


class _Jpeg(_Bytes):
    media_type = "image/jpeg"


@extend_schema(tags=["sync"], responses=OpenApiTypes.OBJECT)
class MissingPictures(APIView):
    @extend_schema(operation_id="sync_pictures", summary="The photos whose picture has not all arrived")
    def get(self, request: Request, season_id: uuid.UUID) -> Response:
        season, _ = season_known_as(request.user, Role.VIEWER, season_id)
        return Response({"missing": pictures.missing_pictures(season)})


@extend_schema(tags=["sync"], responses=OpenApiTypes.OBJECT)
class PicturePart(APIView):
    parser_classes = [_Bytes, _Jpeg]

    @extend_schema(
        operation_id="sync_picture",
        summary="Send a photo's JPEG, or a part of it",
        request={"application/octet-stream": OpenApiTypes.BINARY},
        parameters=[
            OpenApiParameter("size", int, description="The whole picture's bytes, if this is only a part."),
            OpenApiParameter("offset", int, description="Where this part begins."),
        ],
    )
    def post(self, request: Request, season_id: uuid.UUID, photo_id: uuid.UUID) -> Response:
        season, _ = season_known_as(request.user, Role.CREW, season_id)
        size, offset = (parsed_parameter(f, f.name, request.GET.get(f.name)) for f in (_SIZE, _OFFSET))
        part = request.data if isinstance(request.data, bytes) else b""
        try:
            received = pictures.add_part(season, photo_id, len(part) if size is None else size, offset, part)
        except RecordError as error:
            raise TooLarge(error.message) if error.code == "too_large" else error from None
        return Response({"received": received})


class PictureFile(SeasonView):
    content_negotiation_class = WhateverIsAccepted

    @extend_schema(
        tags=["photos"],
        operation_id="read_picture",
        summary="A photo's JPEG",
        responses={(200, "image/jpeg"): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, photo_id: uuid.UUID) -> HttpResponse:
        content = pictures.picture_of(self.season, photo_id)
        if content is None:
            raise Http404("This photo's picture has not arrived. Sync the tablet that took it.")
        headers = {
            "Content-Disposition": f'inline; filename="{photo_id}.jpg"',
            # Whatever else a file may hold beside its image, a browser must never run it.
            "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; sandbox",
            "Cache-Control": "private, max-age=3600",
        }
        return HttpResponse(content, content_type="image/jpeg", headers=headers)
