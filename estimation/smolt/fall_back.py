"""Marked fish that fall back or die above the trap, and so never have the chance to be recaptured."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, betaincinv

from estimation.errors import EstimationError
from estimation.petersen import checked_count
from estimation.petersen_interval import Limits
from estimation.radio_correction import RadioGroup, share_stayed
from estimation.results import Caution
from estimation.smolt.table import Floats, TrapTable

Available = str | tuple[int, int]
_ENOUGH_TRACKED = 20


@dataclass(frozen=True)
class FallBack:
    """`passed` of the `tracked` radio-tagged fish went on past the trap. That `share` has Wilson's limits."""

    passed: int
    tracked: int
    share: float
    se: float
    lower: float
    upper: float

    @property
    def limits(self) -> Limits:
        return Limits(self.share, min(self.lower, self.share), max(self.upper, self.share))

    def draw(self, least: Floats, rng: np.random.Generator) -> Floats:
        """A share from Jeffreys' posterior for each of `least`, which it cannot lie below."""
        # Drawn as the share that fell back, whose lower tail keeps its precision.
        shapes = self.tracked - self.passed + 0.5, self.passed + 0.5
        fell_back = betaincinv(*shapes, rng.random(len(least)) * betainc(*shapes, 1 - least))
        return np.maximum(1 - fell_back, least)

    def __str__(self) -> str:
        return (
            f"{self.passed:,} of {self.tracked:,} radio-tagged fish went on past the trap.\n"
            f"The estimate counts {self.share:.1%} of the marked fish (SE {self.se:.1%}) as available to it."
        )


def passed_and_tracked(available: Available) -> tuple[int, int]:
    """Read "40/66", or check a pair of counts."""
    found = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:/|of)\s*([0-9]{1,9})\s*", str(available))
    counts = (int(found[1]), int(found[2])) if found else available
    if not isinstance(counts, tuple | list) or len(counts) != 2:
        raise EstimationError(
            "Give the radio-tagged fish that went on past the trap and all that were tracked, as 40/66. A "
            "share alone does not say how well it is known."
        )
    passed, tracked = checked_count(counts[0], "past the trap"), checked_count(counts[1], "tracked")
    if passed > tracked:
        raise EstimationError(
            f"{passed:,} fish past the trap is more than the {tracked:,} tracked. Write it as 40/66."
        )
    if not passed:
        raise EstimationError(
            "No radio-tagged fish went on past the trap, so no marked fish could have been recaptured. Give "
            "those that passed, not those that fell back, or leave fall-back out."
        )
    return passed, tracked


def fall_back_of(available: Available, table: TrapTable, level: float) -> FallBack:
    passed, tracked = passed_and_tracked(available)
    share, se, lower, upper = _share(passed, tracked, level)
    recaptured, released = int(table.total_recaptured.sum()), int(table.released.sum())
    if recaptured and _share(recaptured, released, 0.95)[2] > _share(passed, tracked, 0.95)[3]:
        raise EstimationError(
            f"{recaptured / released:.0%} of the marked fish were recaptured, yet only {share:.0%} of the "
            "radio-tagged fish went on past the trap, so those do not speak for them. Check both counts, or "
            "leave fall-back out.",
            code="more_recaptures_than_available",
        )
    return FallBack(passed, tracked, share, se, lower, upper)


def fall_back_cautions(fall_back: FallBack | None, table: TrapTable) -> Iterator[Caution]:
    if fall_back and fall_back.tracked < _ENOUGH_TRACKED:
        yield Caution(
            "few_radio_tags",
            f"With under {_ENOUGH_TRACKED} radio-tagged fish, the share that passed the trap is poorly known "
            "and the SE may be too small. Quote the interval, and track more fish.",
        )
    if fall_back and table.total_recaptured.sum() > fall_back.share * table.released.sum():
        yield Caution(
            "radio_share_too_low",
            "More marked fish were recaptured than the radio tags suggest went past the trap, so the "
            "estimate is little more than the catch. Check the count of radio-tagged fish that passed.",
        )


def _share(part: int, whole: int, level: float) -> tuple[float, float, float, float]:
    found = share_stayed([RadioGroup(part, whole)], level=level)
    return part / whole, found.se or 0.0, found.lower or 0.0, found.upper or 1.0
