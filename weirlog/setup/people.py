"""Who may do what to another person's account."""

from django.db.models import QuerySet

from weirlog.accounts.models import User
from weirlog.projects.models import Project
from weirlog.projects.roles import Role


def projects_run_by(user: User) -> QuerySet[Project]:
    return Project.objects.filter(members__user=user, members__role=Role.ADMIN, members__user__is_active=True)


def may_reset(admin: User, user: User) -> bool:
    """Whoever holds a reset link can become the user, so it must open no door that the admin lacks."""
    if not (admin.is_active and user.is_active) or admin == user:
        return False
    if admin.is_site_admin:
        return True
    theirs = user.memberships.all()
    return (
        not user.is_site_admin
        and theirs.exists()
        and not theirs.exclude(project__in=projects_run_by(admin)).exists()
    )


def known_to(admin: User) -> QuerySet[User]:
    """Those whom an admin can add to a project with no invitation."""
    users = User.objects.filter(is_active=True).order_by("name", "username")
    if admin.is_site_admin:
        return users
    return users.filter(memberships__project__in=projects_run_by(admin)).distinct()
