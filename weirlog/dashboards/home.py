"""The home page: each of one's projects, by its current season."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render

from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis
from weirlog.analysis.results import in_order, with_headlines
from weirlog.analysis.yearly import YearTotal, by_season, study_totals
from weirlog.dashboards.attention import attention_in
from weirlog.dashboards.standing import against_goal
from weirlog.projects.access import projects_of
from weirlog.projects.models import Project, Season
from weirlog.web.access import PageRequest


@login_required
def home(request: PageRequest) -> HttpResponse:
    projects = list(projects_of(request.user).prefetch_related("seasons", "devices", "codes"))
    recent = {project: _recent_seasons(project) for project in projects}
    candidates = [season for seasons in recent.values() for season in seasons]
    analyses = by_season(with_headlines(Analysis.objects.filter(season__in=candidates)))
    current = {project: _current(seasons, analyses) for project, seasons in recent.items()}
    seasons = [season for season in current.values() if season]
    totals = {total.season.id: total for total in study_totals(seasons, analyses)}
    attention = attention_in(seasons)
    cards = [
        {
            **_card(project, season, analyses[season.id], totals.get(season.id)),
            "attention": attention[season.id],
        }
        if season
        else {"project": project}
        for project, season in current.items()
    ]
    return render(request, "dashboards/home.html", {"cards": cards})


def _recent_seasons(project: Project) -> list[Season]:
    """Newest first: those set up for years to come, and then the latest that is not."""
    recent = []
    for season in project.seasons.all():
        recent.append(season)
        if season.year <= season.today().year:
            break
    return recent


def _current(recent: list[Season], analyses: dict[Any, list[Analysis]]) -> Season | None:
    """Setting up next year must not hide this year's numbers, so it leads only once it has a result."""
    with_results = (season for season in recent if any(each.shown_run for each in analyses[season.id]))
    return next(with_results, recent[-1] if recent else None)


def _card(
    project: Project, season: Season, analyses: list[Analysis], total: YearTotal | None
) -> dict[str, Any]:
    own = [each for each in in_order(season, analyses) if each.species == season.species]
    runs = {each.kind: each.shown_run for each in own if each.shown_run and each.shown_run.headline}
    lead = total.analysis and total.analysis.shown_run if total else next(iter(runs.values()), None)
    counted = next((run for kind, run in runs.items() if kinds()[kind].is_count and run != lead), None)
    return {
        "project": project,
        "season": season,
        "species": next(
            (c.label for c in project.codes.all() if (c.code_list, c.code) == ("species", season.species)), ""
        ),
        "lead": lead,
        "counted": counted and counted.headline,
        "total": total,
        "goal": against_goal(total, total.goal) if total and total.goal else None,
        "failed": any(each.failed for each in own),
        "outdated": any(each.outdated for each in own),
        "devices": [device for device in project.devices.all() if device.synced_at and not device.revoked_at],
    }
