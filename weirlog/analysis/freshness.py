"""Whether a season's results are up to date, so that pages can say so and update themselves."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from weirlog.analysis.models import Analysis
from weirlog.jobs.models import Job
from weirlog.jobs.progress import progress_of
from weirlog.projects.models import Season
from weirlog.records.models import Ledger
from weirlog.records.services import refresh_key


@dataclass(frozen=True)
class Freshness:
    """`stamp` changes whenever what a page shows may have."""

    stamp: str
    waiting: bool
    share_done: float
    activity: str
    error: str
    outdated: bool


def freshness_of(season: Season, analyses: Sequence[Analysis], *others: object) -> Freshness:
    jobs = {job.state: job for job in Job.objects.filter(key=refresh_key(season))}
    running, failed = jobs.get(Job.State.RUNNING), jobs.get(Job.State.FAILED)
    share, activity = progress_of(running) if running else (0, "")
    results = [(each.latest_run_id, each.final_run_id, each.problem) for each in analyses]
    state = repr((Ledger.revision_of(season), results, others))
    return Freshness(
        stamp=hashlib.sha256(state.encode()).hexdigest()[:16],
        waiting=running is not None or Job.State.QUEUED in jobs,
        share_done=share,
        activity=activity,
        error=failed.error if failed else "",
        outdated=any(each.outdated for each in analyses),
    )
