"""Expansion factors, which turn a survey count into an escapement."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean, variance
from typing import Any

from scipy.special import stdtrit

from estimation.errors import EstimationError
from estimation.intervals import normal_interval
from estimation.results import Caution, Estimate, Interval, Stratum
from estimation.surveys.counts import check_positive, check_se, checked_count

ENOUGH_YEARS = 3


@dataclass(frozen=True, kw_only=True)
class ExpansionFactor(Estimate):
    abundance: float
    count: float


@dataclass(frozen=True, kw_only=True)
class MeanExpansion(Estimate):
    """The mean of the years' factors, which are the strata. `se` is that of the mean.

    `prediction_se` is the error in taking the mean as the factor of another year.
    """

    sd: float | None
    cv: float | None
    prediction_se: float | None


def expansion_factor(
    abundance: Estimate | float, count: float, *, se: float | None = None, level: float = 0.95
) -> ExpansionFactor:
    """Abundance over the count, with variance var(N) / count^2 (Clark, Reed and Tracy 2006).

    Given a result, the factor takes its SE and its leading interval.

    >>> factor = expansion_factor(23_685, 6_396, se=7_835)
    >>> round(factor.estimate, 1), round(factor.se, 1)
    (3.7, 1.2)
    """
    result = abundance if isinstance(abundance, Estimate) else Estimate(method="", estimate=abundance, se=se)
    check_positive(result.estimate, "abundance")
    check_positive(count, "the survey count")
    check_se(result.se, "abundance")
    run = float(result.estimate or 0)
    factor_se = None if result.se is None else result.se / count
    conventional = normal_interval(run / count, factor_se, level=level) if factor_se else None
    interval = conventional
    if leading := result.interval:
        lower, upper = (None if end is None else end / count for end in (leading.lower, leading.upper))
        interval = Interval(lower, upper, leading.kind, leading.level)
    message = "The count is above the abundance. Check that both are of the same fish and the same water."
    return ExpansionFactor(
        method="expansion-factor",
        estimate=run / count,
        se=factor_se,
        interval=interval,
        conventional=conventional,
        warnings=(Caution("count_above_abundance", message),) if count > run else (),
        abundance=run,
        count=count,
    )


def mean_expansion(factors: Mapping[Any, ExpansionFactor], *, level: float = 0.95) -> MeanExpansion:
    """The mean factor of k years, with its CV between years.

    The factors' variance s^2 holds the real variation between years and the mean variance v of their
    estimation. Only the first bears on another year, so the variance of prediction is
    (s^2 - v) + s^2 / k, with s^2 taken as at least v.

    >>> mean = mean_expansion({2001: expansion_factor(12_512, 83.59), 2002: expansion_factor(13_675, 110.23)})
    >>> round(100 * mean.cv, 1)
    13.2
    """
    if not factors:
        raise EstimationError(
            "No year has both an abundance estimate and a count, so there is no expansion factor. "
            "Enter an earlier year's escapement and count as a season summary.",
            code="no_calibration_years",
        )
    values = [factor.abundance / factor.count for factor in factors.values()]
    mean, years = fmean(values), len(values)
    sd = prediction_se = None
    se = next(iter(factors.values())).se
    if years > 1:
        estimation = fmean((factor.se or 0) ** 2 for factor in factors.values())
        sd, total = math.sqrt(variance(values)), max(variance(values), estimation)
        se, prediction_se = (
            math.sqrt(total / years) or None,
            math.sqrt(total - estimation + total / years) or None,
        )
    return MeanExpansion(
        method="mean-expansion",
        estimate=mean,
        se=se,
        interval=_between_year_interval(mean, se, years, 0, level),
        strata=tuple(
            Stratum(str(year), f.estimate, f.se, {"abundance": f.abundance, "count": f.count})
            for year, f in factors.items()
        ),
        warnings=_too_few_years(years),
        sd=sd,
        cv=None if sd is None else sd / mean,
        prediction_se=prediction_se,
    )


def expand_count(count: float, expansion: MeanExpansion, *, level: float = 0.95) -> Estimate:
    """The escapement of a year that has only a count: the count times the mean factor.

    >>> years = {1994: expansion_factor(952, 200, se=68), 1996: expansion_factor(477, 134, se=37)}
    >>> round(expand_count(409, mean_expansion(years)).estimate)
    1701
    """
    if checked_count(count, "The survey count") is None:
        raise EstimationError("The survey count is missing, so there is nothing to expand. Enter it.")
    estimate = count * (expansion.estimate or 0)
    se = count * (expansion.prediction_se or 0) or None
    floor, warnings = min(count, estimate), expansion.warnings
    if count == 0:
        message = "A count of 0 expands to 0, although fish may have been missed. Survey again."
        warnings += (Caution("zero_count", message),)
    return Estimate(
        method="expanded-count",
        estimate=estimate,
        se=se,
        interval=_between_year_interval(estimate, se, len(expansion.strata), floor, level),
        conventional=normal_interval(estimate, se, floor=floor, level=level) if se else None,
        warnings=warnings,
    )


def _between_year_interval(
    estimate: float, se: float | None, years: int, floor: float, level: float
) -> Interval | None:
    if not se or years < 2:
        return None
    spread = math.exp(stdtrit(years - 1, 0.5 + level / 2) * math.sqrt(math.log1p((se / estimate) ** 2)))
    return Interval(max(estimate / spread, floor), estimate * spread, "log-t", level)


def _too_few_years(years: int) -> tuple[Caution, ...]:
    remedy = f"Calibrate the survey in {ENOUGH_YEARS} or more years."
    if years == 1:
        message = f"One year cannot show how the factor varies, so an expanded count has no SE. {remedy}"
        return (Caution("single_year", message),)
    if years < ENOUGH_YEARS:
        return (Caution("few_years", f"{years} years say little of how the factor varies. {remedy}"),)
    return ()
