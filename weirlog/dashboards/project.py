"""A project across its years."""

from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils.http import urlencode

from weirlog.analysis.models import Analysis
from weirlog.analysis.yearly import yearly_totals
from weirlog.projects.models import Project
from weirlog.projects.roles import Role
from weirlog.reports.sections import sections
from weirlog.reports.years import totals_blocks
from weirlog.web.access import PageRequest, project_view
from weirlog.web.blocks import block_download, laid_out


@project_view(Role.VIEWER)
def across_years(request: PageRequest, project: Project) -> HttpResponseBase:
    seasons = list(project.seasons.all())
    analysed = (
        Analysis.objects.filter(season__project=project).order_by("species").values_list("species", flat=True)
    )
    labels = project.code_labels("species")
    choices = {code: labels.get(code, code) for code in (*(s.species for s in seasons), *analysed.distinct())}
    species = request.GET["species"] if request.GET.get("species") in choices else next(iter(choices), "")
    blocks = [
        *totals_blocks(yearly_totals(project, species)),
        *(block for section in sections().values() for block in section.across_years(project, species)),
    ]
    if "download" in request.GET:
        return block_download(blocks, request.GET["download"], prefix=project.slug)
    context = {
        "seasons": seasons,
        "simulated": any(season.simulated for season in seasons),
        "species": species,
        "all_species": choices,
        "items": laid_out(blocks, download_url=f"?{urlencode({'species': species})}&download="),
    }
    return render(request, "dashboards/project.html", context)
