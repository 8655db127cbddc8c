"""Follow each radio tag, and count the fates."""

import datetime

import numpy as np

from estimation import Deployment, Detection, radio_tracks
from estimation.radio_tracks import RadioTracks
from weirlog.analysis.kind import Headline, Json, Outcome
from weirlog.analysis.stored import fields_of
from weirlog.jobs.progress import Progress
from weirlog.rules.radio import key_of, radio_names
from weirlog.studies.radio.result import RadioFish, RadioResult


def tracks_of(inputs: Json, options: Json) -> tuple[list[Json], RadioTracks]:
    """The species' radio tags, and their tracks in the same order."""
    date = datetime.date.fromisoformat
    names = radio_names([*inputs["tags"], *inputs["detections"]])

    def deployment(tag: Json) -> Deployment:
        recovered = tag["recovered_on"] and date(tag["recovered_on"])
        return Deployment(names[key_of(tag)], date(tag["date"]), recovered, tag["fate"])

    def follow(tags: list[Json], detections: list[Detection]) -> RadioTracks:
        return radio_tracks(
            [deployment(tag) for tag in tags],
            detections,
            zones=inputs["zones"],
            period_ends=map(date, inputs["period_ends"]),
            early_death_days=options["early_death_days"],
        )

    heard = [
        Detection(names[key_of(row)], date(row["date"]), _location(row), row["signal"] == "mortality")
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


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    tags, found = tracks_of(inputs, options)
    stayed = sum(track.fate == "stayed" for track in found.tracks)
    unconfirmed = sum(tag["fate"] is None for tag in tags)
    state = f"Fates still to confirm: {unconfirmed}." if unconfirmed else "Every fate is confirmed."
    fish = [
        RadioFish(**fields_of(tag, "fate"), **fields_of(track), fate=track.fate)
        for tag, track in zip(tags, found.tracks, strict=True)
    ]
    result = RadioResult(
        fish=fish, periods=found.periods, unassigned=found.unassigned, fate_labels=inputs["fate_labels"]
    )
    headline = Headline(
        label="Radio-tagged fish that stayed", estimate=stayed, note=f"Of {len(tags)}. {state}"
    )
    return Outcome.of(result, headline, found.warnings)
