import json
import math
import uuid
import zlib
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.db import models

from weirlog.projects.models import Season


def _agree(one: object, other: object) -> bool:
    """A fit's last digits depend on the machine and on its numerical libraries.

    A field that only the later result has is new to its release, and is no difference.
    """
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() <= other.keys() and all(_agree(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_agree, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)
    return one == other


class Analysis(models.Model):
    """One method, kept up to date for one species in one season."""

    season = models.ForeignKey(Season, models.CASCADE, related_name="analyses")
    kind = models.CharField(max_length=40)
    species = models.CharField(max_length=80)
    options = models.JSONField(default=dict, help_text="Those that differ from the kind's defaults.")
    reason = models.TextField(blank=True, help_text="Why the biologist chose these options.")
    chosen_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    latest_run = models.ForeignKey("Run", models.SET_NULL, null=True, related_name="+")
    final_run = models.ForeignKey("Run", models.PROTECT, null=True, related_name="+")
    finalised_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    finalised_at = models.DateTimeField(null=True)
    problem = models.TextField(blank=True, help_text="Why the last attempt gave no result.")
    failed = models.BooleanField(default=False, help_text="The problem is an error, not a wait for data.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["season", "kind", "species"], name="one_analysis")]

    def get_absolute_url(self) -> str:
        query = "" if self.species == self.season.species else f"?{urlencode({'species': self.species})}"
        return f"{self.season.get_absolute_url()}analysis/{self.kind.replace('_', '-')}/{query}"

    @property
    def shown_run(self) -> "Run | None":
        """The run that pages and reports show: the final one, or else the last good one."""
        return self.final_run or self.latest_run

    @property
    def has_moved_on(self) -> bool:
        """The latest run differs from the final one. A later release's run of the same result does not."""
        final, latest = self.final_run, self.latest_run
        if not (final and latest) or final.digest == latest.digest:
            return False
        if final.engine_version == latest.engine_version:
            return True
        return not all(_agree(value, latest.result.get(name)) for name, value in final.result.items())

    @property
    def outdated(self) -> bool:
        """The records or settings no longer give a result, and an earlier one stands in."""
        return bool(self.problem and self.latest_run_id)


class Run(models.Model):
    """One result, with all that is needed to compute it again. It never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="runs")
    created_at = models.DateTimeField()
    options = models.JSONField()
    reason = models.TextField(blank=True)
    seed = models.BigIntegerField()
    engine_version = models.CharField(max_length=40)
    digest = models.CharField(max_length=64, help_text="Of the inputs, options and engine version.")
    headline = models.JSONField(null=True)
    warnings = models.JSONField(default=list)
    # Compressed text: smaller than a JSON column, and PostgreSQL's would reorder the keys.
    packed_inputs = models.BinaryField()
    packed_result = models.BinaryField()

    class Meta:
        ordering = ["-created_at"]

    @cached_property
    def inputs(self) -> dict[str, Any]:
        return json.loads(zlib.decompress(self.packed_inputs))

    @cached_property
    def result(self) -> dict[str, Any]:
        return json.loads(zlib.decompress(self.packed_result))

    @property
    def season(self) -> Season:
        return self.analysis.season
