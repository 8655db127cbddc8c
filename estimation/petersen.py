"""Abundance from the counts of a two-event experiment, in one stratum or summed over several."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from estimation.chapman import bailey, bailey_variance, chapman, chapman_variance
from estimation.errors import EstimationError
from estimation.history_bootstrap import Bootstrap, bootstrap_histories
from estimation.intervals import check_level, normal_interval
from estimation.petersen_interval import Limits, limits_of_product, limits_of_sum, mid_p_limits
from estimation.radio_correction import RadioGroup, share_stayed
from estimation.results import Caution, Estimate, Interval, Stratum

# Under this many recaptures Chapman's estimate may be biased low (Seber 1982).
ENOUGH_RECAPTURES = 7
LARGEST_COUNT = 10**9

Counts = tuple[float, int, int]


@dataclass(frozen=True, kw_only=True)
class PetersenEstimate(Estimate):
    """`handled` is the number of distinct fish known to be in the run; `stayed` is the radio-tag share."""

    estimate: float
    se: float
    interval: Interval
    handled: float
    stayed: Estimate | None = None
    bootstrap: Bootstrap | None = None

    def sections(self) -> list[str]:
        stayed = f"Radio tags show that {self.stayed.estimate:.1%} of marks stayed." if self.stayed else ""
        return [*super().sections(), stayed, str(self.bootstrap or "")]


def petersen(
    marked: ArrayLike,
    inspected: ArrayLike,
    recaptured: ArrayLike,
    *,
    strata: Sequence[object] | None = None,
    replacement: bool = False,
    radio: Sequence[RadioGroup] = (),
    replicates: int = 0,
    drop_no_recapture: bool = False,
    level: float = 0.95,
    rng: np.random.Generator | int | None = None,
) -> PetersenEstimate:
    """Chapman's estimate, (M + 1)(C + 1) / (R + 1) - 1, with Seber's variance (Seber 1982).

    With `replacement` it is Bailey's (1951), M (C + 1) / (R + 1). Strata are estimated one by one and
    summed. The leading interval is mid-p, and is unbounded if a stratum has no recapture.

    Args:
        marked: Fish marked in event 1: a number, or one for each stratum. It may be fractional.
        inspected: Fish inspected in event 2, with the recaptures. With `replacement`, every capture counts.
        recaptured: Those of the inspected that were marked.
        strata: A name for each stratum.
        replacement: Whether a fish may have been inspected more than once.
        radio: Groups of radio-tagged fish. The marks are cut to the share that stayed, and its variance
            is added.
        replicates: The size of the capture-history bootstrap, or 0 for none.
        drop_no_recapture: Whether the bootstrap drops the replicates that have no recapture.
        level: The confidence level of the intervals.
        rng: A seed or generator for the bootstrap.

    >>> result = petersen(100, 100, 20)
    >>> round(result.estimate, 1), round(result.se, 1), round(result.lower), round(result.upper)
    (484.8, 82.0, 365, 742)
    >>> by_creek = petersen([50, 90], [99, 59], [9, 29], strata=["Upper", "Lower"], replacement=True)
    >>> by_creek.estimate, [stratum.estimate for stratum in by_creek.strata]
    (680.0, [500.0, 180.0])
    """
    check_level(level)
    names, given = _checked(marked, inspected, recaptured, strata, replacement)
    stayed = share_stayed(radio, level=level) if radio else None
    share = (stayed and stayed.estimate) or 1
    # Fish that were recaptured stayed, whatever the radio tags suggest.
    counts = [(max(m * share, min(m, 1 if replacement and r else r)), c, r) for m, c, r in given]
    formula, variance = (bailey, bailey_variance) if replacement else (chapman, chapman_variance)
    estimates = [float(formula(*stratum)) for stratum in counts]
    variances = [float(variance(*stratum)) for stratum in counts]
    share_cv = ((stayed and stayed.se) or 0) / share
    total = sum(estimates)
    se = math.hypot(math.sqrt(sum(variances)), total * share_cv)
    handled = float(sum(m if replacement else m + c - r for m, c, r in counts))

    parts = [
        _stratum_limits(estimate, stratum, level, replacement)
        for estimate, stratum in zip(estimates, counts, strict=True)
        if stratum[0] or stratum[1]
    ]
    bootstrap = None
    if replicates and any(r for _, _, r in counts):
        bootstrap = bootstrap_histories(
            counts,
            replicates=replicates,
            radio=radio,
            replacement=replacement,
            drop_no_recapture=drop_no_recapture,
            level=level,
            rng=rng,
        )
    return PetersenEstimate(
        method="bailey" if replacement else "petersen",
        estimate=total,
        se=se,
        interval=leading_interval(parts, stayed, floor=handled, kind="mid-p", level=level),
        conventional=normal_interval(total, se, floor=handled, level=level) if se else None,
        strata=tuple(
            Stratum(
                name,
                estimates[i],
                math.hypot(math.sqrt(variances[i]), estimates[i] * share_cv),
                {
                    "marked": given[i][0],
                    **({"marks_stayed": counts[i][0]} if stayed else {}),
                    "inspected": given[i][1],
                    "recaptured": given[i][2],
                },
            )
            for i, name in enumerate(names)
        ),
        warnings=_cautions(names, given, share, replacement),
        handled=handled,
        stayed=stayed,
        bootstrap=bootstrap,
    )


def leading_interval(
    parts: Sequence[Limits], stayed: Estimate | None, *, floor: float, kind: str, level: float
) -> Interval:
    """The interval of a sum of strata, widened for the share of marks that stayed."""
    limits = limits_of_sum(parts, level=level)
    if stayed and stayed.estimate and stayed.lower and stayed.upper:
        limits = limits_of_product(limits, Limits(stayed.estimate, stayed.lower, stayed.upper))
    lower = max(min(limits.lower, limits.estimate), floor)
    upper = None if math.isinf(limits.upper) else max(limits.upper, limits.estimate, floor)
    return Interval(lower, upper, kind, level)


def checked_count(value: object, label: str, where: str = "") -> int:
    """A whole number of fish. `label` says what was done to them, and `where` begins the refusal."""
    if (
        isinstance(value, int | float | np.integer | np.floating)
        and 0 <= value <= LARGEST_COUNT
        and not value % 1
    ):
        return int(value)
    shown = f"{value:g}" if isinstance(value, float) else value
    raise EstimationError(
        f"{where}{shown} fish {label} is not a count. Give a whole number from 0 to "
        f"{LARGEST_COUNT:,}; it cannot be negative or missing."
    )


def _stratum_limits(estimate: float, counts: Counts, level: float, replacement: bool) -> Limits:
    marked, inspected, recaptured = counts
    if not (marked and inspected):
        return Limits(estimate, estimate, math.inf)
    lower, upper = mid_p_limits(marked, inspected, recaptured, level=level, replacement=replacement)
    return Limits(estimate, lower, upper if recaptured else math.inf)


def _checked(
    marked: ArrayLike,
    inspected: ArrayLike,
    recaptured: ArrayLike,
    strata: Sequence[object] | None,
    replacement: bool,
) -> tuple[list[str], list[Counts]]:
    try:
        table = np.array([np.ravel(column) for column in (marked, inspected, recaptured)], dtype=float).T
    except (TypeError, ValueError, OverflowError):
        raise EstimationError(
            "Give marked, inspected and recaptured as numbers, one of each for every stratum."
        ) from None
    if strata is None:
        strata = ["All fish"] if len(table) == 1 else range(1, len(table) + 1)
    names = [str(name) for name in strata]
    if len(names) != len(table):
        raise EstimationError(f"There are {len(table)} strata but {len(names)} names. Give one for each.")
    counts: list[Counts] = []
    for name, (m, c, r) in zip(names, table.tolist(), strict=True):
        where = f"Stratum {name}: " if len(names) > 1 else ""
        for label, value in (("marked", m), ("inspected", c), ("recaptured", r)):
            # Marks may be fractional, once they have been cut for fish that left.
            fractional = label == "marked" and 0 <= value <= LARGEST_COUNT
            checked_count(math.floor(value) if fractional else value, label, where)
        if r > c:
            raise EstimationError(
                f"{where}{r:,.0f} recaptures is more than the {c:,.0f} fish inspected. The fish inspected "
                "include the recaptures; correct one of the two counts.",
                code="more_recaptures_than_inspected",
            )
        if r > m and not (replacement and m >= 1):
            raise EstimationError(
                f"{where}{r:,.0f} recaptures is more than the {m:,g} fish marked. Count each recaptured fish "
                "once, or add the marking records that are missing.",
                code="more_recaptures_than_marked",
            )
        counts.append((int(m) if m.is_integer() else m, int(c), int(r)))
    for position, action in enumerate(("marked", "inspected")):
        if not any(stratum[position] for stratum in counts):
            raise EstimationError(
                f"No fish have been {action}. An estimate needs fish from both events.", code="no_fish"
            )
    return names, counts


def _cautions(names: list[str], counts: list[Counts], share: float, replacement: bool) -> tuple[Caution, ...]:
    found: dict[str, list[str]] = {}
    for name, (marked, inspected, recaptured) in zip(names, counts, strict=True):
        conditions = {
            "empty_stratum": not (marked and inspected),
            "no_recaptures": marked and inspected and not recaptured,
            "few_recaptures": 0 < recaptured < ENOUGH_RECAPTURES,
            "no_variance": recaptured
            and (recaptured == inspected or (recaptured == marked and not replacement)),
            "radio_share_too_low": not replacement and recaptured > marked * share,
        }
        for code in (code for code, holds in conditions.items() if holds):
            found.setdefault(code, []).append(name)
    remedy = "Inspect more fish, or pool strata." if len(names) > 1 else "Mark or inspect more fish."
    messages = {
        "empty_stratum": "No fish were marked or none were inspected{}, so only the fish handled there are "
        "counted. Pool strata.",
        "no_recaptures": "There are no recaptures{}, so the estimate is a rough minimum and has no upper "
        f"limit. {remedy}",
        "few_recaptures": f"There are fewer than {ENOUGH_RECAPTURES} recaptures{{}}, so the estimate is "
        f"imprecise and may be low. {remedy}",
        "no_variance": "Every fish of one event was also in the other{}, so the SE formula gives zero. "
        "Quote the mid-p interval.",
        "radio_share_too_low": "More fish were recaptured{} than the radio tags suggest stayed, so the "
        "recaptures stand in for the marks. Check how the fates are mapped.",
    }
    return tuple(
        Caution(code, messages[code].format(f" in stratum {'; '.join(where)}" if len(names) > 1 else ""))
        for code, where in found.items()
    )
