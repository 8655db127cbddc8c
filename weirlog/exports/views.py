"""The export page, and the weekly update on screen."""

import uuid
from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from weirlog.exports import services
from weirlog.exports.formats import FORMATS, OPTIONS, STRATA
from weirlog.jobs.models import Job, JobError
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.reports.weekly import Week, find_week, weekly_update, weeks_worked
from weirlog.web.access import PageRequest, season_view
from weirlog.web.blocks import block_download, laid_out


@season_view(Role.VIEWER)
def export_page(request: PageRequest, season: Season) -> HttpResponse:
    if request.method == "POST":
        options = {name: request.POST.get(name, "") for name in OPTIONS}
        try:
            job = services.request_export(
                season, request.user, request.role, request.POST.get("format", ""), options
            )
        except JobError as error:
            messages.error(request, str(error))
            return redirect(request.path)
        return redirect(f"{request.path}?new={job.id}")
    new = request.GET.get("new")
    exports = [_shown(job, starts=str(job.id) == new) for job in services.exports_of(season, request.user)]
    context = {"cards": _cards(season, request.role), "exports": exports, "kept_days": services.KEPT_FOR.days}
    return render(request, "exports/page.html", context)


@require_safe
@season_view(Role.VIEWER)
def export_state(request: PageRequest, season: Season, export_id: uuid.UUID) -> HttpResponse:
    """One entry of the list of files, which asks for itself again until its job ends."""
    job = services.exports_of(season, request.user).filter(id=export_id).first()
    if job is None:
        return HttpResponse("")
    return render(request, "exports/file.html", {"export": _shown(job, starts="new" in request.GET)})


@require_safe
@season_view(Role.VIEWER)
def export_file(request: PageRequest, season: Season, export_id: uuid.UUID) -> HttpResponseBase:
    return services.download(services.find_export(season, request.user, export_id), request.role)


@require_safe
@season_view(Role.VIEWER)
def weekly_page(request: PageRequest, season: Season) -> HttpResponseBase:
    try:
        update = weekly_update(season, request.GET.get("week", ""))
    except JobError as error:
        messages.error(request, str(error))
        return redirect(f"{season.get_absolute_url()}export/")
    prefix = f"{season.project.slug}-{update.week.first}"
    if "download" in request.GET:
        return block_download(update.tables, request.GET["download"], prefix=prefix)
    items = laid_out(update.tables, download_url=f"?week={update.week.first}&download=")
    context = {"update": update, "weeks": _week_choices(update.weeks), "items": items}
    return render(request, "exports/weekly.html", context)


def _week_choices(weeks: Sequence[Week]) -> dict[str, str]:
    return {week.first.isoformat(): f"Week {week.number}: {week.dates}" for week in reversed(weeks)}


def _shown(job: Job, *, starts: bool) -> dict[str, Any]:
    """`starts` has the browser save the file as soon as it is ready."""
    return {**services.described(job), "label": FORMATS[job.arguments["format"]].label, "starts": starts}


def _cards(season: Season, role: Role) -> list[dict[str, Any]]:
    """The formats that suit this season and role, each with the choices that it has."""
    labels, weeks = season.project.code_labels("species"), weeks_worked(season)
    species: dict[str, dict[str, str]] = {"": {}}
    for kind, code in season.analyses.order_by("species").values_list("kind", "species"):
        species.setdefault(kind, {})[code] = labels.get(code, code)
    latest = find_week(season, weeks, "").first.isoformat() if weeks else ""
    cards = []
    for name, format in FORMATS.items():
        if (
            format.analysis not in species
            or not role.includes(format.role)
            or (name == "weekly" and not weeks)
        ):
            continue
        choices = {
            "species": (species[format.analysis], season.species),
            "strata": (STRATA, "time"),
            "week": (_week_choices(weeks), latest),
        }
        selects = [
            (option, *choices[option])
            for option in format.options
            if list(choices[option][0]) != [season.species]
        ]
        cards.append({"name": name, "format": format, "selects": selects})
    return cards
