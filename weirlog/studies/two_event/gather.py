"""From a season's records to the tables of its two-event experiment."""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet, Sum

from weirlog.analysis.kind import Json, NotReady
from weirlog.analysis.removals import removed_upstream
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import live_records, rows_of
from weirlog.studies.two_event.weir_recoveries import RecoveryWeirs

_AS_RECORDED = (
    *("count", "date", "tag", "tag_colour", "new_tag", "new_tag_colour", "tag_lost", "recaptured", "sex"),
    *("length", "length_min", "length_max", "length_type", "age", "fate", "opercula_intact"),
)
_TO_INTERPRET = ("mark_given", "marks_seen", "maturity")
_NO_IS_AN_ANSWER = ("recaptured", "opercula_intact")


def species_in(season: Season) -> Iterable[str]:
    """The study species, and any other whose marks have been recaptured."""
    recoveries = live_records(season, "capture_event").filter(stage="recovery").order_by()
    if not recoveries.exists():
        return [season.species] if season.kind == Season.Kind.TWO_EVENT else []
    recaptures = live_records(season, "fish").filter(capture_event__in=recoveries, recaptured=True)
    return {season.species, *recaptures.order_by().values_list("species", flat=True).distinct()}


def gather(season: Season, species: str, options: Json) -> Json:
    fish = live_records(season, "fish").filter(species=species)
    marking = fish.filter(capture_event__stage="marking")
    source = options["first_event"]
    if source == "auto":
        source = "weir" if not marking.exists() else "both" if season.tags_at_weir else "marking"
    weirs = RecoveryWeirs(season, species, options["recovery_weir"])
    at_weir = fish.filter(weir_day__isnull=False).exclude(weir_day__in=weirs.days)
    recovered = fish.filter(capture_event__stage="recovery")
    sources = [
        (1, "weir_day", at_weir if source != "marking" else fish.none()),
        (1, "capture_event", marking if source != "weir" else fish.none()),
        (2, "weir_day", weirs.inspected),
        (2, "capture_event", recovered),
    ]
    tallied = weirs.passed_unsampled()
    table = _fish_table(season, sources, tallied if options["tallies_inspected"] else [])
    # A weir's age and length samples are no marking event, unless something says that they were marked.
    only_sampled = options["first_event"] == "auto" and source == "weir" and not season.tags_at_weir
    has_marks = any(any(table.get(name, ())) for name in ("tag", "mark", "recaptured", "tag_lost"))
    if 1 not in table["event"] or (only_sampled and not has_marks):
        raise NotReady(
            "No fish have been marked yet. Enter them at the weir, or on a capture event for marking."
        )
    if 2 not in table["event"]:
        raise NotReady(
            f"No fish have been inspected yet; event 1 has {sum(table['count']):,}. Enter them on a capture "
            "event whose purpose is recapture, or choose a weir for event 2 in the settings."
        )
    without_stage = fish.filter(capture_event__isnull=False, capture_event__stage__isnull=True)
    summaries = live_records(season, "season_summary").filter(species=species, quantity="age_sex")
    ranges = live_records(season, "capture_event").filter(stage__isnull=False, end_date__isnull=False)
    return {
        "fish": table,
        "without_stage": without_stage.filter(fate="released").aggregate(fish=Sum("count"))["fish"] or 0,
        "removals": [
            *rows_of(removed_upstream(season, species), ("fate", "count", "length", "maturity")),
            *weirs.removals(),
        ],
        "radio_tags": rows_of(live_records(season, "radio_tag").filter(species=species), ("date", "fate")),
        "fate_labels": season.project.code_labels("radio_fate"),
        "age_summaries": rows_of(summaries.filter(stage__isnull=False), ("stage", "sex", "age", "value")),
        "date_ranges": {
            f"{stage} {start}": end
            for stage, start, end in select_rows(ranges, ("stage", "date", "end_date"))
            if start != end
        },
        "goal": {"precision": season.precision_goal, "confidence": season.precision_confidence},
        "marked_at_weir": source != "marking" and at_weir.exists(),
        "recovery_weir": {
            "tallied": sum(line["count"] for line in tallied),
            "may_overlap": recovered.exists() and not weirs.inspected.exclude(mark_given=None).exists(),
        }
        if options["recovery_weir"]
        else None,
    }


def _fish_table(
    season: Season, sources: list[tuple[int, str, QuerySet[Any]]], unmarked: list[Json]
) -> dict[str, list[Any]]:
    """The columns that `estimation.two_event` takes, without those that are blank throughout."""
    table: dict[str, list[Any]] = {
        name: [] for name in ("event", *_AS_RECORDED, *_TO_INTERPRET, "location", "opportunistic")
    }
    for event, sheet, fish in sources:
        names = {name: name for name in (*_AS_RECORDED, *_TO_INTERPRET)} | {
            "location": f"{sheet}__site__name"
        }
        if sheet == "capture_event":
            names["opportunistic"] = "capture_event__opportunistic"
        rows = list(select_rows(fish, list(names.values())))
        columns = dict(zip(names, zip(*rows, strict=True), strict=False)) | {"event": [event] * len(rows)}
        for name, column in table.items():
            column.extend(columns.get(name, [False] * len(rows)))
    for line in unmarked:
        for name, column in table.items():
            column.append({**line, "event": 2, "recaptured": False}.get(name))

    table["mark"], table["repeat"] = _marks(table)
    table["jack"] = [maturity == "jack" for maturity in table["maturity"]]
    kinds = zip(table["length"], table["length_type"], strict=True)
    table["length_type"] = [None if length is None else kind or season.length_type for length, kind in kinds]
    return {
        name: column
        for name, column in table.items()
        if name == "event"
        or (name not in _TO_INTERPRET and any(column))
        or (name in _NO_IS_AN_ANSWER and False in column)
    }


def _marks(table: dict[str, list[Any]]) -> tuple[list[str | None], list[bool]]:
    """Each fish's event-1 mark, and whether it had been handled before in the event where it stands."""
    given: dict[int, set[str]] = {1: set(), 2: set()}
    for event, mark in zip(table["event"], table["mark_given"], strict=True):
        if mark:
            given[event].add(mark)
    second_only = given[2] - given[1]
    marks, repeats = [], []
    columns = (table[name] for name in ("event", "mark_given", "marks_seen", "recaptured"))
    for event, mark, seen, recaptured in zip(*columns, strict=True):
        if event == 1:
            marks.append(mark)
            repeats.append(bool(recaptured or (seen and not mark and given[1].intersection(seen))))
        else:
            # Where event 1's marks were not written down, a mark counts only on a fish called a recapture.
            ours = [m for m in seen or () if m in given[1] or (recaptured and m not in second_only)]
            marks.append(min(ours, key=lambda m: m not in given[1], default=None))
            repeats.append(bool(seen and second_only.intersection(seen)))
    return marks, repeats
