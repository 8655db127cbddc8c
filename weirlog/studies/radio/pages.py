"""The page on which a biologist confirms the fates that the tracks propose."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from estimation import EstimationError
from weirlog.analysis.kind import NotReady
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.records.errors import RecordError
from weirlog.records.services import Author, writing
from weirlog.reports.links import record_url
from weirlog.studies.radio.compute import tracks_of
from weirlog.studies.radio.gather import gather
from weirlog.studies.radio.kind import KIND
from weirlog.web.access import PageRequest, season_view
from weirlog.web.routes import SEASON


@season_view(Role.VIEWER, to_change=Role.BIOLOGIST)
def radio_fates(request: PageRequest, season: Season) -> HttpResponse:
    """It reads the records, not a stored run, so that a fate shows as confirmed at once."""
    species = request.GET.get("species") or season.species
    analysis = season.analyses.filter(kind="radio", species=species).first()
    options = KIND.options(season, analysis.options if analysis else {})
    try:
        tags, found = tracks_of(gather(season, species, options), options)
    except (NotReady, EstimationError) as problem:
        return render(request, "radio/fates.html", {"problem": str(problem)})
    if request.method == "POST":
        _confirm(request, season, tags)
        return redirect(request.get_full_path())
    labels = season.project.code_labels("radio_fate")
    offered = list(
        season.project.codes.filter(code_list="radio_fate", retired=False).values_list("code", flat=True)
    )
    rows: list[dict[str, Any]] = [
        {
            "record": tag,
            "track": track,
            "url": record_url(season, "radio_tag", tag["id"]),
            "choices": {code: labels.get(code, code) for code in (*offered, track.fate)},
        }
        for tag, track in zip(tags, found.tracks, strict=True)
    ]
    rows.sort(key=lambda row: row["record"]["fate"] is not None)
    may_confirm = request.role.includes(Role.BIOLOGIST) and not season.locked
    context = {"rows": rows, "analysis": analysis, "may_confirm": may_confirm}
    return render(request, "radio/fates.html", context)


def _confirm(request: PageRequest, season: Season, tags: list[dict[str, Any]]) -> None:
    """A fate is stored if its box is ticked, or if it was changed."""
    ticked, saved = set(request.POST.getlist("confirm")), 0
    try:
        with writing(season, Author(request.user, "desk", reason="Fate confirmed from its track.")) as writer:
            for tag in tags:
                fate, shown = (request.POST.get(f"{name}-{tag['id']}") for name in ("fate", "shown"))
                accepted = tag["fate"] is None and ticked & {tag["id"], "all"}
                if fate and (accepted or fate != shown):
                    version = request.POST.get(f"version-{tag['id']}", "")
                    base = int(version) if version.isdecimal() and len(version) < 10 else 0
                    writer.update("radio_tag", tag["id"], {"fate": fate}, base_version=base)
                    saved += 1
    except RecordError as error:
        messages.error(request, f"Nothing was saved. {error}")
    else:
        messages.success(request, f"Fates confirmed: {saved}.")


urlpatterns = [path(f"{SEASON}analysis/radio/fates/", radio_fates, name="radio-fates")]
