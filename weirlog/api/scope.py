from typing import Any

from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.views import APIView

from weirlog.projects.access import season_for
from weirlog.projects.models import Season
from weirlog.projects.roles import Role


class SeasonView(APIView):
    """A view under one of the user's own seasons. `roles` are those needed to read and to write."""

    roles = (Role.VIEWER, Role.CREW)
    season: Season
    role: Role

    def dispatch(self, request: Any, *, project: str, year: int, **route: Any) -> Any:
        self._lookup = {"project__slug": project, "year": year}
        return super().dispatch(request, **route)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        needed = self.roles[request.method not in SAFE_METHODS]
        self.season, self.role = season_for(request.user, needed, **self._lookup)
