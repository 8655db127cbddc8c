"""Claim and run jobs. The server's threads and Celery's workers both call `work`."""

import logging
import math
import time
from typing import Any

from django.conf import settings
from django.db import IntegrityError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from weirlog.jobs.models import Job, JobError, heard_lately
from weirlog.jobs.progress import HEARTBEAT_SECONDS, reporting, running_here
from weirlog.jobs.queue import LONGEST_DELAY

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 5
POLL_SECONDS = 0.2
SECOND_LOOK_SECONDS = 2.5 * HEARTBEAT_SECONDS


def work() -> None:
    """Run jobs until none is waiting, after taking back those whose worker died."""
    recover_abandoned()
    while startable().exists():
        if job := _claim(_due()):
            _run(job)
        else:
            time.sleep(POLL_SECONDS)


def work_or_wait() -> None:
    """For workers, which must outlive a database that is away or full. The next sweep tries again."""
    try:
        work()
    except Exception as error:
        is_outage = isinstance(error, OperationalError | InterfaceError)
        logger.error("Jobs are held up, and will be tried again: %s", error, exc_info=not is_outage)
        connection.close()


def work_now(*, key: str = "", until: float = math.inf) -> None:
    """Run all that is waiting, or that has this key, without the delay that gathers a burst."""
    while job := _claim(startable().filter(key=key) if key else startable()):
        _run(job)
        if time.monotonic() > until:
            return


def startable() -> QuerySet[Job]:
    busy = Job.objects.filter(state=Job.State.RUNNING).values("key")
    return Job.objects.filter(state=Job.State.QUEUED).exclude(key__in=busy).order_by("not_before")


def _due() -> QuerySet[Job]:
    """No job is put off for long, so a time far ahead was written before the clock was set back."""
    now = timezone.now()
    return startable().exclude(not_before__gt=now, not_before__lte=now + LONGEST_DELAY)


def recover_abandoned() -> None:
    running = Job.objects.filter(state=Job.State.RUNNING)
    silent = list(running.exclude(heard_lately()).exclude(id__in=list(running_here)))
    if silent:
        # When a clock jumps, or differs between machines, a live job looks silent too. But its time moves.
        time.sleep(SECOND_LOOK_SECONDS)
    for job in silent:
        still_silent = running.filter(id=job.id, alive_at=job.alive_at)
        if not still_silent.exists():
            continue
        logger.warning("Job %s (%s) was cut off on attempt %d", job.id, job.kind, job.attempts)
        if job.attempts >= MOST_ATTEMPTS:
            reason = f"The work was cut off {job.attempts} times. Check the server's memory and disk."
            _finish(job, Job.State.FAILED, error=reason)
            continue
        try:
            with transaction.atomic():
                still_silent.update(state=Job.State.QUEUED)
        except IntegrityError:
            _finish(job, Job.State.FAILED, error="The work was cut off, and a newer job has taken over.")


def _claim(candidates: QuerySet[Job]) -> Job | None:
    for job_id in candidates.values_list("id", flat=True)[:10]:
        try:
            with transaction.atomic():
                if Job.objects.filter(id=job_id, state=Job.State.QUEUED).update(
                    state=Job.State.RUNNING, attempts=F("attempts") + 1, alive_at=timezone.now()
                ):
                    return Job.objects.get(id=job_id)
        except IntegrityError:
            continue
    return None


def _run(job: Job) -> None:
    started = time.monotonic()
    try:
        with reporting(job) as progress:
            result = import_string(settings.JOB_HANDLERS[job.kind])(job, progress)
    except JobError as error:
        _finish(job, Job.State.FAILED, error=str(error))
    except (OperationalError, InterfaceError):
        # The database is away or full. The job stays claimed, falls silent, and is taken back.
        raise
    except Exception as error:
        logger.exception("Job %s (%s) failed", job.id, job.kind)
        _finish(job, Job.State.FAILED, error=fault_message(error))
    else:
        _finish(job, Job.State.DONE, result=result, share_done=1)
        logger.info("Job %s (%s) took %.1f s", job.id, job.kind, time.monotonic() - started)


def fault_message(error: Exception) -> str:
    return (
        f"Weirlog met a fault of its own ({type(error).__name__}). Your records are safe. "
        "The server's log has the details to report."
    )


def _finish(job: Job, state: str, **outcome: Any) -> None:
    this_attempt = Job.objects.filter(id=job.id, attempts=job.attempts, state=Job.State.RUNNING)
    this_attempt.update(state=state, finished_at=timezone.now(), **outcome)
    Job.objects.filter(key=job.key, finished_at__isnull=False).exclude(id=job.id).delete()
