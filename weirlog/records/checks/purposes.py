"""Capture events whose fish are in no estimate, for want of a purpose."""

from collections.abc import Iterator

from weirlog.projects.models import Season
from weirlog.records.checks.finding import Finding, on
from weirlog.records.purposes import fish_without_purpose


def findings(season: Season) -> Iterator[Finding]:
    sheets = fish_without_purpose(season).order_by("date").values_list("capture_event", "date").distinct()
    for sheet_id, date in sheets:
        message = f"A capture event of {on(date)} has no purpose, so its fish are left out of the estimate."
        yield Finding("no_purpose", message, str(date), "capture_event", [str(sheet_id)])
