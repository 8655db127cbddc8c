"""Dates in the analysis's messages."""

import datetime
from collections.abc import Sequence

from weirlog.records.checks.finding import on

_MOST_LISTED = 6


def day_list(dates: Sequence[datetime.date | str]) -> str:
    names = [on(date) for date in dates]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
