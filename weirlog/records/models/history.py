"""Who changed what, when and why."""

import uuid

from django.db import models

from weirlog.projects.models import Season


class Ledger(models.Model):
    """Numbers a season's changes. Writers hold this row's lock, so revisions commit in order.

    A new `epoch` makes every tablet send and pull the season afresh, as it must after a rollback.
    """

    season = models.OneToOneField(Season, models.CASCADE, primary_key=True, related_name="+")
    revision = models.BigIntegerField(default=0)
    epoch = models.UUIDField(default=uuid.uuid4)

    @classmethod
    def revision_of(cls, season: Season) -> int:
        return cls.objects.filter(season=season).values_list("revision", flat=True).first() or 0


class Checkpoint(models.Model):
    """A moment in a season's history that tablets were told of. Their cursors carry its `token`.

    A database that is put back to before that moment lacks the row, and no later write can make it again.
    """

    season = models.ForeignKey(Season, models.CASCADE, related_name="+", db_index=False)
    revision = models.BigIntegerField()
    token = models.UUIDField(default=uuid.uuid4, unique=True)

    class Meta:
        indexes = [models.Index(fields=["season", "id"], name="checkpoint_order")]


class Change(models.Model):
    """One step in a record's life. Rows are only ever added.

    `before` and `after` hold the fields that changed; a creation's `after` leaves out the defaults.
    `claim` holds what was asked for and what its author had seen, where that may differ from the effect.
    Names are kept as text, so that history reads the same in another installation.
    """

    class Action(models.TextChoices):
        CREATE = "create", "Entered"
        UPDATE = "update", "Changed"
        INCREMENT = "increment", "Tallied"
        VOID = "void", "Voided"
        RESTORE = "restore", "Restored"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    season = models.ForeignKey(Season, models.PROTECT, related_name="+", db_index=False)
    revision = models.BigIntegerField()
    form = models.CharField(max_length=40)
    record_id = models.UUIDField()
    version = models.PositiveIntegerField()
    action = models.CharField(max_length=20, choices=Action)
    before = models.JSONField()
    after = models.JSONField()
    at = models.DateTimeField()
    username = models.CharField(max_length=150, blank=True)
    source = models.CharField(max_length=20)
    reason = models.TextField(blank=True)
    device = models.UUIDField(null=True)
    batch = models.UUIDField(null=True, help_text="Shared by changes made as one, such as an import.")
    claim = models.JSONField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["season", "revision"], name="change_revision"),
            # With the action, so that a tally's few corrections are found without reading its steps.
            models.Index(fields=["record_id", "action", "version"], name="change_record"),
        ]
