"""What the models of all forms share. Write to them only through `weirlog.records.services`."""

import uuid
from typing import Any, ClassVar

from django.db import models

from weirlog.projects.models import Season


def text(max_length: int = 80) -> Any:
    """Null, like every other blank, so that "not recorded" has one spelling."""
    return models.CharField(max_length=max_length, null=True)


def link(target: str, *, required: bool = False) -> Any:
    return models.ForeignKey(target, models.PROTECT, null=not required, related_name="+")


class Record(models.Model):
    """`version` counts a record's changes. `revision` and `position` are the season's revision at the
    record's last change and at its first, which gives the order of entry."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    season = models.ForeignKey(Season, models.PROTECT, related_name="+", db_index=False)
    version = models.PositiveIntegerField()
    revision = models.BigIntegerField()
    position = models.BigIntegerField()
    voided = models.BooleanField(default=False)
    comment = models.TextField(null=True)

    objects: ClassVar[models.Manager[Any]]

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["season", "revision"], name="%(class)s_revision")]


class DatedRecord(Record):
    """A line has its header's date, kept in step by the services, so that totals by day need no join."""

    date = models.DateField()

    class Meta(Record.Meta):
        abstract = True
        indexes = [
            *Record.Meta.indexes,
            models.Index(fields=["season", "voided", "date", "position"], name="%(class)s_date"),
        ]
