"""What an open-population run stores."""

from estimation.jolly_adjusted import AdjustedEstimates
from estimation.jolly_seber import OpenBootstrap
from estimation.results import Caution, HypothesisTest, Interval
from weirlog.analysis.stored import EstimateToDate, Fit, IsoDate, Number, Part, Result, Settings


class OccasionCatch(Part):
    name: str
    caught: int
    estimate: float | None
    se: float | None


class JollySeberOccasion(OccasionCatch):
    """Survival, recruits and escapement belong to the interval that follows."""

    marked: int
    released: int
    recaptured_later: int
    missed: int
    catchability: float | None
    survival: float | None
    survival_se: float | None
    recruits: float | None
    recruits_se: float | None
    adjustment: float | None
    escapement: float | None
    escapement_se: float | None


class SchnabelOccasion(OccasionCatch):
    recaptured: int
    marks_at_large: int
    released: int | None = None


class ModelFit(Part, tag_field="method"):
    """Not a `Fit`, since here `method` is the tag that tells the two models apart."""

    estimate: float
    se: float
    lower: Number
    upper: Number | None
    interval: Interval
    conventional: Interval
    tests: list[HypothesisTest]
    warnings: list[Caution]
    handled: int


class JollySeberFit(ModelFit, tag="jolly-seber"):
    strata: list[JollySeberOccasion]
    adjustment: str
    unconstrained: float
    adjusted: list[AdjustedEstimates]
    bootstrap: OpenBootstrap | None


class SchumacherEschmeyerFit(Fit):
    strata: list[object]


class SchnabelFit(ModelFit, tag="schnabel"):
    strata: list[SchnabelOccasion]
    schumacher_eschmeyer: SchumacherEschmeyerFit | None


class OccasionDates(Part):
    name: str
    first: IsoDate
    last: IsoDate


class GroupCatch(Part):
    """`occasion` is an index into the result's occasions."""

    occasion: int
    group: str
    unmarked: int
    marked: int


class MarkedFractions(Part):
    cells: list[GroupCatch]
    groups: list[str]
    tests: list[HypothesisTest]


class OpenPopulationResult(Result):
    """With `batch_marked`, the fit is from each occasion's counts, and no fish was followed."""

    fit: JollySeberFit | SchnabelFit
    occasions: list[OccasionDates]
    fractions: dict[str, MarkedFractions]
    so_far: list[EstimateToDate]
    retagged: int
    left_out: int
    batch_marked: bool = False


class OpenPopulationSettings(Settings):
    model: str
    pool: str
    adjustment: str
    sex: str
    min_length: float | None
    alpha: float
    replicates: int
