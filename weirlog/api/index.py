from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from estimation.version import __version__


class Index(APIView):
    @extend_schema(
        operation_id="index", summary="Where to start", tags=["projects"], responses=OpenApiTypes.OBJECT
    )
    def get(self, request: Request) -> Response:
        links = {
            name: request.build_absolute_uri(f"{name}/") for name in ("projects", "forms", "schema", "docs")
        }
        return Response({"version": __version__, "user": request.user.get_username(), **links})
