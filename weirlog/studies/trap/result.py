"""What a trap run stores."""

from msgspec import UNSET, UnsetType

from estimation import EfficiencyModel
from estimation.results import Interval
from estimation.smolt.fall_back import FallBack
from estimation.smolt.spline import Timing
from weirlog.analysis.stored import EstimateToDate, Fit, IsoDate, Number, Part, Result, Settings


class CatchDay(Part):
    """`unmarked` is None where no catch is known, and is the whole catch only on a `complete` day."""

    date: IsoDate
    unmarked: int | None
    wire_tagged: int
    complete: bool
    gage: float | None


class EfficiencyRelease(Part):
    """`recaptured` is None until there has been a trap check after it."""

    date: IsoDate
    time: str | None
    distance: Number | None
    mark: str | None
    released: int
    turbidity_class: int | None
    group: str
    recaptured: int | None

    @property
    def efficiency(self) -> float | None:
        return None if self.recaptured is None else self.recaptured / self.released


class UnmatchedRecaptures(Part):
    date: IsoDate
    mark: str | None
    count: int


class Figures(Part, kw_only=True):
    """Keyword-only, so that in JSON they follow the name of whatever has them."""

    estimate: Number | None
    se: Number | None
    lower: Number | None
    upper: Number | None


class ExpandedStratum(Figures):
    name: str
    first_day: IsoDate
    last_day: IsoDate
    released: int
    recaptured: int
    unmarked: int | None
    efficiency: float | None


class Expansion(Fit):
    """The catch expanded by Carlson's model or the simple one."""

    strata: list[ExpandedStratum]
    members: list[list[str]]
    bootstrap_se: float | None
    bootstrap_interval: Interval | None
    fall_back: FallBack | None = None


class PooledExpansion(Expansion, kw_only=True):
    """From all releases. `groups` has each treatment's own, where there are several."""

    groups: dict[str, Expansion]

    def of_group(self, group: str) -> Expansion:
        return self.groups.get(group, self)


class SplineStratum(Figures):
    """Its `name` is its first day."""

    name: IsoDate
    released: int
    recaptured: int | None
    unmarked: int | None
    efficiency: float
    efficiency_lower: float
    efficiency_upper: float
    curve: float


class Spline(Fit):
    """Its estimates are posterior means, unless `summary` is "median"."""

    strata: list[SplineStratum]
    median: Number
    timing: list[Timing]
    travel: list[float]
    draws: int
    effective_sample_size: float
    summary: str = ""
    mean: Number | None = None
    fall_back: FallBack | None = None


class TrapResult(Result):
    """`model` and `group` are those that lead. There are no fits until a release has had a check after it.

    A fit that failed leaves its problem instead. `efficiency` is stored as null where no covariate varied.
    """

    species: str
    model: str
    group: str
    caught: int
    gaps: list[IsoDate]
    days: list[CatchDay]
    releases: list[EfficiencyRelease]
    unmatched: list[UnmatchedRecaptures]
    carlson: PooledExpansion | None = None
    simple: PooledExpansion | None = None
    history: list[EstimateToDate] | None = None
    spline: Spline | None = None
    spline_problem: str | None = None
    efficiency: EfficiencyModel | UnsetType | None = UNSET
    efficiency_problem: str | None = None

    @property
    def checked_releases(self) -> list[EfficiencyRelease]:
        return [release for release in self.releases if release.recaptured is not None]


class TrapSettings(Settings):
    min_recaptures: int
    break_after: list[IsoDate]
    recapture_days: int
    stratum_days: int
    jump_after: list[IsoDate]
    covariate: str
