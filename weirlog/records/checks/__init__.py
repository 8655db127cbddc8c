"""Data checks. They run over a whole season after each change, and never block a record."""

from weirlog.projects.models import Season


def run_checks(season: Season) -> None:
    """Bring the season's flags into line with its records."""
