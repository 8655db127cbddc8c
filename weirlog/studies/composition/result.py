"""What an age, sex and length analysis stores."""

from estimation.experiment.run_composition import CompositionSource
from weirlog.analysis.stored import IsoDate, Number, Part, Result
from weirlog.analysis.stored_composition import Composition


class Period(Part):
    """Weeks whose samples stand for their passage."""

    first_day: IsoDate
    last_day: IsoDate
    passage: Number
    filled: Number
    sampled: int
    aged: int

    def join(self, later: "Period") -> None:
        self.last_day = later.last_day
        self.passage += later.passage
        self.filled += later.filled
        self.sampled += later.sampled
        self.aged += later.aged


class CompositionResult(Composition, Result, kw_only=True):
    """It has `events` if its `source` is the two-event study, and otherwise `periods`."""

    source: str
    species: str
    length_type: str
    adults: bool
    from_summaries: bool
    finite_population: bool
    events: list[CompositionSource] | None = None
    periods: list[Period] | None = None
