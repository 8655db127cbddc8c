"""The links at the top of every page."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

from weirlog.projects.roles import Role

# Label, path under the season's address, and the role that sees it.
SEASON_TABS = (
    ("Dashboard", "", Role.VIEWER),
    ("Analysis", "analysis/", Role.VIEWER),
    ("Records", "records/", Role.VIEWER),
    ("Review", "review/", Role.VIEWER),
    ("Ageing", "ageing/", Role.CREW),
    ("Planning", "planning/", Role.BIOLOGIST),
    ("Import", "import/", Role.BIOLOGIST),
    ("Export", "export/", Role.VIEWER),
    ("Setup", "setup/", Role.ADMIN),
)
PROJECT_TABS = (
    ("Across years", "", Role.VIEWER),
    ("Import", "import/", Role.BIOLOGIST),
    ("Load an archive", "archive/", Role.ADMIN),
    ("Project setup", "setup/", Role.ADMIN),
)


@dataclass(frozen=True)
class Tab:
    label: str
    url: str
    current: bool


def navigation(request: HttpRequest) -> dict[str, Any]:
    """Gives templates `project`, `season`, `tabs`, and `may.crew`, `may.biologist` and `may.admin`."""
    project, season = getattr(request, "project", None), getattr(request, "season", None)
    if project is None:
        return {}
    role: Role = request.role  # type: ignore[attr-defined]
    base = (season or project).get_absolute_url()
    shown = [
        (label, base + path)
        for label, path, needed in (SEASON_TABS if season else PROJECT_TABS)
        if role.includes(needed)
    ]
    current = max((url for _, url in shown if request.path.startswith(url)), key=len, default="")
    return {
        "project": project,
        "season": season,
        "project_seasons": project.seasons.all(),
        "tabs": [Tab(label, url, url == current) for label, url in shown],
        "may": {each.value: role.includes(each) for each in Role},
    }
