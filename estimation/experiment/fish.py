"""The fish of a two-event experiment, held a column at a time."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Numbers = NDArray[np.float64]
Texts = NDArray[np.str_]
Dates = NDArray[np.datetime64]


@dataclass(frozen=True)
class Fish:
    """A row is one handling of `count` fish that are alike. Missing is "", NaN or NaT.

    A measured fish has a `length`; a batch known by its class has `length_min` and `length_max` instead.
    """

    second: Mask
    count: Numbers
    date: Dates
    location: Texts
    tag: Texts
    new_tag: Texts
    mark: Texts
    recaptured: Mask
    called_unmarked: Mask
    repeat: Mask
    sex: Texts
    length: Numbers
    length_min: Numbers
    length_max: Numbers
    length_type: Texts
    jack: Mask
    age: Texts
    fate: Texts
    opercula_damaged: Mask
    opportunistic: Mask
    # When and where a recaptured fish was marked, where its tag tells.
    marked_on: Dates
    marked_at: Texts

    def __len__(self) -> int:
        return len(self.count)

    def take(self, rows: NDArray[Any]) -> "Fish":
        return Fish(**{column.name: getattr(self, column.name)[rows] for column in fields(self)})

    def total(self, rows: Mask) -> int:
        return round(float(self.count[rows].sum()))

    @property
    def first(self) -> Mask:
        return ~self.second

    @property
    def unmarked(self) -> Mask:
        return self.second & ~self.recaptured

    @property
    def classed(self) -> Mask:
        return np.isnan(self.length) & ~np.isnan(self.length_min)

    def shorter_than(self, limit: float) -> Mask:
        return (self.length < limit) | (self.classed & (self.length_max <= limit))

    def at_least(self, limit: float) -> Mask:
        return (self.length >= limit) | (self.classed & (self.length_min >= limit))
