"""The page that takes a season archive."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from weirlog.archive.loading import load_archive
from weirlog.archive.package import ArchiveError, Package, open_package
from weirlog.projects.models import Project
from weirlog.projects.roles import Role
from weirlog.web.access import PageRequest, project_view


class ArchiveForm(forms.Form):
    archive = forms.FileField(label="Season archive (.zip)", widget=forms.FileInput(attrs={"accept": ".zip"}))
    other_name = forms.BooleanField(label="Load it even if its project has another name", required=False)


@project_view(Role.ADMIN)
def load_page(request: PageRequest, project: Project) -> HttpResponse:
    form = ArchiveForm(request.POST, request.FILES) if request.method == "POST" else ArchiveForm()
    if form.is_valid():
        try:
            with open_package(form.cleaned_data["archive"]) as package:
                _require_same_project(package, project, form.cleaned_data)
                loaded = load_archive(package, project)
        except ArchiveError as error:
            form.add_error(None, f"{error} Nothing was loaded.")
        else:
            messages.success(request, str(loaded))
            return redirect(loaded.season)
    return render(request, "archive/load.html", {"form": form})


def _require_same_project(package: Package, project: Project, answers: dict[str, Any]) -> None:
    """A merge cannot be undone as a whole, so another river's fish must not get in by a slip."""
    theirs = package.only("project")
    if not (answers["other_name"] or theirs["slug"] == project.slug or theirs["name"] == project.name):
        raise ArchiveError(
            f"This archive is of “{theirs['name']}”, not “{project.name}”. If they are one, tick the box."
        )
