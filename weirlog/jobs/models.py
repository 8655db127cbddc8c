import datetime
import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from weirlog.projects.models import Project

SILENCE_MEANS_DEATH = datetime.timedelta(seconds=20)


def heard_lately() -> models.Q:
    """A sign of life from far ahead was given before the clock was set back, and says nothing of now."""
    now = timezone.now()
    return models.Q(alive_at__range=(now - SILENCE_MEANS_DEATH, now + SILENCE_MEANS_DEATH))


class Job(models.Model):
    """One piece of background work. Of the jobs with one `key`, at most one waits and one runs."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=40)
    key = models.CharField(max_length=120, db_index=True)
    project = models.ForeignKey(Project, models.CASCADE, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    arguments = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    share_done = models.FloatField(default=0)
    activity = models.CharField(max_length=200, blank=True)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    not_before = models.DateTimeField()
    alive_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["key", "state"],
                condition=models.Q(state__in=["queued", "running"]),
                name="one_waiting_and_one_running",
            )
        ]

    @property
    def finished(self) -> bool:
        return self.state in (Job.State.DONE, Job.State.FAILED)


class Worker(models.Model):
    """A Celery worker's last sign of life."""

    name = models.CharField(max_length=255, primary_key=True)
    alive_at = models.DateTimeField()

    @classmethod
    def alive(cls) -> models.QuerySet["Worker"]:
        return cls.objects.filter(heard_lately())


class JobError(Exception):
    """A failure whose message is for the user: it names the cause and the remedy."""
