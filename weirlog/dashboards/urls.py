from django.urls import path

from weirlog.dashboards import analysis, home, planning, project, season
from weirlog.registry import study_modules
from weirlog.web.routes import PROJECT, SEASON

urlpatterns = [
    path("", home.home, name="home"),
    path(PROJECT, project.across_years, name="project"),
    path(SEASON, season.dashboard, name="dashboard"),
    path(f"{SEASON}analysis/", analysis.first_analysis, name="analyses"),
    path(f"{SEASON}analysis/<slug:kind>/", analysis.analysis_page, name="analysis"),
    *(route for pages in study_modules("pages").values() for route in pages.urlpatterns),
    path(f"{SEASON}planning/", planning.planning, name="planning"),
]
