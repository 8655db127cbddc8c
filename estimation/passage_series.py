"""Dates and counts, checked and laid out with one entry for every day."""

import math
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

import numpy as np

from estimation.errors import EstimationError
from estimation.passage_curve import Array

LONGEST_SEASON = 550
_LARGEST_COUNT = 1e9


def daily_series(
    dates: Iterable[Any], counts: Iterable[Any], *, net: bool, any_estimate: bool
) -> tuple[date, Array]:
    """The first day, and a count for it and each day after. NaN stands for a day not counted."""
    days, fish = [as_date(day) for day in dates], list(counts)
    if len(days) != len(fish):
        raise EstimationError(f"There are {len(days)} dates but {len(fish)} counts. Give one count a date.")
    by_day: dict[date, float] = {}
    for day, count in zip(days, fish, strict=True):
        if day in by_day:
            raise EstimationError(f"{day} comes twice. Give one count a day, of one species at one weir.")
        by_day[day] = _count(day, count, net)
    if not (days and any_estimate) and all(math.isnan(count) for count in by_day.values()):
        raise EstimationError("No day has a count. Enter at least one day's count.", code="no_counts")
    first, last = min(days), max(days)
    if (last - first).days >= LONGEST_SEASON:
        raise EstimationError(
            f"The dates run from {first} to {last}, and a season is limited to {LONGEST_SEASON} days. "
            "Correct the date that is wrong, or give one season at a time."
        )
    series = np.full((last - first).days + 1, np.nan)
    series[[(day - first).days for day in by_day]] = list(by_day.values())
    return first, series


def on_calendar(fish: Mapping[Any, Any], calendar: list[date], *, net: bool) -> Array:
    """Fish by date as one entry for each day of the calendar, with NaN where there is none."""
    by_day = {as_date(day): count for day, count in fish.items()}
    if outside := by_day.keys() - set(calendar):
        raise EstimationError(
            f"{min(outside)} has an estimate but is outside the dates given. Add it to them."
        )
    return np.array([_count(day, by_day.get(day), net) for day in calendar])


def as_date(value: Any) -> date:
    """A date from a date, a timestamp or ISO text."""
    try:
        return date.fromisoformat(str(value)[:10])
    except ValueError:
        raise EstimationError(f"{str(value)[:30]!r} is not a date. Write it as 2024-07-15.") from None


def _count(day: date, value: Any, net: bool) -> float:
    if str(value).strip().lower() in {"", "none", "nan", "<na>"}:
        return math.nan
    try:
        count = float(value)
    except (TypeError, ValueError):
        count = math.nan
    if not ((net or count >= 0) and abs(count) <= _LARGEST_COUNT and count.is_integer()):
        raise EstimationError(
            f"The count for {day} is {str(value)[:20]}. Give a whole number from 0 to {_LARGEST_COUNT:,.0f}, "
            "or leave it blank if the day was not counted."
        )
    return count
