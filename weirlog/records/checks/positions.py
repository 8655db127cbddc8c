"""Longitudes with the wrong sign."""

from collections.abc import Iterator

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records
from weirlog.rules.longitudes import has_wrong_sign

_PLACED = [form.name for form in FORMS.values() if "longitude" in form.by_name]


def findings(season: Season) -> Iterator[Finding]:
    where = season.project.whereabouts()
    sites = season.project.sites.filter(retired=False).values_list("name", "longitude")
    if strays := [f"{name} ({east})" for name, east in sites if east and has_wrong_sign(east, where)]:
        message = f"Under Setup, a longitude seems to have the wrong sign: {', '.join(strays)}."
        yield Finding("longitude_sign", message, None, "", (), strays)
    for form in _PLACED:
        placed = live_records(season, form).filter(longitude__isnull=False)
        for record_id, date, longitude in select_rows(placed, ("id", "date", "longitude")):
            if has_wrong_sign(longitude, where):
                message = f"Longitude {longitude} is far from this project. Was {-longitude} meant?"
                yield Finding("longitude_sign", message, date, form, [record_id], longitude)
