"""From a season's records to the tables of its two-event experiment."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Count, QuerySet, Sum

from weirlog.analysis.kind import Json, NotReady
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.purposes import purpose_wanted
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import of_stages, removed_upstream, undated_cautions
from weirlog.rules.two_events import AS_RECORDED, TO_INTERPRET, experiment_of
from weirlog.studies.two_event.weir_recoveries import RecoveryWeirs


def species_in(season: Season) -> Iterable[str]:
    """The study species, and any other whose marks have been recaptured."""
    recoveries = live_records(season, "capture_event").filter(stage="recovery").order_by()
    if not recoveries.exists():
        is_awaited = season.kind == Season.Kind.TWO_EVENT or purpose_wanted(season, season.species)
        return [season.species] if is_awaited else []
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
    lines = [line for source_of_fish in sources for line in _lines(*source_of_fish)]
    if options["tallies_inspected"]:
        lines += [line | {"event": 2, "recaptured": False} for line in tallied]
    experiment = experiment_of(lines, chosen_stages=options["stages"], length_type=season.length_type)
    table, stages = experiment.fish, experiment.counted_stages
    # A weir's age and length samples are no marking event, unless something says that they were marked.
    only_sampled = options["first_event"] == "auto" and source == "weir" and not season.tags_at_weir
    has_marks = any(any(table.get(name, ())) for name in ("tag", "mark", "recaptured", "tag_lost"))
    if not {1, 2} <= set(table["event"]) and (wanted := purpose_wanted(season, species)):
        raise NotReady(wanted)
    if 1 not in table["event"] or (only_sampled and not has_marks):
        raise NotReady(
            "No fish have been marked yet. Enter them at the weir, or on a capture event for marking."
        )
    if 2 not in table["event"]:
        raise NotReady(
            f"No fish have been inspected yet; event 1 has {sum(table['count']):,}. Enter them on a capture "
            "event whose purpose is recapture, or choose a weir for event 2 in the settings."
            + "".join(f" {caution.message}" for caution in experiment.cautions)
        )
    without_stage = fish.filter(capture_event__isnull=False, capture_event__stage__isnull=True)
    summaries = live_records(season, "season_summary").filter(species=species, quantity="age_sex")
    ranges = live_records(season, "capture_event").filter(stage__isnull=False, end_date__isnull=False)
    return {
        "fish": table,
        "cautions": [
            *experiment.cautions,
            *undated_cautions(marking | recovered, "the tables and charts by day, but not of the estimate"),
        ],
        "without_stage": of_stages(without_stage, stages)
        .filter(fate="released")
        .aggregate(fish=Sum("count"))["fish"]
        or 0,
        "removals": [
            *rows_of(
                of_stages(removed_upstream(season, species), stages), ("fate", "count", "length", "maturity")
            ),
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
        "unmarked_get_mark": season.unmarked_get_mark,
        "marked_at_weir": source != "marking" and at_weir.exists(),
        "recovery_weir": {
            "tallied": sum(line["count"] for line in tallied),
            "may_overlap": recovered.exists() and not weirs.inspected.exclude(mark_given=None).exists(),
        }
        if options["recovery_weir"]
        else None,
    }


def _lines(event: int, sheet: str, fish: QuerySet[Any]) -> Iterator[Json]:
    names = {name: name for name in (*AS_RECORDED, *TO_INTERPRET)} | {"location": f"{sheet}__site__name"}
    if sheet == "capture_event":
        names["opportunistic"] = "capture_event__opportunistic"
    # Most fields are blank all season, and at 100,000 fish it pays not to read them.
    filled = fish.aggregate(**{f"n_{name}": Count(path) for name, path in names.items()})
    names = {name: path for name, path in names.items() if filled[f"n_{name}"]}
    for row in select_rows(fish, list(names.values())) if names else ():
        yield dict(zip(names, row, strict=True), event=event)
