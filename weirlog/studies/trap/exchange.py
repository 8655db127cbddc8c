"""Strata for BTSPAS, from today's records."""

from typing import IO

from weirlog.exports.order import Order, write_csv
from weirlog.studies.trap.kind import season_strata


def btspas(order: Order, stream: IO[bytes]) -> list[str]:
    strata = season_strata(order.season, order.species)
    delays = len(strata.recaptured[0])
    names = ["m2"] if delays == 1 else [f"m2_{delay}" for delay in range(delays)]
    columns = zip(strata.first_days, strata.released, strata.recaptured, strata.unmarked, strict=True)
    rows: list[dict[str, object]] = [
        {
            "time": index,
            "first_day": first_day.isoformat(),
            "n1": released,
            **{name: _or_na(count) if released else 0 for name, count in zip(names, recaptured, strict=True)},
            "u2": _or_na(unmarked),
        }
        for index, (first_day, released, recaptured, unmarked) in enumerate(columns, start=1)
    ]
    write_csv(stream, rows)
    return [f"Strata: {len(rows)}. Days in each: {len(strata.days[0])}. NA is unknown."]


def _or_na(count: int | None) -> int | str:
    return "NA" if count is None else count
