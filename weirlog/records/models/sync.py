"""Tablets, and what they sent."""

import json
from typing import Any

from django.conf import settings
from django.db import models

from weirlog.projects.models import Project, Season
from weirlog.records.models.review import Settled


class Device(models.Model):
    """A tablet, as one project knows it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="devices")
    uuid = models.UUIDField()
    name = models.CharField(max_length=100)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    session_key = models.CharField(max_length=40, blank=True, help_text="Ended when the tablet is revoked.")
    synced_at = models.DateTimeField(null=True)
    waiting = models.PositiveIntegerField(default=0)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["project", "uuid"], name="one_row_a_device")]

    def __str__(self) -> str:
        return self.name


class Operation(Settled):
    """One change as a tablet sent it, kept whole whether or not it could be applied."""

    class Status(models.TextChoices):
        APPLIED = "applied"
        CONFLICT = "conflict"
        HELD = "held"
        DISCARDED = "discarded"

    season = models.ForeignKey(Season, models.PROTECT, related_name="operations", db_index=False)
    uuid = models.UUIDField()
    digest = models.CharField(max_length=64)
    device = models.ForeignKey(Device, models.PROTECT, related_name="+", db_index=False)
    # Null if it came in an archive from somebody who has no account here.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    sequence = models.BigIntegerField(default=0)
    # Text, because PostgreSQL's JSON type refuses some JSON.
    payload = models.TextField()
    record_id = models.UUIDField(null=True)
    status = models.CharField(max_length=10, choices=Status)
    code = models.CharField(max_length=40, blank=True)
    message = models.TextField(blank=True)
    received_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "uuid", "digest"], name="one_operation")]
        indexes = [
            models.Index(fields=["season", "status"], name="operation_status"),
            models.Index(fields=["device", "sequence"], name="operation_sequence"),
        ]

    @property
    def content(self) -> Any:
        return json.loads(self.payload)


class Conflict(Settled):
    """Two values for one field. The record keeps `kept` until a biologist chooses.

    `field` is "voided" where one person voided a record while another changed it.
    `claims` names the changes that are off the record meanwhile. It is null if 1.0.0 raised the conflict,
    which then does not follow from the history, and stays until a biologist settles it.
    """

    season = models.ForeignKey(Season, models.PROTECT, related_name="conflicts")
    form = models.CharField(max_length=40)
    record_id = models.UUIDField()
    field = models.CharField(max_length=40)
    kept = models.JSONField(null=True)
    offered = models.JSONField(null=True)
    claims = models.JSONField(null=True)
    device = models.ForeignKey(Device, models.PROTECT, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    raised_at = models.DateTimeField(auto_now_add=True)


class Alias(models.Model):
    """A tablet's own id for a record that another had already made, such as the day's weir sheet.

    Another installation's ids for the season itself, and for its sites and reaches, are kept here too.
    """

    season = models.ForeignKey(Season, models.PROTECT, related_name="+", db_index=False)
    alias = models.UUIDField()
    record_id = models.UUIDField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "alias"], name="one_record_an_alias")]
