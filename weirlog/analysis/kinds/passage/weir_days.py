"""From weir days, their counts and their sampled fish to one line a day."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet, Sum

from weirlog.analysis.kind import Json
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.models import model_of
from weirlog.records.reading import rows_of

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
    sampled: Counter[str] = field(default_factory=Counter)
    others: Counter[str] = field(default_factory=Counter)


def weir_days(seasons: Sequence[Season], species: str, options: Json) -> dict[int, dict[str, list[Json]]]:
    """By year and then by site, the days in order. Three queries, however many seasons there are."""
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
    sampled = _live("fish", seasons).filter(species=species, weir_day__isnull=False)
    grouped = sampled.values_list("weir_day", "maturity", "fate", "recaptured").annotate(fish=Sum("count"))
    for day_id, maturity, fate, recaptured, fish in grouped.order_by():
        # A fish that fell back and came up again has been counted once already.
        if maturity not in left_out and not (recaptured and fate == "released"):
            tallies[str(day_id)].sampled[_KIND_OF_FATE.get(fate, fate)] += fish

    year_of = {str(season.id): season.year for season in seasons}
    found: dict[int, dict[str, list[Json]]] = {}
    for day in rows_of(_live("weir_day", seasons).order_by("date", "site__name"), _DAY_FIELDS):
        line = _day_line(day, tallies[day["id"]], net=options["net_of_downstream"])
        found.setdefault(year_of[day["season"]], {}).setdefault(day["site__name"], []).append(line)
    return found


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
        # A zero beside a day that was not counted is a blank that a spreadsheet filled in.
        "estimated": tally.estimated if tally.estimated or status == "counted" else None,
        "others": dict(sorted((kind, fish) for kind, fish in others.items() if fish)),
        "water_depth": day["water_depth"],
        "water_temperature": day["water_temperature"],
    }
