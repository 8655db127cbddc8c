"""Estimates and tests, as the tables and charts of every study lay them out."""

from typing import Protocol

from estimation.results import HypothesisTest
from weirlog.reports.blocks import Cell, Column

P_COLUMNS = [Column("df"), Column("P", "p"), Column("Exact P", "p")]
CHI_SQUARE_COLUMNS = [Column("χ²", decimals=2), *P_COLUMNS]


class Bounded(Protocol):
    @property
    def estimate(self) -> float | None: ...
    @property
    def lower(self) -> float | None: ...
    @property
    def upper(self) -> float | None: ...


def with_limits(each: Bounded) -> dict[str, object]:
    """Its part of a chart's row, under the names that `charts.lower_to_upper` draws."""
    return {"estimate": each.estimate, "lower": each.lower, "upper": each.upper}


def cells_of_test(test: HypothesisTest) -> list[Cell]:
    """Its statistic, and the cells under `P_COLUMNS`."""
    return [test.statistic, test.df, test.p, test.exact_p]
