import hashlib
import uuid

from django.conf import settings
from django.db import models

from weirlog.imports.layouts import LAYOUTS
from weirlog.jobs.models import Job
from weirlog.projects.models import Project


class Import(models.Model):
    """One file and what became of it. Its id is the `batch` of every change that it made."""

    class State(models.TextChoices):
        DRAFT = "draft", "Not confirmed"
        DONE = "done", "Imported"
        UNDONE = "undone", "Undone"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="imports")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    layout = models.CharField(max_length=40)
    file_name = models.CharField(max_length=200)
    content = models.BinaryField()
    digest = models.CharField(max_length=64)
    answers = models.JSONField(default=dict)
    replies = models.JSONField(default=list)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    outcome = models.JSONField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    imported_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-created_at"]

    @property
    def busy(self) -> bool:
        return self.job is not None and not self.job.finished

    @property
    def form_label(self) -> str:
        return LAYOUTS[self.layout].label

    def attach(self, file_name: str, content: bytes) -> None:
        self.file_name = "".join(filter(str.isprintable, file_name))[-200:]
        self.content = content
        self.digest = hashlib.sha256(content).hexdigest()


class RememberedMapping(models.Model):
    """The answers that served for a file with these headers, to propose for the next one."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    layout = models.CharField(max_length=40)
    headers_digest = models.CharField(max_length=64)
    answers = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["project", "layout", "headers_digest"], name="one_mapping_a_header"
            )
        ]
