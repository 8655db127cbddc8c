"""The tables of the forms in `definitions.notes`, and the photos' pictures."""

from django.db import models

from weirlog.projects.models import Season
from weirlog.records.models.base import DatedRecord, link, text


class LogEntry(DatedRecord):
    time = models.TimeField(null=True)
    author = text(150)
    comment = models.TextField()


class Photo(DatedRecord):
    time = models.TimeField(null=True)
    fish = link("records.Fish")
    weir_day = link("records.WeirDay")
    capture_event = link("records.CaptureEvent")
    trap_check = link("records.TrapCheck")
    tracking_survey = link("records.TrackingSurvey")
    spawner_survey = link("records.SpawnerSurvey")


class Picture(models.Model):
    """A photo's JPEG, or as much of it as has arrived. Write to it through `weirlog.records.pictures`.

    It is in the database so that every web server has it, and every backup. `photo_id` is no foreign key,
    since a picture must be kept even while its photo's record is held for review.
    """

    season = models.ForeignKey(Season, models.PROTECT, related_name="+", db_index=False)
    photo_id = models.UUIDField()
    size = models.PositiveIntegerField()
    received = models.PositiveIntegerField()
    # Last, or SQLite would read through it to reach the other columns.
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "photo_id"], name="one_picture_a_photo")]
