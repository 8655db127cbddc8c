"""Simulated two-event seasons whose true run is known."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from estimation.errors import EstimationError

if TYPE_CHECKING:
    import pandas as pd

_OPENING_DAY = np.datetime64("2025-08-03")
_WEEKS = 6
_WEEKS_AT_LARGE = 3
_PUNCHES = np.array(["LLOP", "LCOP", "LUOP", "RLOP", "RCOP", "RUOP"])
_LENGTH_SD = 50


@dataclass(frozen=True)
class SimulatedSeason:
    """`fish` is ready for `two_event`; `run` and `females` are the truth."""

    fish: "pd.DataFrame"
    run: int
    females: int


def simulate_two_event(
    run: int = 10_000,
    *,
    marking_rate: float = 0.15,
    inspection_rate: float = 0.15,
    size_selectivity: float = 0,
    sex_selectivity: float = 1,
    poor_mixing: float = 1,
    tag_loss: float = 0,
    rng: np.random.Generator | int | None = None,
) -> SimulatedSeason:
    """Fish arrive over six weeks, get a tag and the week's punch, and are inspected about three weeks later.

    Each violation acts on both events, which is what biases a pooled estimate. The chance of capture grows
    by a factor exp(`size_selectivity`) with each standard deviation of length, is `sex_selectivity` times as
    great for males as for females, and is `poor_mixing` times as great in an event's second half as in its
    first. A share `tag_loss` of marked fish lose the tag but keep the punch.

    >>> season = simulate_two_event(2_000, rng=1)
    >>> season.run, sorted(set(season.fish["event"]))
    (2000, [1, 2])
    """
    import pandas as pd

    rates_are_shares = 0 < marking_rate <= 1 and 0 < inspection_rate <= 1 and 0 <= tag_loss <= 1
    if not (1 <= run <= 10_000_000 and rates_are_shares and sex_selectivity > 0 and poor_mixing > 0):
        raise EstimationError(
            "Give a run of 1 to 10,000,000 fish, rates between 0 and 1, and positive ratios."
        )
    generator = np.random.default_rng(rng)
    male, older = generator.random(run) < 0.5, generator.random(run) < 0.3
    size = generator.normal(0, 0.9, run) + (older - 0.3)
    arrives = generator.integers(0, 7 * _WEEKS, run)
    spawns = arrives + 7 * _WEEKS_AT_LARGE + generator.integers(-7, 8, run)
    appeal = np.exp(size_selectivity * size) * np.where(male, sex_selectivity, 1)

    def caught(rate: float, late: NDArray[np.bool_]) -> NDArray[np.bool_]:
        chance = appeal * np.where(late, poor_mixing, 1)
        return np.asarray(generator.random(run) < rate * chance / chance.mean())

    marked = caught(marking_rate, arrives >= 7 * _WEEKS / 2)
    inspected = caught(inspection_rate, spawns >= 7 * (_WEEKS / 2 + _WEEKS_AT_LARGE))
    keeps_tag = marked & (generator.random(run) >= tag_loss)
    rows = np.concatenate([np.flatnonzero(marked), np.flatnonzero(inspected)])
    first = np.arange(len(rows)) < marked.sum()
    fish = pd.DataFrame(
        {
            "event": np.where(first, 1, 2),
            "date": _OPENING_DAY + np.where(first, arrives[rows], spawns[rows]),
            "location": np.where(first, "Weir", generator.choice(["Inlet", "Lake"], len(rows))),
            "tag": np.where(first | keeps_tag[rows], (rows + 1).astype(str), ""),
            "mark": np.where(marked[rows], _PUNCHES[arrives[rows] // 7], ""),
            "sex": np.where(male[rows], "M", "F"),
            "length": 5 * np.round((620 + _LENGTH_SD * size[rows]) / 5),
            "age": np.where(older[rows], "2.1", "1.1"),
        }
    )
    return SimulatedSeason(fish, run, int((~male).sum()))
