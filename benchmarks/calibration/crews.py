"""Two-event seasons as real crews record them, with the true run and its females."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]
_OPENING_DAY = np.datetime64("2025-08-03")
_DAYS = 42
_LENGTH, _LENGTH_SD, _MEASURING_SD = 600, 45, 5


@dataclass(frozen=True, kw_only=True)
class Crew:
    """A run, and how it was worked. A pair has one value for each event; the defaults are a clean season.

    Each event catches a share `caught`. On the log-odds scale, capture rises by `favors_size` for each SD of
    length, by `favors_males` for a male, and by `favors_late` in the second half of the run. Event 2 is
    spread over `passes`, and a fish may be met on each. A share `sampled` of fish is sexed and measured.
    """

    run: int = 3000
    caught: tuple[float, float] = (0.3, 0.3)
    favors_size: tuple[float, float] = (0, 0)
    # What `favors_size` multiplies: length in SDs ("steady"), its closeness to the mean, or a step there.
    size_curve: str = "steady"
    favors_males: tuple[float, float] = (0, 0)
    favors_late: tuple[float, float] = (0, 0)
    dated: bool = False
    sampled: tuple[float, float] = (1, 1)
    # The share of recaptures that event 2 sexes and measures, if it is not that of the unmarked fish.
    recaptures_sampled: float | None = None
    # The share of males that event 1 calls female, and of females that it calls male.
    misread: tuple[float, float] = (0, 0)
    length_shift: float = 0
    # Millimeters that males alone gain between the events.
    kype: float = 0
    passes: int = 1
    marks_unmarked: bool = False
    tag_loss: float = 0
    secondary_mark: bool = False
    double_tagged: float = 0
    # The fish left unsexed: "bright" in event 1, "decayed" in event 2, "small" in both, or "any" at random.
    # Or, with nothing recorded to tell them by, "small at marking", "small carcasses" or "female carcasses".
    unsexed: str = ""
    # Only event 1 takes scales, as at most weirs.
    aged: bool = False


@dataclass(frozen=True)
class Recorded:
    """`fish` is ready for `two_event`."""

    fish: dict[str, NDArray[Any]]
    run: int
    females: int


def simulate(crew: Crew, rng: np.random.Generator) -> Recorded:
    def chance(share: Any, size: int = crew.run) -> Mask:
        return np.asarray(rng.random(size) < share)

    male, size, day = chance(0.5), rng.normal(size=crew.run), rng.integers(0, _DAYS, crew.run)
    if crew.unsexed.startswith("small"):
        # The smallest fish of a run are its young males.
        size = np.where(male & chance(0.2), size / 2 - 3, size)
    curve = {"steady": size, "peak": -(size**2) / 2, "step": np.sign(size)}[crew.size_curve]
    first, second = (
        _capture(
            crew.caught[i],
            crew.favors_size[i] * curve
            + crew.favors_males[i] * male
            + crew.favors_late[i] * (day >= _DAYS / 2),
        )
        for i in range(2)
    )
    marked = chance(first)
    visits = [np.flatnonzero(chance(1 - (1 - second) ** (1 / crew.passes))) for _ in range(crew.passes)]
    fish = np.concatenate([np.flatnonzero(marked), *visits])
    rows = len(fish)
    later = np.arange(rows) >= marked.sum()

    has_two = marked & chance(crew.double_tagged)
    tag_on = marked[fish] & (~later | ~chance(crew.tag_loss)[fish])
    second_on = has_two[fish] & (~later | ~chance(crew.tag_loss)[fish])
    known = later & (tag_on | second_on | (marked[fish] & crew.secondary_mark))
    rate = crew.sampled[1] if crew.recaptures_sampled is None else crew.recaptures_sampled
    sampled = chance(np.where(known, rate, np.where(later, crew.sampled[1], crew.sampled[0])), rows)
    called_male = male[fish] ^ (~later & chance(np.where(male[fish], *crew.misread), rows))
    unsexed, condition = _left_unsexed(crew.unsexed, male[fish], size[fish], later, rng)
    length = (
        _LENGTH + _LENGTH_SD * size[fish] + rng.normal(0, _MEASURING_SD, rows) + crew.length_shift * later
    )
    length += crew.kype * (later & male[fish])
    table = {
        "event": np.where(later, 2, 1),
        "tag": np.where(tag_on, 2.0 * fish + 1, np.nan),
        "sex": np.where(sampled & ~unsexed, np.where(called_male, "M", "F"), ""),
        "length": np.where(sampled, np.round(length), np.nan),
    }
    if crew.double_tagged:
        table["second_tag"] = np.where(second_on, 2.0 * fish + 2, np.nan)
    if crew.secondary_mark:
        table["mark"] = np.where(marked[fish], "LLOP", "")
    if crew.marks_unmarked:
        is_new = np.zeros(rows, dtype=bool)
        is_new[np.unique(2 * fish + later, return_index=True)[1]] = True
        table["repeat"], table["new_mark"] = ~is_new, np.where(later & is_new, "DORSAL", "")
    if condition is not None:
        table["condition"] = condition
    if crew.dated:
        table["date"] = _OPENING_DAY + day[fish] + later * rng.integers(14, 29, rows)
    if crew.aged:
        table["age"] = np.where(later, "", np.where(size[fish] > 0.5, "2.1", "1.1"))
    return Recorded(table, crew.run, int((~male).sum()))


def _capture(share: float, appeal: NDArray[np.float64]) -> NDArray[np.float64]:
    """Logistic chances whose mean is `share`."""
    odds = np.exp(appeal - appeal.mean()) * share / (1 - share)
    for _ in range(6):
        mean = (odds / (1 + odds)).mean()
        odds *= share / (1 - share) * (1 - mean) / mean
    return np.asarray(odds / (1 + odds))


def _left_unsexed(
    which: str, male: Mask, size: NDArray[np.float64], later: Mask, rng: np.random.Generator
) -> tuple[Mask, NDArray[np.str_] | None]:
    """Also each fish's condition, where the crew records it. Bright and decayed fish are mostly male."""
    draw, again = rng.random((2, len(male)))
    if which in ("bright", "decayed"):
        is_so = (later == (which == "decayed")) & (draw < np.where(male, 0.45, 0.15))
        return is_so & (again < 0.8), np.where(is_so, which, "ripe")
    if which in ("small at marking", "small carcasses"):
        return (later == (which == "small carcasses")) & (size < -0.8) & (draw < 0.7), None
    if which == "female carcasses":
        return later & ~male & (draw < 0.5), None
    if which == "any":
        return draw < 0.1, np.where(again < 0.3, "bright", "ripe")
    return (size < -2) & (which == "small"), None
