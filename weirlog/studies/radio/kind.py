"""Radio-tagged fish: each one's track and proposed fate, and the fates by tagging period."""

import datetime
from typing import Any

import numpy as np
from django import forms

from estimation import Deployment, Detection, radio_tracks
from estimation.radio_tracks import RadioTracks
from weirlog.analysis.kind import Headline, Json, Kind, NotReady, OptionsForm, Outcome
from weirlog.analysis.option_fields import ListField
from weirlog.jobs.progress import Progress
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of

# A site that is ticked twice takes the later zone.
ZONES = {"tagging_site": "Tagging sites", "outside": "Sites outside the study area", "fishery": "Fisheries"}


class Options(OptionsForm):
    period_ends = ListField(
        forms.DateField(),
        label="Tagging periods end on",
        help_text="As in 2003-09-09, 2003-09-22. If blank, those of the mark-recapture analysis.",
    )
    early_death_days = forms.IntegerField(
        label="Days in which a death is before spawning", initial=7, min_value=0, max_value=366
    )

    def __init__(self, *args: Any, season: Season, **kwargs: Any) -> None:
        super().__init__(*args, season=season, **kwargs)
        sites = [(str(site.id), site.name) for site in season.project.sites.all()]
        for zone, label in ZONES.items():
            self.fields[zone] = forms.MultipleChoiceField(
                label=label, choices=sites, initial=[], required=False, widget=forms.CheckboxSelectMultiple
            )


def _tag_name(row: Json) -> str:
    return "-".join(filter(None, (row["frequency"], row["code"])))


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


def tracks_of(inputs: Json, options: Json) -> tuple[list[Json], RadioTracks]:
    """The species' radio tags, and their tracks in the same order."""
    date = datetime.date.fromisoformat

    def follow(tags: list[Json], detections: list[Detection]) -> RadioTracks:
        return radio_tracks(
            [
                Deployment(
                    _tag_name(t), date(t["date"]), t["recovered_on"] and date(t["recovered_on"]), t["fate"]
                )
                for t in tags
            ],
            detections,
            zones=inputs["zones"],
            period_ends=map(date, inputs["period_ends"]),
            early_death_days=options["early_death_days"],
        )

    heard = [
        Detection(_tag_name(row), date(row["date"]), _location(row), row["signal"] == "mortality")
        for row in inputs["detections"]
    ]
    own = [tag for tag in inputs["tags"] if tag["species"] == inputs["species"]]
    in_other_species = {
        detection
        for tag, track in zip(inputs["tags"], follow(inputs["tags"], heard).tracks, strict=True)
        if tag["species"] != inputs["species"]
        for detection in track.detections
    }
    return own, follow(own, [detection for detection in heard if detection not in in_other_species])


def _location(row: Json) -> str:
    has_position = row["latitude"] is not None and row["longitude"] is not None
    return row["site__name"] or (f"{row['latitude']:.4f}, {row['longitude']:.4f}" if has_position else "")


def _compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    tags, found = tracks_of(inputs, options)
    stayed = sum(track.fate == "stayed" for track in found.tracks)
    unconfirmed = sum(tag["fate"] is None for tag in tags)
    state = f"Fates still to confirm: {unconfirmed}." if unconfirmed else "Every fate is confirmed."
    return Outcome(
        result={
            "fish": [
                {**tag, **vars(track), "fate": track.fate}
                for tag, track in zip(tags, found.tracks, strict=True)
            ],
            "periods": found.periods,
            "unassigned": found.unassigned,
            "fate_labels": inputs["fate_labels"],
        },
        headline=Headline(
            label="Radio-tagged fish that stayed", estimate=stayed, note=f"Of {len(tags)}. {state}"
        ),
        warnings=found.warnings,
    )


KIND = Kind(
    name="radio",
    label="Radio tags",
    description="Where each radio-tagged fish went, and what became of it.",
    species_in=lambda season: sorted(
        set(live_records(season, "radio_tag").values_list("species", flat=True))
    ),
    gather=gather,
    compute=_compute,
    options_form=Options,
)
