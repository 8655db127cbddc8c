"""Read a season's captures, and join them into each fish's history."""

from dataclasses import dataclass
from typing import Any

from estimation.experiment.table import LOST_TAG
from estimation.results import Caution
from weirlog.analysis.kind import Json
from weirlog.analysis.kinds import kinds
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of
from weirlog.studies.open_population.linking import TaggedFish, link_captures
from weirlog.studies.open_population.occasions import Occasion, occasions_of

_EVENT_FIELDS = ("id", "date", "end_date", "time", "occasion", "site__name", "gear")
_FISH_FIELDS = (
    *("capture_event", "date", "count", "recaptured", "tag", "tag_colour", "tag_lost", "new_tag"),
    *("new_tag_colour", "mark_given", "marks_seen", "sex", "length", "fate"),
)


@dataclass(frozen=True)
class SeasonHistories:
    occasions: list[Occasion]
    fish: list[TaggedFish]
    warnings: list[Caution]


def season_histories(season: Season, species: str | None = None) -> SeasonHistories:
    """Every fish's capture history, over the occasions that the season's analysis uses."""
    species = species or season.species
    analysis = season.analyses.filter(kind="open_population", species=species).first()
    options = kinds()["open_population"].options(season, analysis.options if analysis else {})
    return histories_from(gather(season, species, options), options)


def histories_from(inputs: Json, options: Json) -> SeasonHistories:
    occasions = occasions_of(inputs["events"], grouping=options["grouping"], pool=options["pool"])
    index = {event: i for i, occasion in enumerate(occasions) for event in occasion.events}
    times = {event["id"]: event["time"] or "" for event in inputs["events"]}

    def when(row: Json) -> tuple[Any, ...]:
        # Tablets sync in any order, so within a visit tagging goes first, then retagging, and death last.
        event, is_removed = row["capture_event"], row["fate"] != "released"
        return (
            index[event],
            row["date"],
            times[event],
            is_removed,
            bool(row["recaptured"]),
            not row["new_tag"],
        )

    captures = [
        {**row, **_lost_tag(row), "occasion": index[row["capture_event"]], "order": order}
        for order, row in enumerate(sorted(inputs["fish"], key=when))
    ]
    return SeasonHistories(occasions, *link_captures(captures, len(occasions)))


def _lost_tag(row: Json) -> Json:
    """A "TL" in the tag field is no number that fish could share."""
    return {"tag": None, "tag_lost": True} if (row["tag"] or "").upper() in LOST_TAG else {}


def gather(season: Season, species: str, options: Json) -> Json:
    events = live_records(season, "capture_event").filter(opportunistic=False)
    fish = live_records(season, "fish").filter(species=species, capture_event__opportunistic=False)
    gears = season.project.code_labels("gear")
    return {
        "events": [{**e, "gear": gears.get(e["gear"], e["gear"])} for e in rows_of(events, _EVENT_FIELDS)],
        "fish": rows_of(fish, _FISH_FIELDS),
    }
