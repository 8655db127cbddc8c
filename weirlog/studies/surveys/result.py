"""What a surveys run stores."""

from collections.abc import Sequence

from msgspec import UNSET, UnsetType

from estimation.surveys.counting_error import CountingError
from estimation.surveys.indices import SurveyIndex
from estimation.surveys.observers import AllometricFit, RelativeBias
from weirlog.analysis.stored import Fit, Inputs, IsoDate, Number, Part, Result, Settings


class Count(Part):
    date: IsoDate
    live: Number | None
    dead: Number | None
    redds: Number | None
    observer: str | None
    direction: str | None
    reach: str


class Abundance(Part):
    """One from a season summary has no keys for an interval. One from an analysis has them, even if null."""

    estimate: Number
    se: Number | None
    lower: Number | UnsetType | None = UNSET
    upper: Number | UnsetType | None = UNSET
    interval_kind: str | None = None

    @property
    def ends(self) -> tuple[Number | None, Number | None]:
        return None if self.lower is UNSET else self.lower, None if self.upper is UNSET else self.upper


class Year(Part):
    year: int
    indices: dict[str, Number]
    peak_is_reported: bool
    reach_peaks: dict[str, Number]
    abundance: Abundance | None
    under_way: bool
    problem: str


class SurveyFit(Fit):
    """An estimate that always has a value. Nothing reads its strata, unless a subclass gives them a type."""

    estimate: Number
    strata: Sequence[object]


class Stratum(Part):
    name: str
    estimate: Number
    se: Number | None


class Peak(SurveyFit):
    date: IsoDate


class ReachArea(Stratum):
    surveys: int
    peak: Number
    fish_days: Number


class Area(SurveyFit):
    strata: list[ReachArea]
    fish_days: Number
    stream_life: Number
    efficiency: Number
    counting_error: CountingError | None = None
    allows_for: list[str] | None = None


class Factor(SurveyFit):
    abundance: Number
    count: Number


class YearFactor(Stratum):
    abundance: Number
    count: Number


class MeanFactor(SurveyFit):
    strata: list[YearFactor]
    sd: float | None
    cv: float | None
    prediction_se: float | None


class IndexCalibration(Part):
    index: str
    factors: dict[str, Factor]
    mean: MeanFactor | None


class OccasionBias(Stratum):
    abundance: Number
    observers: int
    sd: float | None


class Bias(SurveyFit):
    strata: list[OccasionBias]
    observers: list[RelativeBias]
    peaks: list[RelativeBias]
    allometric: AllometricFit | None


class SurveysResult(Result):
    """`calibrations` are by index. Their factors, and `expanded`, are by the year as text."""

    year: int
    years: list[Year]
    counts: list[Count]
    peak: Peak | None
    area: Area | None
    indices: tuple[SurveyIndex, ...]
    leading: str
    calibrations: dict[str, IndexCalibration]
    expanded: dict[str, SurveyFit]
    bias: Bias | None

    @property
    def own_year(self) -> Year:
        return next(year for year in self.years if year.year == self.year)

    @property
    def calibration(self) -> IndexCalibration:
        """That of the leading index."""
        return self.calibrations[self.leading]


class SurveysSettings(Settings):
    include_dead: bool
    stream_life: Number | None
    redd_life: Number | None


class SurveyReach(Part):
    name: str
    miles: Number | None
    design: str
    stratum: str


class MissedSurvey(Part):
    date: IsoDate
    reach__name: str
    not_surveyed: str


class SurveysInputs(Inputs):
    not_surveyed: list[MissedSurvey]
    reaches: list[SurveyReach]
