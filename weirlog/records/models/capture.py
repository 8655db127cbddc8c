"""The tables of the forms in `definitions.capture`."""

from django.db import models

from weirlog.records.models.base import DatedRecord, link, text


class CaptureEvent(DatedRecord):
    """Old fish that are known only by their year stand on an event with no date, and have none."""

    date = models.DateField(null=True)  # type: ignore[assignment]
    end_date = models.DateField(null=True)
    time = models.TimeField(null=True)
    site = link("projects.Site")
    stage = text()
    occasion = models.IntegerField(null=True)
    gear = text()
    set_number = models.IntegerField(null=True)
    tide = text()
    effort_minutes = models.FloatField(null=True)
    crew = text(200)
    opportunistic = models.BooleanField()
    water_temperature = models.FloatField(null=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    position_accuracy = models.FloatField(null=True)


class Fish(DatedRecord):
    date = models.DateField(null=True)  # type: ignore[assignment]
    weir_day = link("records.WeirDay")
    capture_event = link("records.CaptureEvent")
    trap_check = link("records.TrapCheck")
    species = models.CharField(max_length=80)
    count = models.IntegerField()
    recaptured = models.BooleanField(null=True)
    tag = text()
    tag_colour = text()
    tag_lost = models.BooleanField()
    new_tag = text()
    new_tag_colour = text()
    mark_given = text()
    marks_seen = models.JSONField(null=True)
    sex = text()
    length = models.FloatField(null=True)
    length_min = models.FloatField(null=True)
    length_max = models.FloatField(null=True)
    length_type = text()
    weight = models.FloatField(null=True)
    maturity = text()
    condition = text()
    adipose_clipped = models.BooleanField(null=True)
    opercula_intact = models.BooleanField(null=True)
    scale_card = text()
    scale_number = models.IntegerField(null=True)
    age = text()
    age_error = text()
    genetic_vial = text()
    head_tag = text()
    fate = models.CharField(max_length=80)
    time = models.TimeField(null=True)
    repeat = models.BooleanField(default=False)
    second_tag = text()

    class Meta(DatedRecord.Meta):
        indexes = [*DatedRecord.Meta.indexes, models.Index(fields=["season", "tag"], name="fish_tag")]
