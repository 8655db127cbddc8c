"""An estimate with its SE and interval, as table cells and in words."""

from estimation.contingency import deciding_p
from estimation.results import HypothesisTest
from weirlog.analysis.stored import Fit
from weirlog.reports.blocks import Cell, Column
from weirlog.reports.formats import number, p_value
from weirlog.studies.trap.result import Figures

_ALPHA = 0.05
FIGURE_COLUMNS = tuple(map(Column, ("Run", "SE", "95% lower", "95% upper")))


def figures(fit: Fit | Figures) -> list[Cell]:
    unbounded = fit.upper is None and fit.lower is not None
    return [fit.estimate, fit.se, fit.lower, "none" if unbounded else fit.upper]


def in_words(fit: Fit) -> str:
    upper = "upwards" if fit.upper is None else f"to {number(fit.upper)}"
    precision = f"SE {number(fit.se)}; 95% interval {number(fit.lower)} {upper}"
    return f"{number(fit.estimate)} smolts ({precision})"


def chi_square_in_words(test: HypothesisTest) -> str:
    p = p_value(deciding_p(test))
    relation = p.replace("<", "< ") if "<" in p else f"= {p}"
    name = "P" if test.exact_p is None else "exact P"
    return f"χ² = {number(test.statistic, 2)}, df = {test.df}, {name} {relation}"


def verdict(test: HypothesisTest) -> str:
    p = deciding_p(test)
    return "differed" if p is not None and p < _ALPHA else "did not differ significantly"
