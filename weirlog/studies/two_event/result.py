"""What a two-event analysis stores."""

import msgspec

from estimation.experiment.counting import Account
from estimation.experiment.lengths import LengthShift
from estimation.experiment.mixing import Consistency
from estimation.experiment.run_composition import CompositionSource
from estimation.experiment.selectivity import Selectivity
from estimation.experiment.sex_readings import SexReadings
from estimation.history_bootstrap import Spread
from estimation.results import CountTable, Interval
from weirlog.analysis.stored import Fit, IsoDate, Number, Part, Result, Settings
from weirlog.analysis.stored_composition import Composition


class Stratum(Part):
    name: str
    estimate: Number
    se: Number


class FishStratum(Stratum):
    """Fish of one sex or length. Lost tags leave `marks_known`, and radio tags `marks_stayed`."""

    marked: Number
    inspected: int
    recaptured: int
    marks_stayed: Number | None = None
    marks_known: Number | None = None


class DarrochStratum(Stratum):
    """It has `marked`, or `inspected` if the events were swapped."""

    recaptured: int
    capture_probability: float
    marked: int | None = None
    inspected: int | None = None


class DarrochFit(Fit):
    strata: list[DarrochStratum]
    pooled: dict[str, object]
    table: CountTable
    swapped: bool
    condition_number: float
    proposed_pooling: dict[str, object] | None


class Alternative(Fit):
    strata: list[FishStratum]
    unavailable: str | None
    darroch_fits: dict[str, DarrochFit]
    covariates: list[str] | None = None


class Figure(Fit):
    """An estimate with no parts."""

    strata: list[Stratum]


class TagLoss(Part):
    source: str
    recaptures: int
    lost: int
    rate: Number
    se: Number
    still_known: Figure | None


class RadioPeriod(Stratum):
    marked: Number
    tracked: int
    stayed: int


class ShareStayed(Fit):
    strata: list[RadioPeriod]


class RadioFate(Part):
    label: str
    fish: int
    counts_as: str


class Bootstrap(Part):
    mean: float
    se: float
    interval: Interval
    replicates: int
    bias: float
    relative_precision: float
    no_recapture_share: float
    no_recapture_dropped: bool
    strata: list[Spread]


class HistogramBar(Part):
    low: float = msgspec.field(name="from")
    high: float = msgspec.field(name="to")
    replicates: int


class Precision(Part):
    reached: Number | None
    goal: Number | None
    confidence: Number
    more_to_inspect: int | None


class SummaryComposition(Part):
    event: int
    allowed: bool
    composition: Composition


class MarkedOnDay(Part):
    date: IsoDate
    mark: str | None
    sex: str | None
    fish: int


class InspectedOnDay(Part):
    date: IsoDate
    location: str | None
    recaptured: bool
    fish: int


class WeekTally(Part):
    week: int
    start: IsoDate
    end: IsoDate
    marks_out: int
    marked: int
    inspected: int
    recaptured: int


class EstimateToDate(Part):
    date: IsoDate
    recaptured: int
    estimate: Number
    lower: Number | None
    upper: Number | None


class LengthSample(Part):
    name: str
    fish: int
    shares: list[float]


class LengthCurve(Part):
    group: str
    by_class: bool
    lengths: list[Number]
    samples: list[LengthSample]


class TwoEventResult(Fit, Result, kw_only=True):
    """`estimation.TwoEventEstimate`'s fields and, from `se_by_bootstrap` to `histogram`, those for pages."""

    estimate: Number
    se: Number
    interval: Interval
    strata: list[FishStratum]
    model: str
    chosen: str
    recommended: str
    reasons: list[str]
    alternatives: dict[str, Alternative]
    account: Account
    selectivity: list[Selectivity]
    consistency: list[Consistency]
    stayed: ShareStayed | None
    bootstrap: Bootstrap | None
    composition: Composition | None
    composition_sources: list[CompositionSource]
    removed: int
    spawners: Number
    se_by_bootstrap: bool
    precision: Precision
    removals: dict[str, int]
    radio_fates: list[RadioFate]
    summary_compositions: list[SummaryComposition]
    marked_at_weir: bool
    inspected_at_weir: bool | None = None
    date_ranges: dict[str, IsoDate]
    marked_by_day: list[MarkedOnDay]
    inspected_by_day: list[InspectedOnDay]
    by_week: list[WeekTally]
    over_season: list[EstimateToDate]
    length_curves: list[LengthCurve]
    histogram: list[HistogramBar]
    females: Figure | None = None
    replacement: bool = False
    length_shift: LengthShift | None = None
    sex_readings: SexReadings | None = None
    tag_loss: TagLoss | None = None
    assumptions: list[str] | None = None

    @property
    def fitted_models(self) -> dict[str, Alternative]:
        return {name: model for name, model in self.alternatives.items() if not model.unavailable}

    @property
    def summaries_best_first(self) -> list[SummaryComposition]:
        """The composition study uses the first."""
        return sorted(self.summary_compositions, key=lambda summary: not summary.allowed)


class TwoEventSettings(Settings):
    protocol: str
    alpha: float
    consistency_alpha: float
    keep_pooled_within: float | None
    length_breaks: list[float] | None
    min_recaptures: int
    keep_duplicate_tags: bool
    recovery_weir: str | None = None
    tallies_inspected: bool = False
