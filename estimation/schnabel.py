"""A closed population that is sampled many times."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, gammaincinv, stdtrit

from estimation.errors import EstimationError
from estimation.histories import Vector, checked_histories
from estimation.intervals import check_level, normal_interval
from estimation.petersen import ENOUGH_RECAPTURES, checked_count
from estimation.results import Caution, Estimate, HypothesisTest, Interval, Stratum
from estimation.text_tables import number

CLOSURE_ALPHA = 0.05


@dataclass(frozen=True, kw_only=True)
class Schnabel(Estimate):
    """Each stratum is an occasion, with the estimate as it stood then."""

    handled: int
    schumacher_eschmeyer: Estimate | None

    def sections(self) -> list[str]:
        other = self.schumacher_eschmeyer
        if other is None:
            return super().sections()
        line = f"Schumacher-Eschmeyer {number(other.estimate)}"
        if other.interval:
            line += f", SE {number(other.se)}, {other.interval}"
        return [line, *super().sections()]


def schnabel(
    histories: ArrayLike,
    counts: ArrayLike | None = None,
    *,
    occasions: Sequence[object] | None = None,
    level: float = 0.95,
) -> Schnabel:
    """Estimate a closed population from capture histories, which are as for `jolly_seber`.

    With C caught, R of them marked and M marks at large on each occasion, Schnabel's (1938) estimate as
    Chapman modified it is sum(C M) / (sum(R) + 1). Schumacher and Eschmeyer's (1943), sum(C M^2) / sum(R M),
    stands beside it. Fish that were not released leave the marks at large.

    >>> round(schnabel(["110", "101", "011", "100", "010", "001"], [9, 8, 7, 33, 34, 35]).estimate)
    282
    """
    checked = checked_histories(histories, counts, occasions)
    summary = checked.summary()
    return _estimate(
        summary.caught, summary.marked, summary.released, checked.occasions, checked.handled, level
    )


def schnabel_from_counts(
    caught: Sequence[float],
    recaptured: Sequence[float],
    released: Sequence[float | None] | None = None,
    *,
    occasions: Sequence[object] | None = None,
    level: float = 0.95,
) -> Schnabel:
    """Estimate a closed population as `schnabel` does, from each occasion's counts. Batch marks will do.

    Args:
        caught: The fish caught on each occasion, in order of time, with the recaptures.
        recaptured: Those of them that bore a mark from an earlier occasion.
        released: The marked fish put back, recaptures too. The default is all that were caught. The last
            occasion's does not matter, and may be None.
        occasions: A label for each occasion.
        level: The confidence level of the intervals.

    Raises:
        EstimationError: The counts cannot be true, or no fish was caught while marks were at large.

    >>> round(schnabel_from_counts([50, 50, 50], [0, 9, 15]).estimate)
    282
    """
    released = caught if released is None else released
    labels = tuple(map(str, range(1, len(caught) + 1) if occasions is None else occasions))
    if not len(labels) == len(caught) == len(recaptured) == len(released):
        raise EstimationError("The columns differ in length. Give one value of each for every occasion.")
    rows, at_large, ever_marked, handled = [], 0, 0, 0
    for place, (label, *given) in enumerate(zip(labels, caught, recaptured, released, strict=True), 1):
        where = f"Occasion {label}: "
        catch, again = checked_count(given[0], "caught", where), checked_count(given[1], "recaptured", where)
        is_unknown = given[2] is None or given[2] != given[2]
        put_back = (
            catch if place == len(labels) and is_unknown else checked_count(given[2], "released", where)
        )
        _check_occasion(where, catch, again, put_back if place < len(labels) else catch, at_large)
        rows.append((catch, again, put_back))
        # A fish that got no mark may have been put back and counted again, so only these are surely distinct.
        handled = max(handled, ever_marked + catch - again)
        at_large, ever_marked = at_large + put_back - again, ever_marked + max(put_back - again, 0)
    columns = np.array(rows, dtype=float).reshape(-1, 3).T
    result = _estimate(columns[0], columns[1], columns[2], labels, handled, level)
    return replace(result, warnings=(*_only_new_marks(*columns[:, :-1]), *result.warnings))


def _only_new_marks(caught: Vector, recaptured: Vector, released: Vector) -> list[Caution]:
    if not (recaptured.any() and np.array_equal(released, caught - recaptured)):
        return []
    message = (
        "On each occasion the fish released are just those caught less the recaptures, so every recapture is "
        "taken as removed. If they were put back, the estimate is too low: count them among the released."
    )
    return [Caution("recaptures_not_released", message)]


def _check_occasion(where: str, caught: int, recaptured: int, released: int, at_large: int) -> None:
    for count, what in ((recaptured, "recaptures"), (released, "released")):
        if count > caught:
            raise EstimationError(
                f"{where}{count:,} {what} is more than the {caught:,} fish caught. The fish caught include "
                "the recaptures; correct one of the counts."
            )
    if recaptured > at_large:
        raise EstimationError(
            f"{where}{recaptured:,} recaptures is more than the {at_large:,} marks then at large. Put the "
            "occasions in order of time, and count as recaptures only fish marked on an earlier one.",
            code="more_recaptures_than_marked",
        )


def _estimate(
    caught: Vector, recaptured: Vector, released: Vector, labels: Sequence[str], handled: int, level: float
) -> Schnabel:
    check_level(level)
    marks_added = released - recaptured
    at_large = np.cumsum(marks_added) - marks_added
    exposure = np.cumsum(caught * at_large)
    if not exposure.any():
        raise EstimationError(
            "No fish was caught while marks were at large. Schnabel needs a catch on two occasions.",
            code="too_few_occasions",
        )
    running = exposure / (np.cumsum(recaptured) + 1)
    estimate, total = max(float(running[-1]), float(handled)), float(recaptured.sum())
    # Recaptures are drawn without replacement, so they vary less than a Poisson count (Seber 1982, 4.1.2).
    dispersion = float(
        (caught * at_large) @ ((1 - at_large / estimate) * (1 - caught / estimate)) / exposure[-1]
    )
    dispersion = max(dispersion, 1 / (total + 1))
    se = estimate * math.sqrt(dispersion / (total + 1))
    closure = _closure_test(caught, recaptured, at_large)
    return Schnabel(
        method="schnabel",
        estimate=estimate,
        se=se,
        interval=_recapture_interval(float(exposure[-1]), total, dispersion, handled, level),
        conventional=normal_interval(estimate, se, floor=handled, level=level),
        strata=tuple(
            Stratum(
                label,
                float(running[i]) if exposure[i] else None,
                None,
                {
                    "caught": int(caught[i]),
                    "recaptured": int(recaptured[i]),
                    "released": int(released[i]),
                    "marks_at_large": int(at_large[i]),
                },
            )
            for i, label in enumerate(labels)
        ),
        tests=(closure,),
        warnings=tuple(_cautions(total, closure, float(running[-1]), handled)),
        handled=handled,
        schumacher_eschmeyer=_schumacher_eschmeyer(caught, recaptured, at_large, handled, level),
    )


def _recapture_interval(
    exposure: float, recaptures: float, dispersion: float, handled: int, level: float
) -> Interval:
    """Jeffreys' limits for the expected recaptures, turned into limits for the population."""
    tails = np.array([1 + level, 1 - level]) / 2
    most, fewest = dispersion * gammaincinv(recaptures / dispersion + 0.5, tails)
    lower = max(float(exposure / most), float(handled))
    upper = max(float(exposure / fewest), lower + 1) if recaptures else None
    return Interval(lower, upper, "Poisson", level)


def _schumacher_eschmeyer(
    caught: Vector, recaptured: Vector, at_large: Vector, handled: int, level: float
) -> Estimate | None:
    if not recaptured.any():
        return None
    used = caught * at_large > 0
    caught, recaptured, at_large = caught[used], recaptured[used], at_large[used]
    information = float(caught @ at_large**2)
    slope = float(recaptured @ at_large) / information
    estimate, df = max(1 / slope, float(handled)), len(caught) - 1
    residual = float(caught @ (recaptured / caught - slope * at_large) ** 2)
    if df < 1 or residual < 1e-12:
        return Estimate(method="schumacher-eschmeyer", estimate=estimate, se=None)
    slope_se = math.sqrt(residual / df / information)
    reach = float(stdtrit(df, 0.5 + level / 2)) * slope_se
    upper = max(1 / (slope - reach), float(handled)) if slope > reach else None
    interval = Interval(max(1 / (slope + reach), float(handled)), upper, "t on 1/N", level)
    return Estimate(
        method="schumacher-eschmeyer", estimate=estimate, se=slope_se / slope**2, interval=interval
    )


def _closure_test(caught: Vector, recaptured: Vector, at_large: Vector) -> HypothesisTest:
    """In a closed population the marked share of the catch rises in step with the marks at large."""
    name = "Marked share follows the marks at large"
    used = caught * at_large > 0
    caught, recaptured = caught[used], recaptured[used]
    share = at_large[used] * recaptured.sum() / (caught @ at_large[used])
    if len(caught) < 2 or not recaptured.any() or share.max() >= 1:
        return HypothesisTest(name, None, None, None)
    statistic = float(((recaptured - caught * share) ** 2 / (caught * share * (1 - share))).sum())
    return HypothesisTest(name, statistic, len(caught) - 1, float(chdtrc(len(caught) - 1, statistic)))


def _cautions(recaptures: float, closure: HypothesisTest, modelled: float, handled: int) -> list[Caution]:
    cautions = []
    if recaptures == 0:
        message = "No marked fish was recaptured, so only the lower limit means anything. Sample again."
        cautions.append(Caution("no_recaptures", message))
    elif recaptures < ENOUGH_RECAPTURES:
        message = f"With under {ENOUGH_RECAPTURES} recaptures the estimate may be low. Sample again."
        cautions.append(Caution("few_recaptures", message))
    if closure.p is not None and closure.p < CLOSURE_ALPHA:
        message = "The marked share does not follow the marks at large. If fish come or go, use Jolly-Seber."
        cautions.append(Caution("not_closed", message))
    if modelled < handled:
        message = (
            f"The formula gives {modelled:,.0f} fish, but {handled:,} different fish were handled, so the "
            "estimate is that minimum. If fish come or go, use Jolly-Seber."
        )
        cautions.append(Caution("below_fish_handled", message))
    return cautions
