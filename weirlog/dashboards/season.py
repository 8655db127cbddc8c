from django.shortcuts import render

from weirlog.projects.roles import Role
from weirlog.web.access import season_view


@season_view(Role.VIEWER)
def dashboard(request, season):
    return render(request, "base.html")
