"""Jobs on Celery: `weirlog worker`. A message only says that there may be work."""

import functools
import logging
import os
import socket
import threading
import time
from typing import Any

import django
from celery import Celery
from celery.signals import worker_ready
from django.conf import settings
from django.db import close_old_connections, connection
from django.utils import timezone

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 3

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "weirlog.settings")
django.setup()
app = Celery("weirlog", broker=settings.REDIS_URL)
app.conf.update(
    task_default_queue=settings.JOB_QUEUE,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    # It touches only tasks that are acknowledged late, which these are not, but Celery warns without it.
    worker_cancel_long_running_tasks_on_connection_loss=True,
    worker_hijack_root_logger=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 10},
)

_wake_wanted = threading.Event()


@app.task(name="weirlog.work")
def work_task() -> None:
    from weirlog.jobs.work import work_or_wait

    close_old_connections()
    work_or_wait()


def wake_soon() -> None:
    """Send the message from another thread, so that entry never waits for Redis."""
    _start_waker()
    _wake_wanted.set()


@functools.cache
def _start_waker() -> None:
    def forward() -> None:
        while _wake_wanted.wait():
            _wake_wanted.clear()
            try:
                work_task.apply_async(expires=60)
            except Exception as error:
                logger.warning("Redis cannot be reached, so jobs wait until it is back: %s", error)
            time.sleep(0.5)

    threading.Thread(target=forward, name="waker", daemon=True).start()


@worker_ready.connect
def _start_sweeping(**_: Any) -> None:
    threading.Thread(target=_sweep, name="sweeper", daemon=True).start()


def _sweep() -> None:
    """Give a sign of life, and find the jobs whose message was lost or whose worker died."""
    from weirlog.jobs.models import Worker
    from weirlog.jobs.work import recover_abandoned, startable

    name = f"{socket.gethostname()}:{os.getpid()}"
    while True:
        try:
            Worker.objects.exclude(name__in=Worker.alive()).delete()
            Worker(name, timezone.now()).save()
            recover_abandoned()
            if startable().exists():
                wake_soon()
        except Exception as error:
            logger.warning("The database cannot be reached: %s", error)
        # A pool process that is forked later must not inherit the connection.
        connection.close()
        time.sleep(SWEEP_SECONDS)
