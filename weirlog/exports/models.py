from django.db import models

from weirlog.jobs.models import Job


class ExportFile(models.Model):
    """What an export job made. It is in the database because the worker may be on another machine."""

    job = models.OneToOneField(Job, models.CASCADE, primary_key=True, related_name="+")
    content = models.BinaryField()
