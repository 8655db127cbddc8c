"""An analysis's page: its result, its settings, and its earlier runs."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from weirlog.analysis.freshness import freshness_of
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis, Run
from weirlog.analysis.results import analyses_of, find_analysis
from weirlog.analysis.services import choose_options, mark_final
from weirlog.dashboards.live import live_page
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.reports.sections import section_of
from weirlog.web.access import PageRequest, season_view
from weirlog.web.blocks import block_download, laid_out

RUNS_LISTED = 12
PARTS = {"results": "Results", "methods": "Methods", "appendices": "Appendices"}


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label="Why these settings",
        required=False,
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text="Kept with each run, and quoted in the report.",
    )


@season_view(Role.VIEWER)
def first_analysis(request: PageRequest, season: Season) -> HttpResponse:
    if analyses := analyses_of(season):
        return redirect(analyses[0])
    return render(request, "dashboards/no_analysis.html")


@season_view(Role.VIEWER, to_change=Role.BIOLOGIST)
def analysis_page(request: PageRequest, season: Season, kind: str) -> HttpResponseBase:
    analyses = analyses_of(season)
    analysis = find_analysis(season, analyses, kind, request.GET.get("species"))
    if analysis is None:
        raise Http404
    run = _named_run(analysis, request.GET["run"]) if request.GET.get("run") else analysis.shown_run
    if "download" in request.GET:
        return _download(run, request.GET["download"])

    options_form = kinds()[analysis.kind].options_form
    settings = options_form(season=season, initial=kinds()[analysis.kind].options(season, analysis.options))
    why = ReasonForm(initial={"reason": analysis.reason})
    if request.method == "POST":
        if season.locked:
            messages.error(request, f"{season} is locked. Unlock it under Review to change an analysis.")
            return redirect(analysis)
        if "final" in request.POST:
            final = _named_run(analysis, request.POST["final"]) if request.POST["final"] else None
            mark_final(analysis, final, request.user)
            messages.success(
                request, "This run is now final." if final else "The analysis follows new data again."
            )
            return redirect(analysis)
        settings, why = options_form(request.POST, season=season), ReasonForm(request.POST)
        if "defaults" in request.POST or (settings.is_valid() and why.is_valid()):
            options, reason = (
                ({}, "")
                if "defaults" in request.POST
                else (settings.cleaned_data, why.cleaned_data["reason"])
            )
            choose_options(
                season, analysis.kind, options, species=analysis.species, reason=reason, user=request.user
            )
            messages.success(request, "The settings are saved, and a run with them is on its way.")
            return redirect(analysis)

    def context() -> dict[str, Any]:
        return {**_result_context(request, analyses, analysis, run), "settings": settings, "why": why}

    freshness = freshness_of(season, [analysis])
    return live_page(
        request, freshness, "dashboards/analysis.html", "dashboards/analysis_result.html", context
    )


def address_with(analysis: Analysis, name: str) -> str:
    """The analysis's address, ready for the value of one more parameter."""
    address = analysis.get_absolute_url()
    return f"{address}{'&' if '?' in address else '?'}{name}="


def _result_context(
    request: PageRequest, analyses: list[Analysis], analysis: Analysis, run: Run | None
) -> dict[str, Any]:
    species = request.project.code_labels("species")
    several_species = len({each.species for each in analyses}) > 1
    part = request.GET["part"] if request.GET.get("part") in PARTS else "results"
    run_address = address_with(analysis, "run")
    download = f"{run_address}{run.id}&download=" if run else ""
    return {
        "analysis": analysis,
        "kind": kinds()[analysis.kind],
        "actions": [f"{analysis.kind}/actions.html", "dashboards/no_actions.html"],
        "species": species.get(analysis.species, analysis.species),
        "siblings": [
            (
                each,
                kinds()[each.kind].label,
                species.get(each.species, each.species) if several_species else "",
            )
            for each in analyses
        ],
        "run": run,
        "part": part,
        "parts": PARTS,
        "items": laid_out(getattr(section_of(analysis.kind), part)(run), download_url=download)
        if run
        else [],
        "runs": analysis.runs.defer("packed_inputs", "packed_result")[:RUNS_LISTED],
        "run_address": run_address,
        "download": download,
    }


def _named_run(analysis: Analysis, run_id: str) -> Run:
    try:
        return analysis.runs.get(id=run_id)
    except (Run.DoesNotExist, ValidationError):
        raise Http404 from None


def _download(run: Run | None, key: str) -> HttpResponseBase:
    if run is None:
        raise Http404
    prefix = f"{run.season.project.slug}-{run.season.year}"
    if key != "run.json":
        section = section_of(run.analysis.kind)
        return block_download([*section.results(run), *section.appendices(run)], key, prefix=prefix)
    names = ("created_at", "engine_version", "seed", "options", "reason", "inputs", "result")
    response = JsonResponse({name: getattr(run, name) for name in names})
    response["Content-Disposition"] = (
        content_disposition_header(True, f"{prefix}-{run.analysis.kind}.json") or ""
    )
    return response
