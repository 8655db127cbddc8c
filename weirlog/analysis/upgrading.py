"""Bring stored results up to this release."""

from estimation.version import __version__
from weirlog.analysis.models import Analysis
from weirlog.projects.models import Season
from weirlog.records.services import request_refresh


def refresh_after_upgrade() -> None:
    """An earlier release's number must not stand until the next fish comes. Final runs stay as they are."""
    stale = Analysis.objects.filter(latest_run__isnull=False, problem="").exclude(
        latest_run__engine_version=__version__
    )
    for season in Season.objects.filter(id__in=stale.values("season")).select_related("project"):
        request_refresh(season, delay=0)
