"""The smolt run, from the share of its returning adults that are adipose-clipped."""

import datetime
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from django import forms
from django.db.models import Q, QuerySet, Sum

from estimation import Caution, HypothesisTest, smolt_adult, statistical_week
from estimation.contingency import chi_square, deciding_p
from weirlog.analysis.kind import Headline, Json, Kind, NotReady, OptionsForm, Outcome
from weirlog.analysis.results import shown_run
from weirlog.jobs.progress import Progress
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import live_records
from weirlog.studies.trap.gather import ADIPOSE_CLIP

_ALPHA = 0.05
_FIGURES = ("estimate", "se", "lower", "upper")
_UNEVEN_MARKS = Caution(
    "clipped_share_varies",
    "The clipped share of adults changed from week to week, so marks were not mixed evenly. The estimate "
    "holds only if the adults were sampled in proportion to their run; check that they were.",
)
_SURVIVAL_ASSUMED = Caution(
    "survival_assumed",
    "No retention check is recorded, so every clipped smolt is taken to have lived. Enter the checks, or a "
    "survival in the settings.",
)
_LEFT_OUT = {
    "clip_not_recorded": "Adults left out because “Adipose clip” is blank: {:,}. If they were looked at and "
    "had their fin, the estimate is too low; enter them as no.",
    "clipped_recaptures": "Clipped adults left out as recaptures, with no other tag or mark: {:,}. "
    "If it was their first capture as adults, the estimate is too high; enter them as new fish.",
}


class SmoltAdultOptions(OptionsForm):
    years_at_sea = forms.IntegerField(
        label="Years until the adults return",
        initial=1,
        min_value=1,
        max_value=6,
        help_text="All adults sampled in that year are taken to have left as this season's smolts.",
    )
    marked = forms.IntegerField(
        label="Smolts clipped", required=False, min_value=1, help_text="Blank adds up the trap checks."
    )
    survival = forms.FloatField(
        label="Short-term survival (%)",
        required=False,
        min_value=1,
        max_value=100,
        help_text="Blank takes it from the retention checks.",
    )


def _clipped(season: Season) -> tuple[QuerySet[Any], QuerySet[Any]]:
    """The tallies, and the fish lines beside them, of smolts that were clipped and let go."""
    apart = live_records(season, "fish").filter(trap_check__counts_include_sampled=False).order_by()
    fish = apart.filter(mark_given=ADIPOSE_CLIP, fate="released").exclude(recaptured=True)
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
        "trap_estimates": _trap_estimates(season, species),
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
            .filter(_of_the_run(holder, year), species=species, trap_check__isnull=True)
            .exclude(maturity__in=("jack", "smolt", "parr", "fry"))
            .exclude(capture_event__opportunistic=True)
        )
        for date, clipped, recaptured, tag, marks, count in select_rows(fish, names):
            if recaptured:
                by_clip_alone = clipped and not tag and set(marks or ()) <= {ADIPOSE_CLIP}
                left_out["clipped_recaptures"] += count if by_clip_alone else 0
            elif clipped is None:
                left_out["clip_not_recorded"] += count
            else:
                blank = {"date": date, "marked": 0, "unmarked": 0, "season": holder.year}
                days.setdefault(date, blank)["marked" if clipped else "unmarked"] += count
    return [days[date] for date in sorted(days)], dict(+left_out)


def _of_the_run(holder: Season, year: int) -> Q:
    """Adults are found by date, wherever they are filed, but a season keeps those of its own winter."""
    its_own = Q(date__range=(f"{holder.year - 1}-10-01", f"{holder.year + 1}-03-31"))
    return its_own if holder.year == year else Q(date__year=year) & ~its_own


def _trap_estimates(season: Season, species: str) -> list[Json]:
    """Each treatment group's and the pooled one, by the model that leads the trap analysis."""
    run = shown_run(season, "trap", species)
    if not run or "carlson" not in run.result:
        return []
    model = run.result["model"]
    pooled = run.result["simple" if model == "simple" else "carlson"]
    fits = {
        **pooled["groups"],
        "All releases": pooled,
        **({"Spline": run.result["spline"]} if model == "spline" else {}),
    }
    return [
        {"name": name, "method": fit["method"], **{key: fit[key] for key in _FIGURES}}
        for name, fit in fits.items()
        if fit["estimate"] is not None
    ]


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    adults, holding = inputs["adults"], inputs["holding"]
    measured = 1 - holding["died"] / holding["fish"] if holding["fish"] else None
    given = options["survival"] / 100 if options["survival"] else None
    survival = next((share for share in (given, measured) if share is not None), 1.0)
    counts = {
        "marked": options["marked"] or inputs["clipped"],
        "inspected": sum(day["marked"] + day["unmarked"] for day in adults),
        "recaptured": sum(day["marked"] for day in adults),
    }
    fit = smolt_adult(*counts.values(), survival=survival)
    test = _test_by_week(adults, rng)
    cautions = list(fit.warnings)
    if (p := deciding_p(test)) is not None and p < _ALPHA:
        cautions.append(_UNEVEN_MARKS)
    if given is None and measured is None:
        cautions.append(_SURVIVAL_ASSUMED)
    cautions += [Caution(code, _LEFT_OUT[code].format(fish)) for code, fish in inputs["left_out"].items()]
    own = {"name": "Smolt-adult", "method": "chapman", **{key: getattr(fit, key) for key in _FIGURES}}
    result = {
        **inputs,
        **counts,
        "survival": survival,
        "fit": fit,
        "test": test,
        "estimates": [*inputs["trap_estimates"], own],
    }
    note = f"From the adults of {inputs['adult_year']}"
    return Outcome(
        result,
        Headline.of(fit, "Smolt run, by adult returns", note=note, is_abundance=inputs["is_abundance"]),
        cautions,
    )


def _test_by_week(adults: list[Json], rng: np.random.Generator) -> HypothesisTest:
    weeks: dict[int, np.ndarray] = {}
    for day in adults:
        week = statistical_week(datetime.date.fromisoformat(day["date"]))
        weeks[week] = weeks.get(week, 0) + np.array([day["marked"], day["unmarked"]])
    name, columns = "Equal clipped share by week", ["Clipped", "Not clipped"]
    return chi_square(name, list(weeks.values()), rows=list(weeks), columns=columns, rng=rng)


KIND = Kind(
    name="smolt_adult",
    label="Smolt-adult",
    description="The smolt run from clipped adults that return, as an independent check on the trap.",
    species_in=species_in,
    gather=gather,
    compute=compute,
    options_form=SmoltAdultOptions,
    reads="all seasons",
)
