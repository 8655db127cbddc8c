"""Weigh the fates of radio-tagged fish by the marks released alongside them."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimation.errors import EstimationError
from estimation.experiment.fish import Fish
from estimation.radio_correction import RadioGroup


@dataclass(frozen=True)
class RadioFates:
    """When each radio-tagged fish was `released`, and whether it `stayed`. Leave censored fish out.

    `period_ends` are the last days of the marking periods, but for the final one.
    """

    released: Sequence[datetime.date | str]
    stayed: Sequence[bool]
    period_ends: Sequence[datetime.date | str] = ()


def radio_groups(fates: RadioFates, fish: Fish) -> list[RadioGroup]:
    """A period with no fish of known fate joins the next, or the one before if it is the last."""
    try:
        released, ends = (
            np.array(days, dtype="datetime64[D]") for days in (fates.released, fates.period_ends)
        )
    except ValueError:
        raise EstimationError("Give the radio tags' dates and period ends as 2003-09-15.") from None
    if len(released) != len(fates.stayed) or np.isnat(released).any():
        raise EstimationError("Give one date of release and one fate for each radio tag.")
    if not released.size:
        return []
    ends = np.unique(ends)
    ends = ends[np.unique(np.searchsorted(ends, released))[:-1]]
    period = np.searchsorted(ends, released)
    tracked, stayed = np.bincount(period), np.bincount(period, np.asarray(fates.stayed, dtype=bool))
    dated = fish.first & ~np.isnat(fish.date)
    marked = np.bincount(np.searchsorted(ends, fish.date[dated]), fish.count[dated], len(tracked))
    weights = marked if marked.any() else tracked
    names = [*(f"To {end}" for end in ends), f"After {ends[-1]}"] if ends.size else ["Whole season"]
    return [
        RadioGroup(int(stayed[i]), int(tracked[i]), int(weights[i]), name) for i, name in enumerate(names)
    ]
