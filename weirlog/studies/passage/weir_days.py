"""From weir days, their counts and their sampled fish to one line a day."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q, QuerySet, Sum

from weirlog.analysis.kind import Json
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.models import model_of
from weirlog.records.reading import rows_of
from weirlog.studies.passage.first_ascents import first_ascents

# Life stages that are handled at a weir but are no part of the run going up.
NOT_SPAWNERS = ("kelt", "smolt", "parr", "fry")
_KIND_OF_FATE = {"released": "passed_up", "sacrificed": "removed", "broodstock": "removed"}
_DAY_FIELDS = (
    *("id", "season", "site__name", "date", "status", "fish_tight", "outage_hours"),
    *("counts_include_sampled", "water_depth", "water_temperature"),
)


@dataclass
class Tally:
    """One weir day's fish of one species. `counted` and `estimated` are None until a line gives a number."""

    counted: int | None = None
    estimated: int | None = None
    left_blank: bool = False
    up_again: int = 0
    sampled: Counter[str] = field(default_factory=Counter)
    others: Counter[str] = field(default_factory=Counter)


def weir_days(seasons: Sequence[Season], species: str, options: Json) -> dict[int, dict[str, list[Json]]]:
    """By year and then by site, the days in order."""
    left_out = (*NOT_SPAWNERS, *(["jack"] if options["leave_out_jacks"] else []))
    tallies: defaultdict[str, Tally] = defaultdict(Tally)
    counts = _live("weir_count", seasons).filter(species=species)
    for line in rows_of(counts, ("weir_day", "maturity", "kind", "basis", "count")):
        tally, count = tallies[line["weir_day"]], line["count"]
        # A kelt goes down as a matter of course, so only its passing up is set aside.
        kind = "kelts" if (line["maturity"], line["kind"]) == ("kelt", "passed_down") else line["kind"]
        if line["maturity"] in left_out and kind != "kelts":
            continue
        if kind != "passed_up":
            tally.others[kind] += count or 0
        elif count is None:
            tally.left_blank = True
        elif line["basis"] == "counted":
            tally.counted = (tally.counted or 0) + count
        else:
            tally.estimated = (tally.estimated or 0) + count
    _add_sampled(tallies, seasons, species, left_out)

    year_of = {str(season.id): season.year for season in seasons}
    found: dict[int, dict[str, list[Json]]] = {}
    below: Counter[tuple[str, str]] = Counter()
    for day in rows_of(_live("weir_day", seasons).order_by("date", "site__name"), _DAY_FIELDS):
        tally, weir = tallies[day["id"]], (day["season"], day["site__name"])
        if options["net_of_downstream"]:
            # A fish that was subtracted on its way down counts again on its way back up.
            below[weir] += tally.others["passed_down"]
            returned = max(min(tally.up_again, below[weir]), 0)
            below[weir] -= returned
            tally.sampled["passed_up"] += returned
        line = _day_line(day, tally, net=options["net_of_downstream"])
        found.setdefault(year_of[day["season"]], {}).setdefault(day["site__name"], []).append(line)
    return found


def has_count(days: list[Json]) -> bool:
    """False where the weir days are there only for other species' counts, or for a sample of this one."""
    return any(day["tallied"] or (day["counted"] and day["status"] == "counted") for day in days)


def _add_sampled(
    tallies: defaultdict[str, Tally], seasons: Sequence[Season], species: str, left_out: tuple[str, ...]
) -> None:
    fish = _live("fish", seasons).filter(species=species, weir_day__isnull=False)
    fish = fish.exclude(maturity__in=left_out).order_by()
    marked = Q(recaptured=True, fate="released")
    for day_id, fate, count in fish.exclude(marked).values_list("weir_day", "fate").annotate(Sum("count")):
        tallies[str(day_id)].sampled[_KIND_OF_FATE.get(fate, fate)] += count
    recaptures = rows_of(fish.filter(marked), ("id", "season", "weir_day", "count"))
    with_some = {line["season"] for line in recaptures}
    new = set().union(*(first_ascents(season, species) for season in seasons if str(season.id) in with_some))
    for line in recaptures:
        if line["id"] in new:
            tallies[line["weir_day"]].sampled["passed_up"] += line["count"]
        else:
            # It fell back and came up again, so it has been counted once already.
            tallies[line["weir_day"]].up_again += line["count"]


def _live(form_name: str, seasons: Sequence[Season]) -> QuerySet[Any]:
    return model_of(FORMS[form_name]).objects.filter(season__in=seasons, voided__in=[False])


def _day_line(day: Json, tally: Tally, *, net: bool) -> Json:
    counted, others = tally.counted, tally.others
    sampled = tally.sampled.pop("passed_up", 0)
    if day["counts_include_sampled"]:
        # The tally stands, unless it has fewer fish than were in the crew's hands.
        counted = max(counted or 0, sampled) if sampled else counted
        for kind, fish in tally.sampled.items():
            others[kind] = max(others[kind], fish)
    else:
        counted = (counted or 0) + sampled if sampled else counted
        others.update(tally.sampled)

    status = day["status"]
    if status == "counted" and tally.left_blank and tally.counted is None:
        status = "not_counted"
    elif status == "counted" and (day["fish_tight"] is False or day["outage_hours"]):
        status = "partial"
    if status in ("counted", "partial"):
        counted = 0 if counted is None and tally.estimated is None else counted
    elif counted:
        status = "partial"
    else:
        counted = None
    if net and counted is not None:
        counted -= others["passed_down"]
    return {
        "date": day["date"],
        "status": status,
        "counted": counted,
        "tallied": tally.counted is not None or tally.estimated is not None,
        # A zero beside a day that was not counted is a blank that a spreadsheet filled in.
        "estimated": tally.estimated if tally.estimated or status == "counted" else None,
        "others": dict(sorted((kind, fish) for kind, fish in others.items() if fish)),
        "water_depth": day["water_depth"],
        "water_temperature": day["water_temperature"],
    }
