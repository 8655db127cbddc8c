"""What a reader must know before trusting a season's numbers: what is simulated, stale or in doubt."""

from collections.abc import Iterator, Sequence

from weirlog.analysis.freshness import freshness_of
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis
from weirlog.analysis.results import headline_of
from weirlog.projects.models import Season
from weirlog.records.models import Conflict, Flag, Operation
from weirlog.reports.formats import moment, number, plural, species_words

SIMULATED = "These data are simulated. They describe no real run."


def analysis_names(season: Season, analyses: Sequence[Analysis]) -> dict[Analysis, str]:
    """Each analysis's name, with its species unless that is the study's."""
    labels = season.project.code_labels("species")

    def name(analysis: Analysis) -> str:
        label, species = kinds()[analysis.kind].label, analysis.species
        return (
            label if species == season.species else f"{label} ({species_words(labels.get(species, species))})"
        )

    return {each: name(each) for each in analyses}


def notices(season: Season, analyses: Sequence[Analysis]) -> list[str]:
    return [*([SIMULATED] if season.simulated else []), *staleness(season, analyses), *under_review(season)]


def staleness(season: Season, analyses: Sequence[Analysis]) -> Iterator[str]:
    """A sentence for each way in which the results shown are not those of today's records."""
    freshness = freshness_of(season, analyses)
    if freshness.waiting:
        yield "Newer records were still being analysed, so the results may not include them."
    elif freshness.error:
        yield f"The results may be out of date, since the last update failed. {freshness.error}"
    for analysis, name in analysis_names(season, analyses).items():
        run, latest = analysis.shown_run, analysis.latest_run
        if run is None:
            if analysis.failed:
                yield f"{name} has no result. {analysis.problem}"
            continue
        when = moment(run.created_at, season.project)
        if analysis.problem:
            yield f"{name}: the result is from {when}, and the present records give none. {analysis.problem}"
        elif latest and analysis.has_moved_on:
            headline, now = headline_of(latest), ""
            if headline and headline.estimate is not None:
                now = f" They now give {number(headline.estimate, headline.decimals)}."
            changed = "records or settings"
            if latest.engine_version != run.engine_version:
                changed = "records, settings or Weirlog's rules"
            yield f"{name}: the final result is from {when}, and {changed} have changed since.{now}"


def under_review(season: Season) -> Iterator[str]:
    queues = (
        (season.flags.filter(state=Flag.State.OPEN), "open flag"),
        (Conflict.objects.filter(season=season, settled_at=None), "unsettled conflict"),
        (season.operations.filter(status=Operation.Status.HELD), "held tablet change"),
    )
    counts = [(queue.count(), noun) for queue, noun in queues]
    if waiting := [plural(count, noun) for count, noun in counts if count]:
        held = " Held changes are in no total." if counts[-1][0] else ""
        yield f"Awaiting review: {', '.join(waiting)}.{held}"
