"""Escapement from the area under the curve of live counts."""

import datetime
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Any

import numpy as np
from scipy.special import stdtrit

from estimation.errors import EstimationError
from estimation.intervals import check_level, normal_interval, z_value
from estimation.results import Caution, Estimate, Interval, Stratum
from estimation.surveys.counting_error import CountingError, counting_error
from estimation.surveys.counts import Survey, check_one_season, check_positive, check_se, grouped

# An end count above this share of the peak leaves much of the curve to the tail rule.
OPEN_END_SHARE = 0.5
_ENOUGH_DF = 2
COUNTS, LIFE, EFFICIENCY = "the counts", "stream life", "observer efficiency"


@dataclass(frozen=True, kw_only=True)
class AreaUnderCurve(Estimate):
    """Each stratum is a reach. `allows_for` names the sources of error that the SE and interval include."""

    fish_days: float
    stream_life: float
    efficiency: float
    counting_error: CountingError | None = None
    allows_for: tuple[str, ...] = ()

    def sections(self) -> list[str]:
        return [errors_in_words(self.allows_for, self.counting_error), *super().sections()]


def errors_in_words(allows_for: Sequence[str], counting: CountingError | None) -> str:
    if not allows_for:
        return (
            "There is no interval, since no error is known. Repeat some counts, or give the CV of a count or "
            "the SE of stream life or of observer efficiency."
        )
    included = [f"{name} ({counting})" if name == COUNTS else name for name in allows_for]
    text = f"The interval allows for error in {' and in '.join(included)}."
    if exact := [name for name in (COUNTS, LIFE, EFFICIENCY) if name not in allows_for]:
        text += f" It takes {' and '.join(exact)} as exact."
    return text


def area_under_curve(
    dates: Iterable[Any],
    live: Iterable[float | None],
    *,
    stream_life: float,
    efficiency: float = 1.0,
    reaches: Iterable[object] | None = None,
    stream_life_se: float = 0,
    efficiency_se: float = 0,
    count_cv: float | None = None,
    level: float = 0.95,
) -> AreaUnderCurve:
    """Fish-days over stream life (days) and observer efficiency, for each reach and summed.

    Fish-days are the trapezoids between surveys, plus count x stream life / 2 at each end (Hilborn, Bue and
    Sharr 1999). Counts on one day are averaged, and None is not surveyed. There is an SE only where
    the counts, the stream life or the efficiency has a known error.

    Args:
        dates: The date of each count.
        live: The live fish counted.
        stream_life: The days for which a spawner is there to be seen.
        efficiency: The share of the fish present that observers see.
        reaches: The reach of each count, if there are several.
        stream_life_se: The SE of the stream life.
        efficiency_se: The SE of the efficiency, which is an error that all the counts share.
        count_cv: The CV of one count, such as 0.2. By default it is found from any counts of one reach
            that were repeated on one day.
        level: The confidence level of the intervals.

    >>> area_under_curve(["2020-10-01", "2020-10-11", "2020-10-21"], [0, 500, 0], stream_life=10).estimate
    500.0
    """
    check_positive(stream_life, "stream life, in days,")
    check_positive(efficiency, "observer efficiency")
    if efficiency > 1:
        raise EstimationError(f"Observer efficiency is {efficiency:g}. Give it as a share, at most 1.")
    check_level(level)
    check_se(stream_life_se, "stream life")
    check_se(efficiency_se, "observer efficiency")
    surveys = [survey for survey in _surveys(dates, live, reaches) if survey.live is not None]
    check_one_season(surveys)
    by_day = grouped(surveys, lambda survey: (survey.reach, survey.date))
    counting = counting_error(count_cv, ([survey.live or 0 for survey in day] for day in by_day.values()))
    strata, cautions, between_surveys, seen, squares = [], [], 0.0, 0.0, 0.0
    for reach, passes in grouped(surveys, lambda survey: survey.reach).items():
        curve = daily_means((survey.date, survey.live or 0) for survey in passes)
        days = fish_days(curve, stream_life)
        between_surveys += fish_days(curve, 0)
        for (date, count), span in zip(curve, _days_stood_for(curve, stream_life), strict=True):
            squares += (count * span) ** 2 / len(by_day[reach, date])
        seen += max(count for _, count in curve)
        details = {"surveys": len(curve), "peak": max(count for _, count in curve), "fish_days": days}
        strata.append(Stratum(reach or "All", days / stream_life / efficiency, None, details))
        cautions += _cautions(curve, stream_life, f" of {reach}" if reach else "")
    total = sum(stratum.details["fish_days"] for stratum in strata)
    estimate = total / stream_life / efficiency
    if estimate < seen * (1 - 1e-9):
        message = f"The estimate is under the {seen:,.0f} fish seen alive at once. Check the stream life."
        cautions.append(Caution("below_peak_count", message))
    # The tails are proportional to stream life, so its error acts on the trapezoids alone.
    from_life = between_surveys / efficiency * stream_life_se / stream_life**2
    from_counts = counting.cv * math.sqrt(squares) / stream_life / efficiency if counting else 0.0
    errors = {COUNTS: from_counts, LIFE: from_life, EFFICIENCY: estimate * efficiency_se / efficiency}
    se = math.hypot(*errors.values()) or None
    spread = 1.0
    if se:
        # A CV from a few repeats is itself in doubt, which widens the interval as in Satterthwaite's t.
        df = counting.df * (se / from_counts) ** 4 if counting and counting.df else None
        spread = math.exp((float(stdtrit(df, 0.5 + level / 2)) if df else z_value(level)) * se / estimate)
        cautions += _counting_cautions(counting, df)
    return AreaUnderCurve(
        method="auc",
        estimate=estimate,
        se=se,
        interval=Interval(max(estimate / spread, seen), max(estimate * spread, seen), "log-normal", level)
        if se
        else None,
        conventional=normal_interval(estimate, se, floor=seen, level=level) if se else None,
        strata=tuple(strata),
        warnings=tuple(cautions),
        fish_days=total,
        stream_life=stream_life,
        efficiency=efficiency,
        counting_error=counting,
        allows_for=tuple(name for name, error in errors.items() if error),
    )


Curve = Sequence[tuple[datetime.date, float]]


def daily_means(counts: Iterable[tuple[datetime.date, float]]) -> Curve:
    days = grouped(sorted(counts), lambda count: count[0])
    return [(date, fmean(count for _, count in passes)) for date, passes in days.items()]


def fish_days(curve: Curve, life: float) -> float:
    counts = [count for _, count in curve]
    trapezoids = np.trapezoid(counts, [date.toordinal() for date, _ in curve])
    return float(trapezoids) + (counts[0] + counts[-1]) * life / 2


def _days_stood_for(curve: Curve, life: float) -> list[float]:
    """Fish-days are the sum of the counts, each times half of the time to the surveys on either side."""
    between = [life, *((later - earlier).days for (earlier, _), (later, _) in pairwise(curve)), life]
    return [(before + after) / 2 for before, after in pairwise(between)]


def _surveys(dates: Iterable[Any], live: Iterable[Any], reaches: Iterable[object] | None) -> list[Survey]:
    dates, live = list(dates), list(live)
    names = [""] * len(dates) if reaches is None else [str(reach or "") for reach in reaches]
    if not len(dates) == len(live) == len(names):
        raise EstimationError("Give one date, and one reach if there are reaches, for each live count.")
    return [Survey(date, count, reach=name) for date, count, name in zip(dates, live, names, strict=True)]


def _counting_cautions(counting: CountingError | None, df: float | None) -> list[Caution]:
    remedy = "Have a second observer repeat some counts near the peak, or give the CV of a count."
    if not counting:
        return [Caution("no_counting_error", f"The interval leaves out counting error. {remedy}")]
    if df and df < _ENOUGH_DF:
        return [
            Caution("few_repeats", f"So few counts were repeated that the interval is very wide. {remedy}")
        ]
    return []


def _cautions(curve: Curve, stream_life: float, of_reach: str) -> list[Caution]:
    if len(curve) == 1:
        message = f"There is a single survey{of_reach}, so its estimate is only a minimum. Survey again."
        return [Caution("single_survey", message)]
    cautions = []
    peak = max(count for _, count in curve)
    for end, (_, count) in (("first", curve[0]), ("last", curve[-1])):
        if count > OPEN_END_SHARE * peak:
            message = (
                f"The {end} survey{of_reach} counted {count / peak:.0%} of the peak, so much of the run lies "
                "outside the surveys. Survey from before the fish arrive until they are gone."
            )
            cautions.append(Caution("open_ended_curve", message))
    gap, start = max(((curve[i + 1][0] - curve[i][0]).days, curve[i][0]) for i in range(len(curve) - 1))
    if gap > stream_life:
        message = (
            f"{gap} days passed after the survey{of_reach} on {start}, which is longer than the stream life, "
            "so fish could come and go unseen. Check the dates, and survey more often."
        )
        cautions.append(Caution("long_gap", message))
    return cautions
