"""The job that follows every change: a season's data checks, then its analyses."""

from django.db.models import Q

from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis
from weirlog.analysis.runs import update_analysis
from weirlog.jobs.models import Job
from weirlog.jobs.progress import Progress, no_progress
from weirlog.projects.models import Season
from weirlog.records.checks import run_checks
from weirlog.records.services import refresh_key, request_refresh

OTHER_SEASONS_DELAY = 2


def refresh_job(job: Job, progress: Progress) -> None:
    season = Season.objects.select_related("project").get(id=job.arguments["season"])
    # The season's own records are as the last job checked them, unless that job did not finish.
    follows = (
        job.arguments["follows"] and not Job.objects.filter(key=job.key, state=Job.State.FAILED).exists()
    )
    ran = (_update_analyses if follows else refresh_season)(season, progress)
    # A refresh that only follows another season's is passed on only if it changed something, so chains end.
    if ran or not follows:
        waiting = set(season.project.jobs.filter(state=Job.State.QUEUED).values_list("key", flat=True))
        for other in _seasons_that_read(season):
            if refresh_key(other) not in waiting:
                request_refresh(other, delay=OTHER_SEASONS_DELAY, follows=True)


def refresh_season(season: Season, progress: Progress = no_progress) -> bool:
    """Returns whether any analysis has a new run."""
    progress(0, "Checking the records")
    run_checks(season)
    return _update_analyses(season, progress)


def _update_analyses(season: Season, progress: Progress) -> bool:
    ran = False
    for position, kind in enumerate(kinds().values()):

        def report(share: float, activity: str, position: int = position, label: str = kind.label) -> None:
            progress((position + share) / len(kinds()), f"{label}: {activity}" if activity else label)

        for species in kind.species_in(season):
            Analysis.objects.get_or_create(season=season, kind=kind.name, species=species)
        for analysis in season.analyses.filter(kind=kind.name):
            report(0, "")
            ran |= update_analysis(analysis, report)
    return ran


def _seasons_that_read(season: Season) -> set[Season]:
    def reading(which: str) -> Q:
        return Q(analyses__kind__in=[kind.name for kind in kinds().values() if kind.reads == which])

    readers = reading("all seasons") | (reading("earlier seasons") & Q(year__gt=season.year))
    return set(season.project.seasons.filter(readers).exclude(id=season.id))
