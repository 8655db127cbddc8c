"""Read a season's radio tags and detections."""

from weirlog.analysis.kind import Json, NotReady
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of
from weirlog.studies.radio.options import ZONES


def gather(season: Season, species: str, options: Json) -> Json:
    """Tags of every species are read, since a transmitter can pass from one to another."""
    tag_fields = ("id", "version", "date", "frequency", "code", "species", "recovered_on", "fate", "comment")
    tags = rows_of(
        live_records(season, "radio_tag"), (*tag_fields, "fish__sex", "fish__length", "fish__mark_given")
    )
    if not any(tag["species"] == species for tag in tags):
        raise NotReady("Enter a radio tag for each fish that carries one.")
    heard = ("date", "time", "frequency", "code", "site__name", "latitude", "longitude", "signal")
    sites = {str(site.id): site.name for site in season.project.sites.all()}
    return {
        "species": species,
        "tags": tags,
        "detections": sorted(
            rows_of(live_records(season, "detection"), heard), key=lambda row: row["time"] or ""
        ),
        "zones": {sites[site]: zone for zone in ZONES for site in options[zone] if site in sites},
        "period_ends": options["period_ends"] or _periods_of_correction(season, species),
        "fate_labels": season.project.code_labels("radio_fate"),
    }


def _periods_of_correction(season: Season, species: str) -> list[str]:
    correction = season.analyses.filter(kind="two_event", species=species).first()
    return list(correction.options.get("radio_period_ends", [])) if correction else []
