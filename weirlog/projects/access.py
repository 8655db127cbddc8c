"""Who may reach what. To an outsider, a project looks as if it did not exist."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet
from django.http import Http404

from weirlog.projects.models import Project, Season
from weirlog.projects.roles import Role


def projects_of(user: Any) -> QuerySet[Any]:
    """The user's projects, each with their `role` in it."""
    return Project.objects.filter(members__user=user).annotate(role=F("members__role"))


def seasons_of(user: Any) -> QuerySet[Any]:
    """The user's seasons, each with their `role` in it."""
    seasons = Season.objects.filter(project__members__user=user).select_related("project")
    return seasons.annotate(role=F("project__members__role"))


def project_for(user: Any, needed: Role, **lookup: Any) -> tuple[Project, Role]:
    return _reached(projects_of(user).filter(**lookup).first(), needed, "project")


def season_for(user: Any, needed: Role, **lookup: Any) -> tuple[Season, Role]:
    return _reached(seasons_of(user).filter(**lookup).first(), needed, "season")


def require(role: Role, needed: Role) -> None:
    if not role.includes(needed):
        raise PermissionDenied(
            f"This needs the {needed} role, and yours is {role}. Ask one of the project's admins."
        )


def _reached(found: Any, needed: Role, noun: str) -> tuple[Any, Role]:
    if found is None:
        raise Http404(f"There is no such {noun} among yours. Check the address, or ask its admin to add you.")
    require(Role(found.role), needed)
    return found, Role(found.role)
