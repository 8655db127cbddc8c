"""A season's daily counts, with those of earlier years and the goal."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet, Sum

from estimation.results import Caution
from weirlog.analysis.kind import Json, NotReady
from weirlog.projects.models import Season
from weirlog.records.reading import live_records
from weirlog.records.selections import fish_by_maturity, of_stages, removed_upstream
from weirlog.rules.stages import Stage, run_stages, stage_cautions
from weirlog.studies.passage.weir_days import has_count, weir_days

# With no closing date set, a weir that has been silent this long is taken to be out.
_SILENT_DAYS = 30


def species_in(season: Season) -> Iterable[str]:
    """The study species, and any other that has passed the weir."""
    if not live_records(season, "weir_day").exists():
        return [season.species] if season.kind == Season.Kind.WEIR else []
    counts = live_records(season, "weir_count").filter(kind="passed_up", count__gt=0)
    sampled = live_records(season, "fish").filter(weir_day__isnull=False, fate="released")
    return {
        season.species,
        *(
            name
            for lines in (counts, sampled)
            for name in lines.order_by().values_list("species", flat=True).distinct()
        ),
    }


def gather(season: Season, species: str, options: Json) -> Json:
    before = season.project.seasons.filter(year__lt=season.year)[: options["years_compared"]]
    by_year = weir_days([season, *before], species, options)
    sites = by_year.pop(season.year, {})
    if not sites:
        raise NotReady("There are no weir days yet. Enter today's on the tablet, or import a file of counts.")
    site = options["site"] or max(sites, key=lambda name: _fish(sites[name]))
    days = sites.get(site, [])
    if all(day["counted"] is None and day["estimated"] is None for day in days):
        raise NotReady(f"No day at {site} has been counted yet. Enter a count, or choose another weir.")
    under_way = _is_under_way(season, days[-1]["date"], options["stage"])
    earlier = {year: _same_weir(its_sites, site, len(sites)) for year, its_sites in sorted(by_year.items())}
    taken = of_stages(
        removed_upstream(season, species), run_stages(leave_out_jacks=options["leave_out_jacks"])
    )
    counts, sampled = (
        live_records(season, form).filter(species=species, weir_day__site__name=site)
        for form in ("weir_count", "fish")
    )
    jacks_in_counts = _jacks_in_counts(counts, sampled) if options["leave_out_jacks"] else []
    maturities = [line for each in (counts, sampled) for line in fish_by_maturity(each)]
    return {
        "species": season.project.code_labels("species").get(species, species),
        "site": site,
        "other_sites": [
            name for name in sites if name != site and not options["site"] and _fish(sites[name])
        ],
        "days": days,
        "earlier": [
            {
                "year": year,
                "days": [
                    {name: day[name] for name in ("date", "status", "counted", "estimated")} for day in lines
                ],
            }
            for year, lines in earlier.items()
            if _fish(lines) and has_count(lines)
        ],
        "cautions": [*stage_cautions(counted=maturities), *jacks_in_counts],
        "season_dates": [season.start_date, season.end_date],
        "under_way": under_way,
        # Early in a run, a weir that is watched may well have seen none yet.
        "was_counted": has_count(days) or (under_way and any(day["status"] == "counted" for day in days)),
        "last_day_is_open": under_way and days[-1]["date"] == season.today().isoformat(),
        "goal": season.goals.filter(species=species).values_list("lower", "upper").first(),
        "removed_above": taken.aggregate(fish=Sum("count"))["fish"] or 0,
        "is_abundance": season.kind != Season.Kind.SMOLT_TRAP,
    }


def _jacks_in_counts(counts: QuerySet[Any], sampled: QuerySet[Any]) -> list[Caution]:
    """A sample shows that a count holds jacks, but not how many."""
    told_apart = of_stages(counts, [Stage.JACK]).order_by().values("weir_day")
    jacks = of_stages(sampled, [Stage.JACK]).filter(weir_day__counts_include_sampled=True, fate="released")
    if not (fish := jacks.exclude(weir_day__in=told_apart).aggregate(fish=Sum("count"))["fish"]):
        return []
    message = (
        f"Jacks are still in the total: {fish:,} were sampled on days whose counts include them and have no "
        "line for jacks. Move those days' jacks to a count of their own."
    )
    return [Caution("jacks_in_counts", message)]


def _fish(days: list[Json]) -> int:
    return sum((day["counted"] or 0) + (day["estimated"] or 0) for day in days)


def _same_weir(sites: dict[str, list[Json]], site: str, sites_now: int) -> list[Json]:
    """Where each year has just one weir, it is the same one, whatever an old file called it."""
    return next(iter(sites.values())) if len(sites) == sites_now == 1 else sites.get(site, [])


def _is_under_way(season: Season, last_recorded: str, stage: str) -> bool:
    if stage != "auto":
        return stage == "under_way"
    last = datetime.date.fromisoformat(last_recorded)
    closing = season.end_date or last + datetime.timedelta(days=_SILENT_DAYS)
    # A weir that runs on past its planned closing date is still running.
    return not season.locked and season.today() <= max(closing, last + datetime.timedelta(days=1))
