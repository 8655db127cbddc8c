"""Sort a season's capture events into the occasions of an open-population study."""

import datetime
import itertools
from dataclasses import dataclass

from estimation.errors import EstimationError
from estimation.pools import pooled_ranges, span_of
from estimation.surveys.counts import grouped, week_of
from weirlog.analysis.kind import Json


@dataclass(frozen=True)
class Occasion:
    name: str
    first: str
    last: str
    events: tuple[str, ...]


def occasions_of(events: list[Json], *, grouping: str, pool: str) -> list[Occasion]:
    ranges = pooled_ranges(pool)
    numbers = dict(zip((event["id"] for event in events), _numbers(events, grouping), strict=True))

    def span(event: Json) -> tuple[int, int]:
        return span_of(numbers[event["id"]], ranges)

    return [
        Occasion(
            str(low) if low == high else f"{low}–{high}",
            min(event["date"] for event in held),
            max(event["end_date"] or event["date"] for event in held),
            tuple(event["id"] for event in held),
        )
        for (low, high), held in sorted(grouped(events, span).items())
    ]


def _numbers(events: list[Json], grouping: str) -> list[int]:
    days = [datetime.date.fromisoformat(event["date"]) for event in events]
    weeks = [week_of(date) for date in days]
    if grouping != "numbered" or not any(event["occasion"] for event in events):
        periods = days if grouping == "day" else weeks
        rank = {period: number for number, period in enumerate(sorted(set(periods)), start=1)}
        return [rank[period] for period in periods]
    numbers = []
    for event, week in zip(events, weeks, strict=True):
        in_week = {other["occasion"] for other, its in zip(events, weeks, strict=True) if its == week} - {
            None
        }
        if not event["occasion"] and len(in_week) != 1:
            raise EstimationError(
                f"The capture event of {event['date']} has no occasion. Number it like the others, "
                "or group the events by week under Settings."
            )
        numbers.append(event["occasion"] or in_week.pop())
    in_time = sorted(zip(days, numbers, strict=True))
    for (_, earlier), (date, later) in itertools.pairwise(in_time):
        if later < earlier:
            raise EstimationError(
                f"The capture event of {date} is occasion {later}, but follows occasion {earlier}. "
                "Correct the number or the date."
            )
    return numbers
