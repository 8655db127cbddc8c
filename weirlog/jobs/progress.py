"""A running job's progress, and its sign of life."""

import contextlib
import logging
import threading
import uuid
from collections.abc import Callable, Iterator

from django.db import DatabaseError, InterfaceError, connection
from django.utils import timezone

from weirlog.jobs.models import Job

logger = logging.getLogger(__name__)

Progress = Callable[[float, str], None]
HEARTBEAT_SECONDS = 1.0

# On SQLite nothing can be written while a job holds the write lock, so pages look here first.
running_here: dict[uuid.UUID, tuple[float, str]] = {}


def progress_of(job: Job) -> tuple[float, str]:
    """The share done, from 0 to 1, and what is being done."""
    return running_here.get(job.id, (job.share_done, job.activity))


def no_progress(share: float, activity: str) -> None:
    """For callers that nobody watches."""


@contextlib.contextmanager
def reporting(job: Job) -> Iterator[Progress]:
    def report(share: float, activity: str) -> None:
        running_here[job.id] = (share, activity[:200])

    report(0, "")
    ended = threading.Event()
    heartbeat = threading.Thread(target=_beat, args=(job, ended), daemon=True)
    heartbeat.start()
    try:
        yield report
    finally:
        ended.set()
        del running_here[job.id]


def _beat(job: Job, ended: threading.Event) -> None:
    this_attempt = Job.objects.filter(id=job.id, attempts=job.attempts, state=Job.State.RUNNING)
    while not ended.wait(HEARTBEAT_SECONDS):
        share, activity = progress_of(job)
        try:
            this_attempt.update(alive_at=timezone.now(), share_done=share, activity=activity)
        except (DatabaseError, InterfaceError) as error:
            logger.warning("Job %s could not record its progress: %s", job.id, error)
            connection.close()
    connection.close()
