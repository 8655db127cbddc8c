"""Survey counts and reaches, and the checks that every survey method shares."""

import datetime
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from estimation.errors import EstimationError

LONGEST_SEASON_DAYS = 366

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


@dataclass(frozen=True)
class Survey:
    """One pass over one reach. None is not counted, which is not zero."""

    date: datetime.date
    live: float | None = None
    dead: float | None = None
    redds: float | None = None
    reach: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "date", checked_date(self.date))
        for name in ("live", "dead", "redds"):
            object.__setattr__(
                self, name, checked_count(getattr(self, name), f"The {name} count of {self.date}")
            )

    @property
    def fish(self) -> float | None:
        """Live and dead together."""
        return None if self.live is None and self.dead is None else (self.live or 0) + (self.dead or 0)

    @property
    def week(self) -> datetime.date:
        return week_of(self.date)


@dataclass(frozen=True)
class Reach:
    """A length of stream, the design that chose it (standard or random) and its stratum."""

    name: str
    miles: float
    design: str = ""
    stratum: str = ""

    def __post_init__(self) -> None:
        check_positive(self.miles, f"the length of reach {self.name}")


def week_of(date: datetime.date) -> datetime.date:
    """The Sunday that starts its week. Unlike a statistical week, it runs on over the new year."""
    return date - datetime.timedelta(days=date.isoweekday() % 7)


def checked_date(value: Any) -> datetime.date:
    try:
        return datetime.date.fromisoformat(str(value)[:10])
    except ValueError as error:
        raise EstimationError(f"{value!r} is not a date. Write it as 2003-10-01.") from error


def checked_count(value: Any, subject: str) -> float | None:
    if value is None:
        return None
    try:
        count = float(value)
    except (TypeError, ValueError) as error:
        raise EstimationError(f"{subject} is {value!r}. Give a number, or leave it blank.") from error
    if count < 0 or math.isinf(count):
        raise EstimationError(f"{subject} is {count:g}. Give 0 or more, or leave it blank.")
    return None if math.isnan(count) else int(count) if count.is_integer() else count


def check_positive(value: float | None, subject: str) -> None:
    if value is None or not 0 < value < math.inf:
        raise EstimationError(f"Give {subject} as a number above 0; it is {value}.")


def check_se(value: float | None, subject: str) -> None:
    if value is not None and not 0 <= value < math.inf:
        raise EstimationError(f"Give the SE of {subject} as 0 or more; it is {value}.")


def check_one_season(surveys: Iterable[Survey]) -> None:
    dates = [survey.date for survey in surveys]
    if not dates:
        raise EstimationError("No survey has a count. Enter at least one.", code="no_data")
    if (max(dates) - min(dates)).days > LONGEST_SEASON_DAYS:
        raise EstimationError(
            f"The surveys run from {min(dates)} to {max(dates)}, which is more than one season. "
            "Correct the dates, or give one season at a time."
        )


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)
