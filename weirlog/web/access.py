"""Decorators that find a page's project or season among the user's own, and check their role."""

import functools
from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django_htmx.middleware import HtmxDetails

from weirlog.projects.access import project_for, season_for
from weirlog.projects.models import Project, Season
from weirlog.projects.roles import Role

View = Callable[..., HttpResponseBase]


class PageRequest(HttpRequest):
    """A request as the views behind these decorators see it."""

    user: Any
    role: Role
    project: Project
    season: Season
    htmx: HtmxDetails


def project_view(role: Role, *, to_change: Role | None = None) -> Callable[[View], View]:
    """The route's `project` reaches the view as a Project. Any method but GET and HEAD needs `to_change`."""

    def find(request: PageRequest, needed: Role, route: dict[str, Any]) -> Project:
        request.project, request.role = project_for(request.user, needed, slug=route.pop("project"))
        return request.project

    return _guard(find, role, to_change or role)


def season_view(role: Role, *, to_change: Role | None = None) -> Callable[[View], View]:
    """The same for the route's `project` and `year`, which reach the view as one Season."""

    def find(request: PageRequest, needed: Role, route: dict[str, Any]) -> Season:
        lookup = {"project__slug": route.pop("project"), "year": route.pop("year")}
        request.season, request.role = season_for(request.user, needed, **lookup)
        request.project = request.season.project
        return request.season

    return _guard(find, role, to_change or role)


def _guard(find: Callable[..., Any], to_read: Role, to_change: Role) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @functools.wraps(view)
        def guarded(request: PageRequest, **route: Any) -> HttpResponseBase:
            found = find(request, to_read if request.method in ("GET", "HEAD") else to_change, route)
            return view(request, found, **route)

        guarded.roles = (to_read, to_change)  # type: ignore[attr-defined]
        return login_required(guarded)

    return decorate
