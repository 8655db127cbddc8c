"""The table of the form in `definitions.bycatch`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, link


class BycatchCount(DatedRecord):
    capture_event = link("records.CaptureEvent", required=True)
    species = models.CharField(max_length=80)
    kind = models.CharField(max_length=80)
    count = models.IntegerField(null=True)
