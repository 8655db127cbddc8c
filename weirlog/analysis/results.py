"""Find stored results."""

from collections.abc import Iterable
from typing import Any

import msgspec
from django.db.models import QuerySet

from estimation.results import Caution
from weirlog.analysis.kind import Headline
from weirlog.analysis.kinds import KIND_NAMES
from weirlog.analysis.models import Analysis, Run
from weirlog.projects.models import Project, Season
from weirlog.registry import studies

# The analysis whose number leads a season of each kind. Others stand in while it has none.
LEADING_KIND: dict[str, str] = {study.leads: name for name, study in studies().items() if study.leads}


def with_headlines(analyses: QuerySet[Analysis]) -> QuerySet[Analysis]:
    """With their runs, but without the runs' bulky inputs and results."""
    bulky = [f"{run}__packed_{part}" for run in ("latest_run", "final_run") for part in ("inputs", "result")]
    return analyses.select_related("latest_run", "final_run").defer(*bulky)


def analyses_of(season: Season, species: str | None = None) -> list[Analysis]:
    """A season's analyses, the leading one first."""
    found = with_headlines(season.analyses.filter(species=species) if species else season.analyses.all())
    analyses = in_order(season, found)
    for analysis in analyses:
        for run in filter(None, (analysis.latest_run, analysis.final_run)):
            run.analysis = analysis
    return analyses


def in_order(season: Season, analyses: Iterable[Analysis]) -> list[Analysis]:
    def rank(analysis: Analysis) -> tuple[bool, str, bool, int]:
        leads = analysis.kind == LEADING_KIND[season.kind]
        return (
            analysis.species != season.species,
            analysis.species,
            not leads,
            KIND_NAMES.index(analysis.kind),
        )

    return sorted(analyses, key=rank)


def find_analysis(
    season: Season, analyses: Iterable[Analysis], slug: str, species: str | None
) -> Analysis | None:
    """The one that an address names."""
    wanted = (slug.replace("-", "_"), species or season.species)
    return next((each for each in analyses if (each.kind, each.species) == wanted), None)


def shown_run(season: Season, kind: str, species: str) -> Run | None:
    return next((each.shown_run for each in analyses_of(season, species) if each.kind == kind), None)


def headline_of(run: Run | None) -> Headline | None:
    return msgspec.convert(run.headline, Headline) if run and run.headline else None


def cautions_of(run: Run) -> list[Caution]:
    return msgspec.convert(run.warnings, list[Caution])


def abundance_run(analyses: Iterable[Analysis]) -> Run | None:
    """Of analyses in order, the first result that is the season's number of fish."""
    for analysis in analyses:
        run = analysis.shown_run
        if (headline := headline_of(run)) and headline.is_abundance and headline.estimate is not None:
            return run
    return None


def spawners_of(headline: dict[str, Any]) -> dict[str, Any]:
    """`Headline.spawners` for programs that hold a headline as JSON."""
    left = msgspec.convert({"label": "", **headline}, Headline).spawners
    return {"estimate": left.estimate, "lower": left.lower, "upper": left.upper}


def shown_runs(project: Project, kind: str, species: str) -> list[Run]:
    """The run that each of a project's seasons shows for one analysis, the latest year first."""
    found = Analysis.objects.filter(season__project=project, kind=kind, species=species).order_by(
        "-season__year"
    )
    runs = []
    for analysis in found.select_related("season__project", "latest_run", "final_run").defer(
        "latest_run__packed_inputs", "final_run__packed_inputs"
    ):
        if run := analysis.shown_run:
            run.analysis = analysis
            runs.append(run)
    return runs
