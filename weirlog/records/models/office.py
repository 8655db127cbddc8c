"""The tables of the forms in `definitions.office`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, Record, link, text


class PunchPeriod(DatedRecord):
    end_date = models.DateField()
    mark = models.CharField(max_length=80)


class SeasonSummary(Record):
    species = models.CharField(max_length=80)
    quantity = models.CharField(max_length=80)
    value = models.FloatField()
    se = models.FloatField(null=True)
    name = text()
    reach = link("projects.Reach")
    stage = text()
    sex = text()
    age = text()
    mean_length = models.FloatField(null=True)
    source = models.CharField(max_length=500)


class ScaleAge(Record):
    scale_card = models.CharField(max_length=80)
    scale_number = models.IntegerField()
    first_reader = text(150)
    first_age = text()
    first_error = text()
    second_reader = text(150)
    second_age = text()
    second_error = text()
    joint_age = text()
    joint_error = text()
