from django.urls import path

from weirlog.imports import views
from weirlog.projects.roles import Role
from weirlog.web.access import project_view, season_view
from weirlog.web.routes import PROJECT, SEASON

urlpatterns = [
    path(f"{start}import/{route}", guard(Role.BIOLOGIST)(view), name=f"{prefix}{name}")
    for start, guard, prefix in ((SEASON, season_view, ""), (PROJECT, project_view, "project-"))
    for route, view, name in (
        ("", views.start, "import"),
        ("templates/<slug:layout>.csv", views.template, "import-template"),
        ("<uuid:import_id>/", views.detail, "import-detail"),
    )
]
