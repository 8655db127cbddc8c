"""The smolts that were clipped, the adults that came back, and the trap's own estimates."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.db.models import Q, QuerySet, Sum

from weirlog.analysis.kind import Json, NotReady
from weirlog.analysis.results import shown_run
from weirlog.analysis.stored import Fit, as_json
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import live_records
from weirlog.records.selections import HANDLED_BEFORE, of_stages
from weirlog.rules.stages import GROWN, Stage
from weirlog.rules.two_events import ADIPOSE_CLIP
from weirlog.studies.smolt_adult.result import NamedEstimate
from weirlog.studies.trap.result import TrapResult

_FIGURES = ("estimate", "se", "lower", "upper")


def _clipped(season: Season) -> tuple[QuerySet[Any], QuerySet[Any]]:
    """The tallies, and the fish lines beside them, of smolts that were clipped and let go."""
    apart = live_records(season, "fish").filter(trap_check__counts_include_sampled=False).order_by()
    fish = apart.filter(mark_given=ADIPOSE_CLIP, fate="released").exclude(HANDLED_BEFORE)
    return live_records(season, "trap_catch").filter(kind="wire_tagged").order_by(), fish


def species_in(season: Season) -> Iterable[str]:
    if not live_records(season, "trap_check").exists():
        return []
    return {name for lines in _clipped(season) for name in lines.values_list("species", flat=True).distinct()}


def gather(season: Season, species: str, options: Json) -> Json:
    year = season.year + options["years_at_sea"]
    adults, left_out = _adults(season, species, year)
    if not adults:
        raise NotReady(
            f"This waits for the adults of {year}. Enter them in this project, at a weir or a capture event, "
            "with “Adipose clip” as yes or no."
        )
    held = live_records(season, "retention_check").filter(species=species, dead__isnull=False)
    clipped = (
        lines.filter(species=species).aggregate(n=Sum("count", default=0)) for lines in _clipped(season)
    )
    return {
        "species": season.project.code_labels("species").get(species, species),
        "clipped": sum(int(lines["n"]) for lines in clipped),
        "holding": {
            k: int(n)
            for k, n in held.aggregate(fish=Sum("held", default=0), died=Sum("dead", default=0)).items()
        },
        "adult_year": year,
        "adults": adults,
        "left_out": left_out,
        "trap_estimates": as_json(_trap_estimates(season, species)),
        "is_abundance": season.kind == Season.Kind.SMOLT_TRAP,
    }


def _adults(season: Season, species: str, year: int) -> tuple[list[Json], dict[str, int]]:
    """By day, each counted once, with the numbers left out that might have changed the clipped share."""
    days: dict[str, Json] = {}
    left_out: Counter[str] = Counter()
    names = ("date", "adipose_clipped", "recaptured", "tag", "marks_seen", "count")
    for holder in season.project.seasons.filter(year__range=(season.year, year)).order_by("year"):
        fish = (
            live_records(holder, "fish")
            .filter(_of_the_run(holder, year), species=species, trap_check__isnull=True, repeat=False)
            .exclude(capture_event__opportunistic=True)
        )
        for date, clipped, recaptured, tag, marks, count in select_rows(
            of_stages(fish, GROWN - {Stage.JACK}), names
        ):
            if recaptured:
                by_clip_alone = clipped and not tag and set(marks or ()) <= {ADIPOSE_CLIP}
                left_out["clipped_recaptures"] += count if by_clip_alone else 0
            elif clipped is None:
                left_out["clip_not_recorded"] += count
            elif date is None:
                left_out["undated_fish"] += count
            else:
                blank = {"date": date, "marked": 0, "unmarked": 0, "season": holder.year}
                days.setdefault(date, blank)["marked" if clipped else "unmarked"] += count
    return [days[date] for date in sorted(days)], dict(+left_out)


def _of_the_run(holder: Season, year: int) -> Q:
    """Adults are found by date, wherever they are filed, but a season keeps those of its own winter."""
    its_own = Q(date__range=(f"{holder.year - 1}-10-01", f"{holder.year + 1}-03-31"))
    return its_own | Q(date=None) if holder.year == year else Q(date__year=year) & ~its_own


def _trap_estimates(season: Season, species: str) -> list[NamedEstimate]:
    """Each treatment group's and the pooled one, by the model that leads the trap analysis."""
    if not (run := shown_run(season, "trap", species)):
        return []
    trap = TrapResult.of(run)
    if not (pooled := trap.simple if trap.model == "simple" else trap.carlson):
        return []
    fits: dict[str, Fit] = {**pooled.groups, "All releases": pooled}
    if trap.model == "spline" and trap.spline:
        fits["Spline"] = trap.spline
    return [NamedEstimate.of(name, fit.method, fit) for name, fit in fits.items() if fit.estimate is not None]
