"""The demo: four published studies as ordinary records, and one simulated season."""

import importlib
import math

from django.db import transaction

from weirlog.accounts.models import User
from weirlog.jobs.work import work_now
from weirlog.projects.models import Member, Project
from weirlog.projects.roles import Role

PROJECTS = ("lost-river", "steep-creek", "coquille", "deep-creek", "salmon-lake")


def load_demo(slugs: tuple[str, ...] = PROJECTS, *, until: float = math.inf) -> None:
    """Add the demo's users and whichever of its projects are missing, and compute their results.

    Results that are not begun by `until`, on the monotonic clock, are left for the server's threads.
    """
    users = {role: _user(role) for role in Role}
    for slug in slugs:
        name = f"{__name__}.{slug.replace('-', '_')}"
        if not Project.objects.filter(slug=slug).exists():
            with transaction.atomic():
                project = importlib.import_module(name).load()
                Member.objects.bulk_create(
                    Member(project=project, user=users[role], role=role) for role in Role
                )
    work_now(until=until)


def _user(role: Role) -> User:
    """They have no password: the demo's sign-in buttons are the way in."""
    details = {"name": f"Demo {role}", "is_site_admin": role == Role.ADMIN, "password": "!"}
    return User.objects.get_or_create(username=role.value, defaults=details)[0]
