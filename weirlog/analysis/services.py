"""A biologist's choices."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from weirlog.analysis.kind import Json
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis, Run
from weirlog.projects.models import Season
from weirlog.records.services import request_refresh


@transaction.atomic
def choose_options(
    season: Season, kind: str, options: Json, *, species: str = "", reason: str = "", user: Any = None
) -> Analysis:
    """Save an analysis's options, and ask for a run with them. The species is the study's by default."""
    defaults = kinds()[kind].options(season, {})
    if unknown := options.keys() - defaults.keys():
        raise ValueError(f"The {kind} analysis has no option {min(unknown)}. Use: {', '.join(defaults)}.")
    chosen = {name: value for name, value in options.items() if value != defaults[name]}
    analysis, _ = Analysis.objects.update_or_create(
        season=season,
        kind=kind,
        species=species or season.species,
        defaults={"options": chosen, "reason": reason, "chosen_by": user},
    )
    request_refresh(season, delay=0)
    return analysis


@transaction.atomic
def mark_final(analysis: Analysis, run: Run | None, user: Any) -> None:
    """Make this the run that pages and reports show, whatever data follow. None reopens the analysis."""
    analysis.final_run = run
    analysis.finalised_by, analysis.finalised_at = (user, timezone.now()) if run else (None, None)
    analysis.save(update_fields=["final_run", "finalised_by", "finalised_at"])
    # Other analyses, such as the expansion factor, read the run that is shown.
    request_refresh(analysis.season, delay=0)
