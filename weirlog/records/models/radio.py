"""The tables of the forms in `definitions.radio`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, link, text


class RadioTag(DatedRecord):
    frequency = models.CharField(max_length=80)
    code = text()
    species = models.CharField(max_length=80)
    fish = link("records.Fish")
    recovered_on = models.DateField(null=True)
    fate = text()


class TrackingSurvey(DatedRecord):
    method = text()
    crew = text(200)


class Detection(DatedRecord):
    tracking_survey = link("records.TrackingSurvey", required=True)
    frequency = models.CharField(max_length=80)
    code = text()
    time = models.TimeField(null=True)
    site = link("projects.Site")
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    signal = text()
    position_accuracy = models.FloatField(null=True)
