"""The tables of the forms in `definitions.trap`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, link, text


class EfficiencyRelease(DatedRecord):
    time = models.TimeField(null=True)
    site = link("projects.Site")
    species = models.CharField(max_length=80)
    distance = models.FloatField(null=True)
    mark = text()
    released = models.IntegerField()
    turbidity_class = models.IntegerField(null=True)
    label = text()
    recaptured = models.IntegerField(null=True)
    recapture_date = models.DateField(null=True)


class TrapCheck(DatedRecord):
    time = models.TimeField(null=True)
    site = link("projects.Site", required=True)
    start_date = models.DateField(null=True)
    start_time = models.TimeField(null=True)
    state = models.CharField(max_length=80)
    reason = text(200)
    rpm = models.FloatField(null=True)
    gage = models.FloatField(null=True)
    water_temperature = models.FloatField(null=True)
    turbidity = models.FloatField(null=True)
    turbidity_class = models.IntegerField(null=True)
    crew = text(200)
    counts_include_sampled = models.BooleanField()


class TrapCatch(DatedRecord):
    trap_check = link("records.TrapCheck", required=True)
    species = models.CharField(max_length=80)
    maturity = text()
    kind = models.CharField(max_length=80)
    mark = text()
    release = link("records.EfficiencyRelease")
    count = models.IntegerField(null=True)
    sex = text()
    origin = text()
    adipose_clipped = models.BooleanField(null=True)
    method = text()


class RetentionCheck(DatedRecord):
    site = link("projects.Site")
    species = models.CharField(max_length=80)
    hours = models.FloatField(null=True)
    held = models.IntegerField()
    dead = models.IntegerField(null=True)
    tags_lost = models.IntegerField(null=True)
