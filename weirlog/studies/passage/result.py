"""What a passage run stores."""

from estimation.projection import GoalProgress
from weirlog.analysis.stored import Fit, IsoDate, Number, Part, Result, Settings

Goal = tuple[int, int | None]


class Day(Part):
    """`filled` is what `method` adds to the count, and `supplied` the part of it that the records gave."""

    date: IsoDate
    counted: int | None
    partial: bool
    filled: int
    method: str | None
    cumulative: int
    status: str
    supplied: int
    water_depth: Number | None
    water_temperature: Number | None

    @property
    def estimated(self) -> int | None:
        """None on a day for which nothing was estimated."""
        return self.filled if self.method else None

    @property
    def total(self) -> int | None:
        """Counted and estimated fish together, or None on a day with neither."""
        return None if self.counted is None and not self.method else (self.counted or 0) + self.filled


class WeekOfPassage(Part):
    name: str
    first_day: IsoDate
    last_day: IsoDate
    days_missed: int
    counted: int | None
    filled: int
    cumulative: int
    estimate: int | None
    se: None


class Timing(Part):
    first_quarter: IsoDate
    midpoint: IsoDate
    third_quarter: IsoDate

    @property
    def dates(self) -> tuple[IsoDate, IsoDate, IsoDate]:
        return self.first_quarter, self.midpoint, self.third_quarter


class EarlierYear(Part):
    """`to_date` and `cumulative` are on this year's calendar."""

    year: int
    estimate: int
    timing: Timing | None
    to_date: int
    cumulative: list[tuple[IsoDate, int]]


class TimedLikeYear(Part):
    name: str
    share_passed: float
    estimate: float | None
    se: None


class ProjectedRun(Fit):
    strata: list[TimedLikeYear]
    as_of: IsoDate
    to_date: int
    share_passed: float
    chance_of_goal: float | None
    chance_above_goal: float | None
    path: list[tuple[IsoDate, float]]


class PassageResult(Fit, Result, kw_only=True):
    """`others` are the fish that did not pass up, by kind."""

    strata: list[WeekOfPassage]
    counted: int
    filled: int
    filled_share: float | None = None
    missed_share: float
    days: list[Day]
    timing: Timing | None
    species: str
    site: str
    under_way: bool
    goal: Goal | None
    removed_above: int
    supplied: int
    others: dict[str, int]
    progress: GoalProgress | None
    projection: ProjectedRun | None
    earlier: list[EarlierYear]


class PassageSettings(Settings):
    fill: str
    leave_out_jacks: bool
    net_of_downstream: bool
