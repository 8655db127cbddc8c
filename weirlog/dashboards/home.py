from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from weirlog.projects.access import projects_of


@login_required
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "dashboards/home.html", {"projects": projects_of(request.user)})
