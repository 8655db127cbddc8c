from django.urls import path

from weirlog.dashboards import analysis, home, project, season
from weirlog.web.routes import PROJECT, SEASON

urlpatterns = [
    path("", home.home, name="home"),
    path(PROJECT, project.across_years, name="project"),
    path(SEASON, season.dashboard, name="dashboard"),
    path(f"{SEASON}analysis/", analysis.first_analysis, name="analyses"),
    path(f"{SEASON}analysis/<slug:kind>/", analysis.analysis_page, name="analysis"),
]
