"""/healthz: the state of the database, the queue and the workers. It names no project and no person."""

import shutil
from typing import Any

import redis
from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection
from django.db.models import Count, Max, Min, Q
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from weirlog.jobs.models import Job, Worker
from weirlog.jobs.queue import LONGEST_DELAY
from weirlog.jobs.threads import live_threads

LONGEST_WAIT_SECONDS = 600
LEAST_FREE_MB = 200

Part = dict[str, Any]


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """503 means that entry cannot go on. With `?strict`, so does anything short of "ok"."""
    parts: dict[str, Part] = {
        "database": {"ok": True, "engine": connection.vendor},
        "queue": {"ok": _broker_answers(), "kind": "redis" if settings.REDIS_URL else "threads"},
        "workers": {"ok": False},
    }
    try:
        parts["queue"].update(_backlog())
        alive = Worker.alive().count() if settings.REDIS_URL else live_threads()
        parts["workers"] = {"ok": alive > 0, "alive": alive}
    except (DatabaseError, InterfaceError):
        parts["database"]["ok"] = False
    if parts["queue"].get("longest_wait_seconds", 0) > LONGEST_WAIT_SECONDS:
        parts["queue"]["ok"] = False
    if connection.vendor == "sqlite":
        free = shutil.disk_usage(settings.DATA_FOLDER).free // 2**20
        parts["disk"] = {"ok": free >= LEAST_FREE_MB, "free_mb": free}
    status = "ok" if all(part["ok"] for part in parts.values()) else "degraded"
    status = status if parts["database"]["ok"] else "down"
    failing = status != "ok" if "strict" in request.GET else status == "down"
    return JsonResponse({"status": status, **parts}, status=503 if failing else 200)


def _backlog() -> Part:
    queued = Q(state=Job.State.QUEUED)
    jobs = Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).aggregate(
        waiting=Count("id", filter=queued),
        running=Count("id", filter=~queued),
        earliest=Min("not_before", filter=queued),
        latest=Max("not_before", filter=queued),
    )
    now = timezone.now()
    behind, ahead = now - (jobs.pop("earliest") or now), (jobs.pop("latest") or now) - now
    # A job from far ahead is due too. Its wait cannot be known, so the clock's jump stands for it.
    wait = max(behind, ahead - LONGEST_DELAY)
    return {**jobs, "longest_wait_seconds": max(round(wait.total_seconds()), 0)}


def _broker_answers() -> bool:
    if not settings.REDIS_URL:
        return True
    try:
        with redis.Redis.from_url(settings.REDIS_URL, socket_connect_timeout=1, socket_timeout=1) as broker:
            return bool(broker.ping())
    except redis.RedisError:
        return False
