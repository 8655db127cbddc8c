"""A biologist's word that a day is right, and that a season is finished."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Sum
from django.utils import timezone

from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.definitions.parsing import parse_reason
from weirlog.records.models import ReviewedDay
from weirlog.records.reading import live_records, value_names
from weirlog.records.services import Author, writing

_DAILY_FORMS = [
    name for name, form in FORMS.items() if "date" in value_names(form) and name != "punch_period"
]


@dataclass(frozen=True)
class Day:
    """`fingerprint` changes when a record of the day is entered, changed, voided or moved."""

    date: str
    records: dict[str, int]
    fingerprint: str
    review: ReviewedDay | None

    @property
    def is_reviewed(self) -> bool:
        return self.review is not None and self.review.fingerprint == self.fingerprint


def days_of(season: Season) -> list[Day]:
    """Each day that has records, or had them when it was reviewed."""
    sums: dict[str, dict[str, list[int]]] = defaultdict(dict)
    for name in _DAILY_FORMS:
        by_day = live_records(season, name).filter(date__isnull=False).order_by().values_list("date")
        for date, *figures in by_day.annotate(Count("position"), Sum("version"), Sum("position")):
            sums[str(date)][name] = [*map(int, figures)]
    reviews = {str(review.date): review for review in season.reviewed_days.all()}
    return [
        Day(
            date,
            {name: figures[0] for name, figures in sums[date].items()},
            hashlib.sha256(repr(sums[date]).encode()).hexdigest()[:16],
            reviews.get(date),
        )
        for date in sorted(sums.keys() | reviews.keys())
    ]


def mark_reviewed(season: Season, user: Any, seen: Mapping[str, str]) -> int:
    """Mark the days that still have the fingerprint with which they were seen. Returns how many."""
    who = {"season": season, "username": user.username, "at": timezone.now()}
    reviews = [
        ReviewedDay(date=day.date, fingerprint=day.fingerprint, **who)
        for day in days_of(season)
        if seen.get(day.date) == day.fingerprint
    ]
    ReviewedDay.objects.bulk_create(
        reviews,
        update_conflicts=True,
        unique_fields=["season", "date"],
        update_fields=["fingerprint", "username", "at"],
    )
    return len(reviews)


def unmark_reviewed(season: Season, dates: Collection[str]) -> int:
    ids = [review.id for review in season.reviewed_days.all() if str(review.date) in dates]
    return season.reviewed_days.filter(id__in=ids).delete()[0]


def set_locked(season: Season, user: Any, *, locked: bool, reason: str = "") -> None:
    """A locked season takes no change. What tablets send for it is held for review."""
    # A write that is under way holds the same lock, and so ends before this takes effect.
    with writing(season, Author(user, "desk")) as writer:
        if writer.locked != locked:
            now = timezone.now()
            season.lock_changes.create(
                locked=locked, username=user.username, at=now, reason=parse_reason(reason)
            )
            season.locked_at = now if locked else None
            season.save(update_fields=["locked_at"])
