"""Ask for work to be done."""

import datetime
import threading
import uuid
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import F
from django.db.models.functions import Least
from django.utils import timezone

from weirlog.jobs.models import Job
from weirlog.projects.models import Project

# However long a burst of requests goes on, their job starts this soon after the first.
LONGEST_DELAY = datetime.timedelta(seconds=10)

work_arrived = threading.Event()


def enqueue(
    kind: str,
    project: Project,
    arguments: dict[str, Any],
    *,
    key: str = "",
    user: Any = None,
    delay: float = 0,
) -> Job:
    """Queue a job in the caller's transaction. Requests with one `key` share the job that is waiting."""
    key = key or str(uuid.uuid4())
    start = timezone.now() + datetime.timedelta(seconds=delay)
    waiting = Job.objects.filter(key=key, state=Job.State.QUEUED)
    with transaction.atomic():
        # The update locks the row, so no worker can start it before the caller's data are committed.
        while not waiting.update(not_before=Least(start, F("created_at") + LONGEST_DELAY)):
            try:
                with transaction.atomic():
                    waiting.create(
                        kind=kind, key=key, project=project, user=user, arguments=arguments, not_before=start
                    )
                break
            except IntegrityError:
                continue
        transaction.on_commit(wake_worker)
        return waiting.get()


def wake_worker() -> None:
    if settings.REDIS_URL:
        from weirlog.jobs.celery import wake_soon

        wake_soon()
    else:
        work_arrived.set()
