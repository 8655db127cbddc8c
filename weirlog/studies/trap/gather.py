"""A season's trap checks and releases, added up by check."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from weirlog.analysis.kind import Json, NotReady
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import of_stages
from weirlog.rules.passage import with_samples
from weirlog.rules.stages import YOUNG
from weirlog.rules.two_events import ADIPOSE_CLIP
from weirlog.studies.trap.options import READINGS

_CHECK_FIELDS = ("id", "site__name", "date", "time", "start_date", "state", "turbidity_class", *READINGS)
_RELEASE_FIELDS = ("id", "date", "time", "distance", "mark", "released", "turbidity_class")


def species_in(season: Season) -> Iterable[str]:
    """The study species of a trap season, and any species that has been released above a trap."""
    released = live_records(season, "efficiency_release").order_by().values_list("species", flat=True)
    return {*released.distinct(), *([season.species] if season.kind == Season.Kind.SMOLT_TRAP else [])}


def gather(season: Season, species: str, options: Json) -> Json:
    every_check = rows_of(live_records(season, "trap_check"), _CHECK_FIELDS)
    for check in every_check:
        check["site"] = check.pop("site__name")
    checks = {c.pop("id"): c for c in every_check if options["site"] in ("", c["site"])}
    if not checks:
        at = f" at {options['site']}" if options["site"] else ""
        raise NotReady(
            f"Enter trap checks{at} with their catch, and efficiency releases, to estimate the run."
        )
    other_traps = {check["site"] for check in every_check} - {check["site"] for check in checks.values()}
    released = live_records(season, "efficiency_release").filter(species=species, released__gt=0)
    releases = rows_of(released.exclude(site__name__in=other_traps), _RELEASE_FIELDS)
    numbers = {release.pop("id"): number for number, release in enumerate(releases)}
    with_total = select_rows(
        released.filter(recaptured__isnull=False), ("id", "recaptured", "recapture_date")
    )
    totals = [[numbers[release], *total] for release, *total in with_total if release in numbers]

    for check in checks.values():
        check.update(_no_catch(), counted=True)
    _add_tallies(checks, _juveniles(season, "trap_catch", species, options), numbers)
    _add_sampled(
        checks,
        _juveniles(season, "fish", species, options).filter(repeat=False),
        {r["mark"] for r in releases},
    )
    for check in checks.values():
        check["recaptures"] = [
            {"mark": mark, "release": release, "count": count}
            for (mark, release), count in sorted(check["recaptures"].items(), key=str)
            if count
        ]
    return {
        "checks": list(checks.values()),
        "releases": releases,
        **({"recapture_totals": totals} if totals else {}),
        "cutover_hour": season.cutover_hour,
        "species": season.project.code_labels("species").get(species, species),
        "is_abundance": season.kind == Season.Kind.SMOLT_TRAP,
    }


def _juveniles(season: Season, form_name: str, species: str, options: Json) -> QuerySet[Any]:
    lines = live_records(season, form_name).filter(species=species).order_by()
    if options["life_stage"]:
        return lines.filter(Q(maturity=options["life_stage"]) | Q(maturity__isnull=True))
    return of_stages(lines, YOUNG)


def _add_tallies(checks: dict[str, Json], lines: QuerySet[Any], numbers: dict[str, int]) -> None:
    totals = lines.values_list("trap_check", "kind", "mark", "release").annotate(
        fish=Sum("count", default=0), blanks=Count("id", filter=Q(count__isnull=True))
    )
    for check_id, kind, mark, release, fish, blanks in totals:
        if not (check := checks.get(str(check_id))):
            continue
        check["counted"] &= not blanks or kind == "wire_tagged"
        if kind == "recaptured":
            # A named release that is voided, or another trap's, must not pass its fish to a namesake.
            check["recaptures"][mark, numbers.get(str(release), -1) if release else None] += int(fish)
        else:
            check["wire_tagged" if kind == "wire_tagged" else "unmarked"] += int(fish)


def _add_sampled(checks: dict[str, Json], fish: QuerySet[Any], clips: set[str | None]) -> None:
    sampled: defaultdict[tuple[str, bool], Json] = defaultdict(_no_catch)
    names = ("trap_check", "trap_check__counts_include_sampled", "recaptured", "marks_seen", "mark_given")
    for check_id, included, recaptured, seen, given, fate, count in select_rows(
        fish, (*names, "fate", "count")
    ):
        catch, marks = sampled[check_id, included], sorted(seen or [], key=lambda mark: mark not in clips)
        # Where a file did not say, a release's clip does.
        if recaptured or (recaptured is None and clips.intersection(marks)):
            catch["recaptures"][marks[0] if marks else None, None] += count
        else:
            catch["unmarked"] += count
            catch["wire_tagged"] += count if (given, fate) == (ADIPOSE_CLIP, "released") else 0
    for (check_id, included), catch in sampled.items():
        if not (check := checks.get(check_id)):
            continue
        check["unmarked"] = with_samples(check["unmarked"], catch["unmarked"], included=included)
        if included:
            check["recaptures"] = max(check["recaptures"], catch["recaptures"], key=Counter.total)
        else:
            check["wire_tagged"] += catch["wire_tagged"]
            check["recaptures"].update(catch["recaptures"])


def _no_catch() -> Json:
    return {"unmarked": 0, "wire_tagged": 0, "recaptures": Counter()}
