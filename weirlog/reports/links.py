"""Addresses of the records behind a number."""

from urllib.parse import urlencode

from weirlog.analysis.models import Run
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS


def records_url(season: Season, form_name: str, **filters: object) -> str:
    """A record table. The filters are those of `weirlog.records.filters`."""
    query = urlencode(
        {name: str(v).lower() if isinstance(v, bool) else v for name, v in filters.items() if v is not None}
    )
    return f"{season.get_absolute_url()}records/{FORMS[form_name].slug}/{'?' if query else ''}{query}"


def species_url(run: Run, form_name: str, **filters: object) -> str:
    """A record table, for the season and species of a run."""
    return records_url(run.season, form_name, species=run.analysis.species, **filters)


def record_url(season: Season, form_name: str, record_id: object) -> str:
    return f"{records_url(season, form_name)}{record_id}/"
