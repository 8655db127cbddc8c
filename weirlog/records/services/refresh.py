"""Ask for a season's checks and analyses to be run again."""

from weirlog.jobs.models import Job
from weirlog.jobs.queue import enqueue
from weirlog.projects.models import Season


def refresh_key(season: Season) -> str:
    return f"refresh:{season.id}"


def request_refresh(season: Season, *, delay: float = 0.7, follows: bool = False) -> Job:
    """Each request puts the job off by `delay` seconds, so that a burst of changes leads to one run.

    `follows` says that the change was in another season, which this one's analyses read.
    """
    arguments = {"season": str(season.id), "follows": follows}
    job = enqueue("refresh", season.project, arguments, key=refresh_key(season), delay=delay)
    if job.arguments["follows"] and not follows:
        Job.objects.filter(id=job.id).update(arguments=arguments)
    return job
