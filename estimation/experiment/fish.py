"""The fish of a two-event experiment, held a column at a time."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
Numbers = NDArray[np.float64]
Texts = NDArray[np.str_]
Dates = NDArray[np.datetime64]


def _not_given() -> Any:
    return np.empty(0)


@dataclass(frozen=True)
class Fish:
    """A row is one handling of `count` fish that are alike. Missing is "", NaN or NaT.

    A measured fish has a `length`; a batch known by its class has `length_min` and `length_max` instead.
    A recapture's `sex` and `length` place it in a stratum, and so are those of its marking where it can be
    traced. `seen_sex` and `seen_length` are what this handling itself observed.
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
    second_tag: Texts = field(default_factory=_not_given)
    new_mark: Texts = field(default_factory=_not_given)
    condition: Texts = field(default_factory=_not_given)
    seen_sex: Texts = field(default_factory=_not_given)
    seen_length: Numbers = field(default_factory=_not_given)
    mark_was_seen: Mask = field(default_factory=_not_given)
    # How event 1 read a recapture's sex, and whether it gave the fish two tags.
    marking_sex: Texts = field(default_factory=_not_given)
    double_tagged: Mask = field(default_factory=_not_given)
    # Its `sex` comes only from an event that is known to have misread some.
    doubted_sex: Mask = field(default_factory=_not_given)

    def __post_init__(self) -> None:
        blank, never = np.full(len(self), ""), np.zeros(len(self), dtype=bool)
        defaults = {"seen_sex": self.sex, "seen_length": self.length, "marking_sex": self.sex}
        defaults |= dict.fromkeys(("second_tag", "new_mark", "condition"), blank)
        defaults |= dict.fromkeys(("mark_was_seen", "double_tagged", "doubted_sex"), never)
        for name, column in defaults.items():
            if not len(getattr(self, name)):
                object.__setattr__(self, name, column)

    def __len__(self) -> int:
        return len(self.count)

    def take(self, rows: NDArray[Any]) -> "Fish":
        return Fish(**{column.name: getattr(self, column.name)[rows] for column in fields(self)})

    def total(self, rows: Mask) -> int:
        return round(float((self.count * rows).sum()))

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
