"""An estimate with its SE and interval, as table cells and in words."""

from estimation.contingency import deciding_p
from estimation.results import HypothesisTest
from weirlog.analysis.stored import Fit
from weirlog.reports.blocks import Cell, numbers
from weirlog.reports.formats import interval_words, number, p_relation
from weirlog.studies.trap.result import Figures, Spline

_ALPHA = 0.05
FIGURE_COLUMNS = numbers("Run", "SE", "95% lower", "95% upper")


def figures(fit: Fit | Figures) -> list[Cell]:
    unbounded = fit.upper is None and fit.lower is not None
    return [fit.estimate, fit.se, fit.lower, "none" if unbounded else fit.upper]


def in_words(fit: Fit) -> str:
    interval = interval_words(fit.lower, fit.upper, unbounded="upwards")
    median = "a median of " if isinstance(fit, Spline) and fit.summary == "median" else ""
    return f"{median}{number(fit.estimate)} smolts (SE {number(fit.se)}; {interval})"


def chi_square_in_words(test: HypothesisTest) -> str:
    name = "P" if test.exact_p is None else "exact P"
    return f"χ² = {number(test.statistic, 2)}, df = {test.df}, {name} {p_relation(deciding_p(test))}"


def verdict(test: HypothesisTest) -> str:
    p = deciding_p(test)
    return "differed" if p is not None and p < _ALPHA else "did not differ significantly"
