"""Create a project, and change its details."""

import functools
import zoneinfo

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from weirlog.projects.models import Project
from weirlog.projects.roles import Role
from weirlog.projects.services import create_project
from weirlog.setup.pages import setup_page
from weirlog.setup.site_admin import site_admin_view
from weirlog.web.access import PageRequest, project_view

_SALMON_COAST = {
    "America/Anchorage": "Alaska",
    "America/Adak": "Aleutians",
    "America/Los_Angeles": "Pacific (United States)",
    "America/Vancouver": "British Columbia",
    "America/Whitehorse": "Yukon",
    "America/Boise": "Mountain (Idaho)",
}


@functools.cache
def _time_zones() -> dict[str, dict[str, str]]:
    others = sorted(zoneinfo.available_timezones() - {"localtime", "Factory", *_SALMON_COAST})
    return {"Pacific salmon": _SALMON_COAST, "Elsewhere": {name: name.replace("_", " ") for name in others}}


class ProjectForm(forms.ModelForm):
    time_zone = forms.ChoiceField(choices=_time_zones, help_text="It decides which day a fish belongs to.")

    class Meta:
        model = Project
        fields = ("name", "agency", "time_zone", "description")
        widgets = {"description": forms.Textarea({"rows": 3})}
        help_texts = {"name": "Usually the stream or lake.", "agency": "As it should stand on reports."}


class NewProjectForm(ProjectForm):
    slug = forms.SlugField(
        label="Short name",
        required=False,
        max_length=60,
        help_text="Used in addresses and commands, and never changed. Leave it blank to have one made.",
    )
    field_order = ("name", "slug")

    def clean_slug(self) -> str:
        slug = self.cleaned_data["slug"].lower() or slugify(self.cleaned_data.get("name", ""))[:60]
        if not slug and "name" in self.cleaned_data:
            raise forms.ValidationError("None can be made from that name. Type one, such as bear-creek.")
        if Project.objects.filter(slug=slug).exists():
            raise forms.ValidationError(f"Another project has the short name {slug}. Type a different one.")
        return slug


@site_admin_view
def new_project(request: PageRequest) -> HttpResponse:
    form = NewProjectForm(request.POST or None)
    if not form.is_valid():
        return render(request, "setup/new_project.html", {"form": form})
    with transaction.atomic():
        project = create_project(**form.cleaned_data)
        project.members.create(user=request.user, role=Role.ADMIN)
    messages.success(request, f"{project} is made, and you are its admin. Now give it a season.")
    return redirect("new-season", project.slug)


@project_view(Role.ADMIN)
def details(request: PageRequest, project: Project) -> HttpResponse:
    # A copy, so that the page's heading does not show a name that was refused.
    form = ProjectForm(request.POST or None, instance=Project.objects.get(id=project.id))
    if not form.is_valid():
        return setup_page(request, "project", form=form)
    form.save()
    messages.success(request, "The project's details are saved.")
    return redirect(request.path)
