"""The tables of the forms in `definitions.survey`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, link, text


class SpawnerSurvey(DatedRecord):
    reach = link("projects.Reach", required=True)
    observer = text()
    method = text()
    direction = text()
    visibility = text()
    not_surveyed = text(200)


class SurveyCount(DatedRecord):
    spawner_survey = link("records.SpawnerSurvey", required=True)
    species = models.CharField(max_length=80)
    live = models.IntegerField(null=True)
    dead = models.IntegerField(null=True)
    redds = models.IntegerField(null=True)
