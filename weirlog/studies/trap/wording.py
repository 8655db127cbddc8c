"""Dates in the analysis's messages."""

import datetime
from collections.abc import Sequence

_MOST_LISTED = 6


def day_name(date: datetime.date | str) -> str:
    date = datetime.date.fromisoformat(str(date))
    return f"{date.day} {date:%b}"


def day_list(dates: Sequence[datetime.date | str]) -> str:
    names = [day_name(date) for date in dates]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
