from django.shortcuts import render

from weirlog.projects.roles import Role
from weirlog.web.access import project_view


@project_view(Role.VIEWER)
def across_years(request, project):
    return render(request, "base.html")
