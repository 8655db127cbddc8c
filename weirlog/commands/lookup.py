"""Find the user or the project that a command names. Call these once Django has started."""

from typing import TYPE_CHECKING, Any

from weirlog.errors import CommandError

if TYPE_CHECKING:
    from weirlog.projects.models import Project, Season


def named_user(username: str | None) -> Any:
    from weirlog.accounts.models import User

    users = User.objects.filter(is_active=True).order_by("username")
    user = users.filter(username=username).first()
    if username is not None and user is None:
        known = ", ".join(users.values_list("username", flat=True)[:20])
        remedy = f"Use one of: {known}." if known else "Run `weirlog serve` to make the first."
        raise CommandError(f"There is no user “{username}”. {remedy}")
    return user


def named_project(given: str, user: Any, *, create: bool, **details: Any) -> "Project":
    """A new project's admin is the user, or else every site admin."""
    from django.utils.text import slugify

    from weirlog.accounts.models import User
    from weirlog.projects.models import Project
    from weirlog.projects.roles import Role
    from weirlog.projects.services import create_project

    slug = slugify(given)
    if project := Project.objects.filter(slug=given).first() or Project.objects.filter(slug=slug).first():
        return project
    if not create:
        known = ", ".join(Project.objects.values_list("slug", flat=True)[:20])
        raise CommandError(
            f"There is no project “{given}”. Give --create{f', or one of: {known}' if known else ''}."
        )
    if not slug or len(given) > 60:
        raise CommandError("A new project needs a short name of up to 60 letters, digits and hyphens.")
    project = create_project(
        slug, **{"name": given.replace("-", " ").title() if given == slug else given, **details}
    )
    for admin in [user] if user else User.objects.filter(is_site_admin=True):
        project.members.create(user=admin, role=Role.ADMIN)
    return project


def named_season(slug: str, year: int) -> "Season":
    from weirlog.projects.models import Project

    project = Project.objects.filter(slug=slug).first()
    if project is None:
        known = ", ".join(Project.objects.values_list("slug", flat=True)[:20])
        remedy = f"Use one of: {known}." if known else "Check WEIRLOG_HOME, or add --demo."
        raise CommandError(f"There is no project “{slug}”. {remedy}")
    seasons = {season.year: season for season in project.seasons.all()}
    if year not in seasons:
        remedy = f"Use one of: {', '.join(map(str, seasons))}." if seasons else "Add one under Setup."
        raise CommandError(f"{project} has no season {year}. {remedy}")
    return seasons[year]
