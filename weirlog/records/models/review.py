"""What the data checks found, and what biologists have reviewed."""

from django.conf import settings
from django.db import models

from weirlog.projects.models import Season


class Settled(models.Model):
    """Something in the review queue, and who took it out."""

    settled_at = models.DateTimeField(null=True)
    settled_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    settled_note = models.TextField(blank=True)

    class Meta:
        abstract = True


class Flag(Settled):
    """A failed data check. `key` names the finding, so that one accepted by a biologist stays accepted."""

    class State(models.TextChoices):
        OPEN = "open"
        ACCEPTED = "accepted"

    season = models.ForeignKey(Season, models.CASCADE, related_name="flags")
    key = models.CharField(max_length=64)
    check_name = models.CharField(max_length=40)
    message = models.TextField()
    date = models.DateField(null=True)
    form = models.CharField(max_length=40, blank=True)
    record_ids = models.JSONField(default=list)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    raised_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "key"], name="one_flag_a_finding")]


class ReviewedDay(models.Model):
    """A biologist's word that a day's records are right. It holds while they match `fingerprint`."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="reviewed_days")
    date = models.DateField()
    fingerprint = models.CharField(max_length=64)
    username = models.CharField(max_length=150)
    at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "date"], name="one_review_a_day")]


class LockChange(models.Model):
    """Who locked or unlocked a season, when and why."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="lock_changes")
    locked = models.BooleanField()
    username = models.CharField(max_length=150)
    at = models.DateTimeField()
    reason = models.TextField(blank=True)
