"""Read a season's captures, and join them into each fish's history."""

from dataclasses import dataclass
from typing import Any

from estimation.results import Caution
from weirlog.analysis.kind import Json, given_cautions
from weirlog.analysis.kinds import kinds
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import undated_cautions
from weirlog.rules.linking import handling_order
from weirlog.rules.populations import population_of
from weirlog.studies.open_population.linking import TaggedFish, link_captures
from weirlog.studies.open_population.occasions import Occasion, occasions_of

_EVENT_FIELDS = ("id", "date", "end_date", "time", "occasion", "site__name", "gear")
_FISH_FIELDS = (
    *("capture_event", "date", "count", "recaptured", "tag", "tag_colour", "tag_lost", "new_tag"),
    *("new_tag_colour", "mark_given", "marks_seen", "sex", "length", "fate", "maturity", "repeat"),
    "second_tag",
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
    fish, cautions = link_captures(captures_in_order(inputs, occasions), len(occasions))
    return SeasonHistories(occasions, fish, [*cautions, *given_cautions(inputs)])


def captures_in_order(inputs: Json, occasions: list[Occasion]) -> list[Json]:
    """The fish lines as they happened, each with its `order` and the index of its `occasion`."""
    index = {event: i for i, occasion in enumerate(occasions) for event in occasion.events}
    times = {event["id"]: event["time"] or "" for event in inputs["events"]}

    def when(row: Json) -> tuple[Any, ...]:
        event = row["capture_event"]
        return index[event], row["date"], times[event], handling_order(row)

    return [
        {**row, "occasion": index[row["capture_event"]], "order": order}
        for order, row in enumerate(sorted(inputs["fish"], key=when))
    ]


def gather(season: Season, species: str, options: Json) -> Json:
    events = live_records(season, "capture_event").filter(opportunistic=False, date__isnull=False)
    fish = live_records(season, "fish").filter(species=species, capture_event__opportunistic=False)
    gears = season.project.code_labels("gear")
    lines, cautions = population_of(rows_of(fish.exclude(date=None), _FISH_FIELDS), options["stages"])
    return {
        "events": [{**e, "gear": gears.get(e["gear"], e["gear"])} for e in rows_of(events, _EVENT_FIELDS)],
        "fish": lines,
        "cautions": [*cautions, *undated_cautions(fish, "the estimate")],
    }
