"""Sample sizes for a season's precision goals, worked out before it starts."""

from typing import Any

from django import forms
from django.http import HttpResponseBase
from django.shortcuts import render

from weirlog.analysis.results import abundance_run, analyses_of, headline_of
from weirlog.projects.models import Season
from weirlog.projects.roles import Role
from weirlog.web.access import PageRequest, season_view
from weirlog.web.blocks import block_download, laid_out

_YEARS_LOOKED_BACK = 5
_RUN_IF_UNKNOWN = 5000


def _percent(label: str, most: float, least: float = 1, **options: Any) -> forms.FloatField:
    return forms.FloatField(label=label, min_value=least, max_value=most, **options)


class PlanForm(forms.Form):
    run = forms.IntegerField(label="Expected run", min_value=10, max_value=10**9, help_text="Guess high.")
    precision = _percent("Precision of abundance (± %)", 99)
    confidence = _percent("Confidence (%)", 99.9, 50)
    marked = forms.IntegerField(
        label="Fish you can mark", required=False, min_value=1, help_text="Blank plans two equal samples."
    )
    age_precision = _percent("Precision of age shares (± points)", 50, help_text="At 95% confidence.")
    unreadable = _percent("Unreadable scales (%)", 90, 0)

    def clean_marked(self) -> int | None:
        marked, run = self.cleaned_data["marked"], self.cleaned_data.get("run")
        if marked and run and marked > run:
            raise forms.ValidationError("That is more than the run. Mark fewer fish, or expect more.")
        return marked


@season_view(Role.VIEWER)
def planning(request: PageRequest, season: Season) -> HttpResponseBase:
    # The engine brings in scipy, which no other request should wait for.
    from weirlog.reports.planning import Plan, plan_blocks

    run, basis = _likely_run(season)
    defaults = {
        "run": run,
        "precision": f"{100 * min(season.precision_goal or 0.25, 0.99):g}",
        "confidence": f"{100 * season.precision_confidence:g}",
        "age_precision": 5,
        "unreadable": 15,
    }
    asked = request.GET.copy()
    key = asked.pop("download", [None])[-1]
    form = PlanForm(defaults | asked.dict())
    form.fields["run"].help_text = basis
    blocks = plan_blocks(Plan.from_percents(**form.cleaned_data)) if form.is_valid() else []
    if key is not None:
        return block_download(blocks, key, prefix=f"{season.project.slug}-{season.year}")
    items = laid_out(blocks, download_url=f"?{asked.urlencode()}&download=")
    return render(request, "dashboards/planning.html", {"form": form, "items": items})


def _likely_run(season: Season) -> tuple[int, str]:
    """A plan made for the largest recent run is safe for the others."""
    recent = season.project.seasons.filter(year__lt=season.year)[:_YEARS_LOOKED_BACK]
    if largest := max((_abundance(earlier, season.species) for earlier in recent), default=0):
        return max(round(largest), 10), f"Guess high. The largest recent run was {largest:,.0f}."
    goal = season.goals.filter(species=season.species).first()
    aimed_at = (goal.upper or goal.lower) if goal else 0
    # A run under way will grow, so its estimate only ever raises the guess.
    if (so_far := _abundance(season, season.species)) > (aimed_at or _RUN_IF_UNKNOWN):
        return round(so_far), f"Guess high. This season's estimate is {so_far:,.0f}."
    if goal:
        return max(aimed_at, 10), "Guess high. The page starts from the escapement goal."
    return _RUN_IF_UNKNOWN, "Guess high. There is no earlier estimate to go by."


def _abundance(season: Season, species: str) -> float:
    headline = headline_of(abundance_run(analyses_of(season, species)))
    return (headline and headline.estimate) or 0
