"""A season's dashboard. It lays out stored results, and computes nothing from records."""

from typing import Any

from django.http import HttpResponse

from weirlog.analysis.freshness import freshness_of
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis
from weirlog.analysis.results import analyses_of, headline_of
from weirlog.analysis.yearly import yearly_totals
from weirlog.dashboards import standing
from weirlog.dashboards.analysis import address_with
from weirlog.dashboards.attention import attention_in
from weirlog.dashboards.live import live_page
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.reports.formats import date_range
from weirlog.reports.sections import section_of
from weirlog.web.access import PageRequest, season_view
from weirlog.web.blocks import laid_out


@season_view(Role.VIEWER)
def dashboard(request: PageRequest, season: Season) -> HttpResponse:
    every = analyses_of(season)
    species = request.GET.get("species")
    if species not in {analysis.species for analysis in every}:
        species = every[0].species if every else season.species
    analyses = [analysis for analysis in every if analysis.species == species]
    attention = attention_in([season])[season.id]

    def context() -> dict[str, Any]:
        labels = season.project.code_labels("species")
        with_results = [analysis for analysis in analyses if analysis.shown_run]
        return {
            "species": species,
            "species_label": labels.get(species, species),
            "all_species": {each.species: labels.get(each.species, each.species) for each in every},
            "dates": date_range(season.start_date, season.end_date)
            if season.start_date and season.end_date
            else "",
            "attention": attention,
            "devices": season.project.devices.filter(revoked_at=None, synced_at__year__gte=season.year),
            "problems": [(each, kinds()[each.kind].label) for each in analyses if each.problem],
            "sections": [_section(analysis) for analysis in with_results],
            **_first_screen(season, species, with_results),
        }

    freshness = freshness_of(season, analyses, attention)
    return live_page(request, freshness, "dashboards/season.html", "dashboards/season_result.html", context)


def _first_screen(season: Season, species: str, analyses: list[Analysis]) -> dict[str, Any]:
    totals = yearly_totals(season.project, species)
    total = next((each for each in totals if each.season == season), None)
    headlined = [each for each in analyses if each.shown_run and each.shown_run.headline]
    lead = next(iter(headlined), None)
    if total:
        lead = next((each for each in headlined if each == total.analysis), None)
    tiles = []
    if total:
        to_date = (section_of(each.kind).to_date(each.shown_run) for each in analyses if each.shown_run)
        tiles.append(total.goal and standing.against_goal(total, total.goal))
        tiles.append(standing.against_earlier_years(total, totals, next(filter(None, to_date), None)))
    if total and lead and (headline := headline_of(lead.shown_run)):
        tiles.append(standing.precision(season, species, headline, lead.get_absolute_url()))
    return {
        "total": total,
        "lead": lead,
        "tiles": [tile for tile in tiles if tile],
        "others": [each for each in headlined if each != lead],
        "warnings": sum(len(each.shown_run.warnings) for each in analyses if each.shown_run),
    }


def _section(analysis: Analysis) -> dict[str, Any]:
    assert analysis.shown_run is not None
    blocks = [
        b for b in section_of(analysis.kind).results(analysis.shown_run) if getattr(b, "dashboard", False)
    ]
    download = f"{address_with(analysis, 'run')}{analysis.shown_run.id}&download="
    return {
        "analysis": analysis,
        "run": analysis.shown_run,
        "label": kinds()[analysis.kind].label,
        "items": laid_out(blocks, download_url=download),
    }
