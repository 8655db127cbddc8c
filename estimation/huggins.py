"""A two-event estimate in which capture depends smoothly on a fish's length, or on its sex."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, expit

from estimation.errors import EstimationError
from estimation.huggins_likelihood import Array, Fit, by_event, maximize
from estimation.huggins_sample import Sample, checked_sample
from estimation.intervals import normal_interval, z_value
from estimation.petersen import ENOUGH_RECAPTURES, LARGEST_COUNT
from estimation.results import Caution, Estimate, HypothesisTest, Interval
from estimation.text_tables import text_table

# A fish that stands for this many times as many as the average fish lies where few or none were recaptured.
_HEAVY_WEIGHT = 20
_NOTABLE_SHARE_UNMEASURED = 0.05


@dataclass(frozen=True)
class Coefficient:
    """A term of one event's logit of capture. `sex` is 1 for a female, and length is in SDs from its mean."""

    event: int
    term: str
    estimate: float
    se: float


@dataclass(frozen=True, kw_only=True)
class HugginsEstimate(Estimate):
    """`weights` has the number of fish in the run that each row stands for, and sums to the estimate.

    `capture` has each fish's chance of capture in each event. `unmeasured` fish lacked a covariate: their
    weight is 0 and their chances are NaN, since the measured fish of the same history stand for them.
    """

    estimate: float
    se: float
    interval: Interval
    covariates: tuple[str, ...]
    coefficients: tuple[Coefficient, ...]
    log_likelihood: float
    aic: float
    handled: int
    unmeasured: int
    largest_weight: float
    length_mean: float | None
    length_sd: float | None
    weights: Array = field(repr=False, compare=False)
    capture: Array = field(repr=False, compare=False)
    _sample: Sample = field(repr=False, compare=False)
    _fit: Fit = field(repr=False, compare=False)

    def total_of(self, members: ArrayLike) -> Estimate:
        """Estimate a part of the run, such as its females, with an SE and an interval.

        Args:
            members: For each fish, 1 or True if it is of the part, 0 or False if not, and NaN if that is
                unknown. Unknown fish are taken to be like the known fish of the same capture history.
        """
        belongs = np.asarray(members, dtype=float)
        if belongs.shape != self.weights.shape or ((belongs < 0) | (belongs > 1)).any():
            raise EstimationError(f"Give a 0, a 1 or NaN for each of the {len(self.weights):,} histories.")
        estimate, se = _total(self._sample, self._fit, belongs[self._sample.measured])
        seen, level = float(np.nansum(belongs * self._sample.given)), self.interval.level
        estimate = max(estimate, seen)
        return Estimate(
            method=self.method,
            estimate=estimate,
            se=se,
            interval=_interval(estimate, se, seen, level),
            conventional=normal_interval(estimate, se, floor=seen, level=level),
        )

    def sections(self) -> list[str]:
        rows = [vars(coefficient) for coefficient in self.coefficients]
        fit = f"Log-likelihood {self.log_likelihood:,.2f}, AIC {self.aic:,.2f}"
        return [text_table(rows), fit, *super().sections()]


def huggins(
    histories: ArrayLike,
    counts: ArrayLike | None = None,
    *,
    sex: ArrayLike | None = None,
    length: ArrayLike | None = None,
    covariates: Sequence[str] | None = None,
    level: float = 0.95,
) -> HugginsEstimate:
    """Estimate a run from two events, each with its own logistic curve of capture (Huggins 1989; Alho 1990).

    A fish that had the chance K of being seen at all stands for 1 / K fish, and the estimate is their sum.
    The leading interval is log-normal for the fish never seen (Chao 1987).

    Args:
        histories: A row for each distinct fish: "10", "01" or "11", or two columns of 0 and 1.
        counts: The fish in each row, if not one. A count may be fractional.
        sex: "F" or "M" for each fish. Anything else is unknown.
        length: Each fish's length in any one unit, or NaN where it is unknown.
        covariates: Any of "sex", "length" and "length-squared". The default is "sex" and "length", as far
            as they are given. With none, the estimate is M C / R. A fish that lacks a covariate is taken to
            be like the fish of the same history that have them all, and the SE allows for that.
        level: The confidence level of the intervals.

    Raises:
        EstimationError: The input is malformed, or the recaptures cannot fix the curves (the codes
            `no_recaptures`, `missing_covariate`, `constant_covariate` and `separation`).

    >>> histories = ["11"] * 20 + ["10"] * 80 + ["01"] * 80 + ["11"] * 10 + ["10"] * 90 + ["01"] * 40
    >>> sex = np.array(["M"] * 180 + ["F"] * 140)
    >>> result = huggins(histories, sex=sex)
    >>> round(result.estimate), round(result.total_of(sex == "F").estimate)
    (1000, 500)
    """
    sample = checked_sample(histories, counts, sex, length, covariates)
    fit = maximize(sample.caught, sample.design, sample.counts)
    estimate, se = _total(sample, fit, np.ones(len(sample.counts)))
    # Capture that tends to 1 for some fish leaves the total finite. Capture that tends to 0 does not.
    if estimate + se > LARGEST_COUNT or (fit.separated and se > estimate):
        raise EstimationError(
            f"The fish of some {' or '.join(sample.traits)} have no recaptures, or too few, so Huggins's "
            "model cannot say how many of them were missed. Use fewer covariates, or strata.",
            code="separation",
        )
    handled, rows = sample.handled, len(sample.given)
    estimate = max(estimate, handled)
    weights, capture = np.zeros(rows), np.full((rows, 2), np.nan)
    weights[sample.measured], capture[sample.measured] = sample.counts * (1 + fit.unseen), expit(fit.logits)
    errors = np.sqrt(np.abs(np.diag(_coefficient_covariance(sample, fit)))).reshape(2, -1)
    return HugginsEstimate(
        method="huggins",
        estimate=estimate,
        se=se,
        interval=_interval(estimate, se, handled, level),
        conventional=normal_interval(estimate, se, floor=handled, level=level),
        tests=tuple(_test_of_covariates(sample, fit)),
        warnings=tuple(_cautions(sample, fit, estimate)),
        covariates=sample.covariates,
        coefficients=tuple(
            Coefficient(event + 1, term, float(fit.coefficients[event, i]), float(errors[event, i]))
            for event in range(2)
            for i, term in enumerate(("intercept", *sample.covariates))
        ),
        log_likelihood=fit.log_likelihood,
        aic=2 * (fit.coefficients.size - fit.log_likelihood),
        handled=round(handled),
        unmeasured=sample.unmeasured,
        largest_weight=float(1 + fit.unseen.max()),
        length_mean=sample.length_mean,
        length_sd=sample.length_sd,
        weights=weights,
        capture=capture,
        _sample=sample,
        _fit=fit,
    )


def _total(sample: Sample, fit: Fit, members: Array) -> tuple[float, float]:
    """The sum of the members' weights, and its SE."""
    each = 1 + fit.unseen
    belongs, variance = _shared_out(members, sample.counts * each, sample)
    gradient = -(sample.counts * belongs * fit.unseen) @ by_event(fit.expected, sample.design)
    pull = fit.covariance @ gradient
    variance += float(sample.counts @ (belongs**2 * fit.unseen * each) + gradient @ pull)
    if sample.unmeasured:
        influence = belongs * each + by_event(sample.caught - fit.expected, sample.design) @ pull
        variance += sample.subsampling_covariance(influence[:, None])[0, 0]
    return float(sample.counts @ (belongs * each)), math.sqrt(max(variance, 0))


def _shared_out(members: Array, weights: Array, sample: Sample) -> tuple[Array, float]:
    """Give each unknown fish the share among the known fish of its history. Also, the variance that adds."""
    known = ~np.isnan(members)
    if not known.any():
        raise EstimationError("No fish is known to be of this part of the run or not.", code="no_fish")
    belongs, variance = members.copy(), 0.0
    for history in sample.by_history:
        if (unknown := history & ~known).any():
            like = history & known if (history & known).any() else known
            shares = weights[like] / weights[like].sum()
            share = float(shares @ members[like])
            belongs[unknown] = share
            of_share = weights[unknown].sum() ** 2 * (shares**2 / sample.fish[like]).sum()
            spread = of_share + (weights[unknown] ** 2 / sample.fish[unknown]).sum()
            variance += float(share * (1 - share) * spread)
    return belongs, variance


def _coefficient_covariance(sample: Sample, fit: Fit) -> Array:
    if not sample.unmeasured:
        return fit.covariance
    influence = by_event(sample.caught - fit.expected, sample.design) @ fit.covariance
    return fit.covariance + sample.subsampling_covariance(influence)


def _interval(estimate: float, se: float, seen: float, level: float) -> Interval:
    unseen = estimate - seen
    if unseen < 0.5:
        # No fish seems to have been missed, which shows no upper limit of this kind.
        return Interval(seen, None, "log-normal", level)
    factor = math.exp(z_value(level) * math.sqrt(math.log1p((se / unseen) ** 2)))
    return Interval(seen + unseen / factor, seen + unseen * factor, "log-normal", level)


def _test_of_covariates(sample: Sample, fit: Fit) -> Iterator[HypothesisTest]:
    """A likelihood ratio, which does not hold once the measured fish stand for others."""
    if sample.covariates and not sample.unmeasured:
        fish = np.array([sample.counts[history].sum() for history in sample.by_history])
        statistic = max(2 * (fit.log_likelihood - float(fish @ np.log(fish / fish.sum()))), 0)
        df = 2 * len(sample.covariates)
        name = f"Capture does not depend on {' or '.join(sample.traits)}"
        yield HypothesisTest(name, statistic, df, float(chdtrc(df, statistic)))


def _cautions(sample: Sample, fit: Fit, estimate: float) -> Iterator[Caution]:
    handled, terms = sample.handled, sample.design.shape[1]
    recaptured = round(sample.fish @ sample.caught.prod(axis=1))
    if recaptured < ENOUGH_RECAPTURES * terms:
        yield Caution(
            "few_recaptures",
            f"This model needs about {ENOUGH_RECAPTURES * terms} recaptures and has {recaptured}, so the "
            "estimate is imprecise and may be high. Use fewer covariates, or Chapman's estimate.",
        )
    if fit.separated:
        yield Caution(
            "boundary",
            "Some kind of fish was never missed in one event, so its chance of capture is on the boundary "
            "of 1 and the SE is too small. Use fewer covariates, or strata.",
        )
    heaviest = float(1 + fit.unseen.max())
    if heaviest > _HEAVY_WEIGHT * estimate / handled:
        yield Caution(
            "heavy_weights",
            f"One fish stands for {heaviest:,.0f} in the run, where the average stands for "
            f"{estimate / handled:,.1f}, so the estimate leans on the curve where few fish were recaptured. "
            "Check the extreme lengths, leave out the smallest fish, or use fewer covariates.",
        )
    if sample.unmeasured > _NOTABLE_SHARE_UNMEASURED * handled:
        yield Caution(
            "unmeasured_fish",
            f"{sample.unmeasured:,} of the {handled:,.0f} fish have no {' or no '.join(sample.traits)}, "
            "and are taken to be like the others of their history. If they differ, drop that covariate.",
        )
