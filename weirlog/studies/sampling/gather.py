"""Count a season's fish lines by day and sheet, and the samples among them."""

from collections import defaultdict

from django.db.models import Count, Q, Sum

from weirlog.analysis.kind import Json, NotReady
from weirlog.projects.models import Season
from weirlog.records.reading import all_records, live_records
from weirlog.records.selections import GIVEN_ITS_TAG, undated_cautions

SHEETS = {
    "weir_day": "At the weir",
    "trap_check": "At the trap",
    "marking": "At marking events",
    "recovery": "At recapture events",
    "other": "In other sampling",
}
TALLIES = {
    "tagged": GIVEN_ITS_TAG,
    "recaptured": Q(recaptured=True),
    "measured": Q(length__isnull=False),
    "scales": Q(scale_card__isnull=False) | Q(age__isnull=False) | Q(age_error__isnull=False),
    "aged": Q(age__isnull=False),
    "genetic": Q(genetic_vial__isnull=False),
    "adipose_clipped": Q(adipose_clipped=True),
    "heads": Q(head_tag__isnull=False),
    "broodstock": Q(fate="broodstock"),
    "mortalities": Q(fate="mortality"),
}


def species_in(season: Season) -> list[str]:
    return list(live_records(season, "fish").order_by().values_list("species", flat=True).distinct())


def gather(season: Season, species: str, options: Json) -> Json:
    fish = live_records(season, "fish").filter(species=species).order_by()
    by_day: dict[tuple[str, str], int] = defaultdict(int)
    sheets = (
        fish.exclude(date=None)
        .values_list("date", "capture_event__stage")
        .annotate(
            at_weir=Sum("count", filter=Q(weir_day__isnull=False)),
            at_trap=Sum("count", filter=Q(trap_check__isnull=False)),
            at_event=Sum("count", filter=Q(capture_event__isnull=False)),
        )
    )
    for date, stage, *counts in sheets:
        for sheet, count in zip(("weir_day", "trap_check", stage or "other"), counts, strict=True):
            if count:
                by_day[date.isoformat(), sheet] += count
    no_date = fish.filter(date=None).order_by("capture_event__stage").values_list("capture_event__stage")
    by_year = {stage or "other": count for stage, count in no_date.annotate(Sum("count"))}
    if not by_day and not by_year:
        raise NotReady("No fish of this species has been handled yet.")
    spans = all_records(season, "capture_event").filter(end_date__isnull=False).order_by()
    is_study = species == season.species
    return {
        "days": [[*key, count] for key, count in sorted(by_day.items())],
        **(
            {
                "by_year": by_year,
                "cautions": undated_cautions(fish, "the charts by day and the weekly update"),
            }
            if by_year
            else {}
        ),
        "tallies": fish.aggregate(
            **{f"n_{n}": Sum("count", filter=q, default=0) for n, q in TALLIES.items()}
        ),
        "undated": fish.filter(capture_event__in=spans).aggregate(n=Count("id"))["n"] > 0,
        # At a smolt trap the fish lines are a subsample, or returning adults, and no count of the run.
        "is_main_work": season.kind != Season.Kind.SMOLT_TRAP,
        "scale_goal": season.scale_goal if is_study else None,
        "broodstock_limit": season.broodstock_limit if is_study else None,
    }
