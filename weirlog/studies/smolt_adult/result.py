"""What a smolt-adult run stores."""

from estimation.results import HypothesisTest
from weirlog.analysis.stored import Fit, IsoDate, Part, Result
from weirlog.studies.trap.result import Figures


class AdultDay(Part):
    """`season` is the year of the season in which these adults are filed."""

    date: IsoDate
    marked: int
    unmarked: int
    season: int


class NamedEstimate(Figures):
    name: str
    method: str

    @classmethod
    def of(cls, name: str, method: str, fit: Fit) -> "NamedEstimate":
        return cls(name, method, estimate=fit.estimate, se=fit.se, lower=fit.lower, upper=fit.upper)


class Chapman(Fit):
    estimate: float
    strata: list[dict[str, object]]
    handled: float
    stayed: None
    bootstrap: None


class SmoltAdultResult(Result):
    """`marked` is `clipped`, unless it was set by hand. `estimates` are the trap's, and last this one."""

    species: str
    clipped: int
    holding: dict[str, int]
    adult_year: int
    adults: list[AdultDay]
    left_out: dict[str, int]
    trap_estimates: list[NamedEstimate]
    is_abundance: bool
    marked: int
    inspected: int
    recaptured: int
    survival: float
    fit: Chapman
    test: HypothesisTest
    estimates: list[NamedEstimate]
