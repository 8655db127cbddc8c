"""The frozen results that every method returns."""

import dataclasses
import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from estimation.text_tables import number, text_table


@dataclass(frozen=True)
class Interval:
    """A confidence or credible interval. An end is None where it is undefined or unbounded."""

    # An end that stands at a count of fish is whole, and must stay so when it is read back from JSON.
    lower: int | float | None
    upper: int | float | None
    kind: str
    level: float = 0.95

    def __str__(self) -> str:
        upper = "unbounded" if self.upper is None else number(self.upper)
        return f"{number(self.lower)} to {upper} ({self.level:.0%}, {self.kind})"


@dataclass(frozen=True)
class Caution:
    """A warning about weak input: a stable code, and a sentence that names the remedy."""

    code: str
    message: str


@dataclass(frozen=True)
class CountTable:
    """The labelled counts behind a contingency test."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    counts: tuple[tuple[int | float, ...], ...]


@dataclass(frozen=True)
class HypothesisTest:
    """One diagnostic. `exact_p` is a Monte Carlo p, given where an expected count is under 5."""

    name: str
    statistic: float | None
    df: int | None
    p: float | None
    exact_p: float | None = None
    table: CountTable | None = None


@dataclass(frozen=True)
class Stratum:
    """One part of an estimate. `details` holds the method's own columns, such as `marked`."""

    name: str
    estimate: float | None
    se: float | None
    details: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """What every method returns. A method with more to say subclasses it.

    `interval` leads; `conventional` is the estimate +/- 1.96 SE that agencies report.
    """

    method: str
    estimate: float | None
    se: float | None
    interval: Interval | None = None
    conventional: Interval | None = None
    strata: tuple[Stratum, ...] = ()
    tests: tuple[HypothesisTest, ...] = ()
    warnings: tuple[Caution, ...] = ()

    @property
    def lower(self) -> float | None:
        return self.interval.lower if self.interval else None

    @property
    def upper(self) -> float | None:
        return self.interval.upper if self.interval else None

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON-ready values."""
        return {**_plain_fields(self), "lower": plain(self.lower), "upper": plain(self.upper)}

    def sections(self) -> list[str]:
        """The blocks that printing shows after the headline. Subclasses add their own."""
        blocks = []
        if self.strata:
            rows = [{"stratum": s.name, **s.details, "estimate": s.estimate, "se": s.se} for s in self.strata]
            blocks.append(text_table(rows))
        if self.tests:
            rows = [
                {"test": t.name, "statistic": t.statistic, "df": t.df, "p": t.p, "exact p": t.exact_p}
                for t in self.tests
            ]
            blocks.append(text_table(rows))
        return blocks

    def __str__(self) -> str:
        headline = [
            f"Method    {self.method}",
            f"Estimate  {number(self.estimate)}",
            f"SE        {number(self.se)}",
        ]
        if self.interval:
            headline.append(f"Interval  {self.interval}")
        if self.conventional and self.conventional != self.interval:
            headline.append(f"          {self.conventional}")
        warnings = "\n".join(f"Warning: {warning.message}" for warning in self.warnings)
        return "\n\n".join(block for block in ["\n".join(headline), *self.sections(), warnings] if block)


def plain(value: Any) -> Any:
    """Turn results, numpy values and dates into JSON-ready values. A NaN is a bug, so it raises."""
    if isinstance(value, Estimate):
        return value.to_dict()
    if isinstance(value, Stratum):
        return plain({"name": value.name, **value.details, "estimate": value.estimate, "se": value.se})
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return _plain_fields(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, float) and not math.isfinite(value):
        raise ArithmeticError(f"A result holds {value}; an undefined quantity must be None.")
    return value


def _plain_fields(result: Any) -> dict[str, Any]:
    # Bulky fields, such as a bootstrap's replicates, are declared with repr=False and left out.
    return {f.name: plain(getattr(result, f.name)) for f in dataclasses.fields(result) if f.repr}
