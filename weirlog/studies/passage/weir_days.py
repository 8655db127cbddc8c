"""Read weir days, their counts and their sampled fish, for the rules to add up."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Max, Q, QuerySet, Sum

from weirlog.analysis.kind import Json
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS
from weirlog.records.handlings import handlings_of
from weirlog.records.models import model_of
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import GIVEN_ITS_TAG, HANDLED_BEFORE
from weirlog.rules import ascents, passage

_WATER = ("water_depth", "water_temperature")


def weir_days(seasons: Sequence[Season], species: str, options: Json) -> dict[int, dict[str, list[Json]]]:
    """By year and then by site, the days in order."""
    sheets = rows_of(
        _live("weir_day", seasons).order_by("date", "site__name"),
        ("id", "season", "site", "site__name", *passage.SHEET_FIELDS, *_WATER),
    )
    counts = _live("weir_count", seasons).filter(species=species)
    days = passage.weir_days(
        sheets,
        rows_of(counts, ("weir_day", "maturity", "kind", "basis", "count")),
        _sampled(seasons, species),
        leave_out_jacks=options["leave_out_jacks"],
        net_of_downstream=options["net_of_downstream"],
    )
    year_of = {str(season.id): season.year for season in seasons}
    found: dict[int, dict[str, list[Json]]] = {}
    for sheet, day in zip(sheets, days, strict=True):
        line = vars(day) | {name: sheet[name] for name in _WATER}
        found.setdefault(year_of[sheet["season"]], {}).setdefault(sheet["site__name"], []).append(line)
    return found


def has_count(days: list[Json]) -> bool:
    """False where the weir days are there only for other species' counts, or for a sample of this one."""
    return any(day["tallied"] or (day["counted"] and day["status"] == "counted") for day in days)


def _sampled(seasons: Sequence[Season], species: str) -> list[Json]:
    fish = _live("fish", seasons).filter(species=species, weir_day__isnull=False).order_by()
    new = fish.exclude(HANDLED_BEFORE).values_list("weir_day", "maturity", "fate").annotate(Sum("count"))
    known = rows_of(fish.filter(HANDLED_BEFORE), ("id", "season", "weir_day", "maturity", "fate", "count"))
    with_some = {line["season"] for line in known}
    first = set().union(*(_first_ascents(each, species) for each in seasons if str(each.id) in with_some))
    return [
        *({"weir_day": str(day), "maturity": stage, "fate": fate, "count": n} for day, stage, fate, n in new),
        *(line | {"again": line["id"] not in first} for line in known),
    ]


def _first_ascents(season: Season, species: str) -> set[str]:
    fish = live_records(season, "fish").filter(species=species).order_by()
    marked = GIVEN_ITS_TAG | (Q(mark_given__isnull=False) & ~HANDLED_BEFORE)
    # One line stands for all that were given one mark at one place.
    marking = fish.filter(marked | Q(capture_event__stage="marking"), trap_check=None)
    places = marking.values_list("weir_day__site", "capture_event__stage", "mark_given").annotate(Max("tag"))
    marks = ascents.marks_by_place(
        {"weir": weir and str(weir), "stage": stage, "mark_given": mark, "tag": tag}
        for weir, stage, mark, tag in places
    )
    weirs = select_rows(live_records(season, "weir_day").order_by().distinct(), ["site"])
    if all(ascents.marks_alone(weir, marks) for (weir,) in weirs):
        return set()
    telling = Q(tag__isnull=False) | Q(second_tag__isnull=False) | Q(new_tag__isnull=False) | HANDLED_BEFORE
    return ascents.first_ascents(handlings_of(fish.filter(telling)), marks)


def _live(form_name: str, seasons: Sequence[Season]) -> QuerySet[Any]:
    return model_of(FORMS[form_name]).objects.filter(season__in=seasons, voided__in=[False])
