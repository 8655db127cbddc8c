"""An estimate with its SE and interval, as table cells and in words."""

from typing import Any

from weirlog.analysis.kind import Json
from weirlog.reports.blocks import Column
from weirlog.reports.formats import number, p_value

_ALPHA = 0.05
FIGURE_COLUMNS = tuple(map(Column, ("Run", "SE", "95% lower", "95% upper")))


def figures(fit: Json) -> list[Any]:
    unbounded = fit["upper"] is None and fit["lower"] is not None
    return [fit["estimate"], fit["se"], fit["lower"], "none" if unbounded else fit["upper"]]


def in_words(fit: Json) -> str:
    upper = "upwards" if fit["upper"] is None else f"to {number(fit['upper'])}"
    precision = f"SE {number(fit['se'])}; 95% interval {number(fit['lower'])} {upper}"
    return f"{number(fit['estimate'])} smolts ({precision})"


def deciding_p(test: Json) -> float:
    return float(test["p"] if test["exact_p"] is None else test["exact_p"])


def chi_square_in_words(test: Json) -> str:
    p = p_value(deciding_p(test))
    relation = p.replace("<", "< ") if "<" in p else f"= {p}"
    name = "P" if test["exact_p"] is None else "exact P"
    return f"χ² = {number(test['statistic'], 2)}, df = {test['df']}, {name} {relation}"


def verdict(test: Json) -> str:
    return "differed" if deciding_p(test) < _ALPHA else "did not differ significantly"
