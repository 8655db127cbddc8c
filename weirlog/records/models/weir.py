"""The tables of the forms in `definitions.weir`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, link, text


class WeirDay(DatedRecord):
    site = link("projects.Site", required=True)
    status = models.CharField(max_length=80)
    crew = text(200)
    water_depth = models.FloatField(null=True)
    water_temperature = models.FloatField(null=True)
    air_temperature = models.FloatField(null=True)
    weather = text()
    holes_inspected = models.BooleanField(null=True)
    fish_tight = models.BooleanField(null=True)
    outage_hours = models.FloatField(null=True)
    counts_include_sampled = models.BooleanField()


class WeirCount(DatedRecord):
    weir_day = link("records.WeirDay", required=True)
    species = models.CharField(max_length=80)
    maturity = text()
    kind = models.CharField(max_length=80)
    basis = models.CharField(max_length=80)
    count = models.IntegerField(null=True)
    sex = text()
    origin = text()
    adipose_clipped = models.BooleanField(null=True)
    method = text()
    time = models.TimeField(null=True)
