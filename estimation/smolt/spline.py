"""The Bayesian spline model of a trap season (Bonner and Schwarz 2011), fitted without MCMC."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from threadpoolctl import threadpool_limits

from estimation.errors import EstimationError
from estimation.intervals import normal_interval
from estimation.results import Caution, Estimate, HypothesisTest, Interval, Stratum
from estimation.smolt.efficiency_pattern import distance_from_the_middle, efficiency_follows_run
from estimation.smolt.fall_back import FallBack, fall_back_cautions
from estimation.smolt.spline_laplace import Posterior
from estimation.smolt.spline_likelihood import Likelihood
from estimation.smolt.spline_prior import Prior
from estimation.smolt.spline_sampler import Draws, sample
from estimation.smolt.table import Floats, TrapTable, known_count, listing
from estimation.text_tables import text_table

DEFAULT_DRAWS = 12_000
# Travel times make the weights less even, so they need more draws for the same accuracy.
DRAWS_WITH_DELAYS = 40_000
LOW_EFFECTIVE_SIZE = 200
TIMING_SHARES = (0.1, 0.25, 0.5, 0.75, 0.9)
# The SD over the median.
_LONG_TAIL = 0.5
_ONE_SD_EACH_WAY = (0.1587, 0.5, 0.8413)
MAX_PARAMETERS = 2_000
# Draws times strata, which bounds the memory: by default, and when the caller asks for more.
_USUAL_VALUES, _MOST_VALUES = 2_500_000, 20_000_000


@dataclass(frozen=True)
class Timing:
    """When `share` of the run had passed, in strata from the season's start: 2.5 is midway in the third."""

    share: float
    elapsed: float
    lower: float
    upper: float
    stratum: str
    earliest: str
    latest: str


@dataclass(frozen=True, kw_only=True)
class SplineEstimate(Estimate):
    """`estimate` and `se` are the posterior mean and SD of the unmarked run, if `summary` is "mean".

    Where a long upper tail makes those unstable, `summary` is "median". They are then the median and half the
    width of the central 68%, in the total and in each stratum.

    `travel` is the mean share of a release that passes the trap after 0, 1, 2, ... strata.
    """

    summary: Literal["mean", "median"] = "mean"
    mean: float | None = None
    median: float
    timing: tuple[Timing, ...]
    travel: tuple[float, ...]
    draws: int
    effective_sample_size: float
    fall_back: FallBack | None = None

    def sections(self) -> list[str]:
        timing = [
            {"passed": f"{t.share:.0%}", "in stratum": t.stratum, "earliest": t.earliest, "latest": t.latest}
            for t in self.timing
        ]
        size = f"Effective sample size {self.effective_sample_size:,.0f} of {self.draws:,} draws"
        leading = "The estimate is the posterior median." if self.summary == "median" else ""
        return [leading, str(self.fall_back or ""), *super().sections(), text_table(timing), size]


# numpy and scipy each bring a pool of BLAS threads. On small matrices these fight, and a fit can take twenty
# times as long.
@threadpool_limits.wrap(limits=1, user_api="blas")
def fit_spline(
    table: TrapTable,
    *,
    jump_after: Iterable[object],
    fall_back: FallBack | None = None,
    draws: int | None,
    tests: tuple[HypothesisTest, ...],
    level: float,
    rng: np.random.Generator,
) -> SplineEstimate:
    segments = table.runs_between(jump_after, "jump")
    _check_information(table, segments)
    likelihood = Likelihood(table)
    count = _draw_count(draws, likelihood)
    posterior, runs = _draw_runs(table, segments, likelihood, fall_back, count, rng)
    quantiles = (0.5 - level / 2, 0.5, 0.5 + level / 2)
    mean, sd, lower, median, upper = _summary(runs.sum(axis=1), posterior.weights, quantiles)
    # One release says nothing of how efficiency varies, so a few draws of the prior would rule the mean.
    by_median = bool(np.count_nonzero(table.released) == 1 or sd > _LONG_TAIL * median)
    total, se = _median_and_spread(runs.sum(axis=1), posterior.weights) if by_median else (mean, sd)
    interval = Interval(lower, upper, "credible", level)
    if any(efficiency_follows_run(table)):
        # The pattern may be real or chance, so the interval spans the fits with it and without it.
        following = replace(table, covariates={"distance": distance_from_the_middle(table)})
        other, other_runs = _draw_runs(following, segments, Likelihood(following), fall_back, count, rng)
        *_, least, _, most = _summary(other_runs.sum(axis=1), other.weights, quantiles)
        interval = Interval(min(lower, least), max(upper, most), "credible, widened", level)
    return SplineEstimate(
        method="spline",
        estimate=total,
        se=se,
        interval=interval,
        conventional=normal_interval(total, se, floor=float(likelihood.catch.sum()), level=level),
        strata=tuple(
            _stratum(table, i, runs[:, i], posterior, quantiles, by_median) for i in range(len(table.names))
        ),
        tests=tests,
        warnings=(*_cautions(table, segments, posterior, by_median), *fall_back_cautions(fall_back, table)),
        summary="median" if by_median else "mean",
        mean=mean,
        fall_back=fall_back,
        median=median,
        timing=tuple(_timing(table, runs, posterior.weights, quantiles)),
        travel=tuple(posterior.travel.tolist()),
        draws=len(runs),
        effective_sample_size=posterior.effective_size,
    )


def _draw_runs(
    table: TrapTable,
    segments: Sequence[range],
    likelihood: Likelihood,
    fall_back: FallBack | None,
    count: int,
    rng: np.random.Generator,
) -> tuple[Draws, Floats]:
    """The posterior, and the run in each stratum for each of its draws."""
    prior = Prior(table, segments, releases=likelihood.releases, delays=likelihood.delays)
    posterior = sample(Posterior(likelihood, prior), count, rng)
    if fall_back:
        posterior = _less_fall_back(posterior, likelihood, fall_back, rng)
    missed = np.exp(posterior.log_run) * (1 - posterior.efficiency * likelihood.catch_known)
    return posterior, likelihood.catch + rng.poisson(missed)


def _less_fall_back(
    draws: Draws, likelihood: Likelihood, fall_back: FallBack, rng: np.random.Generator
) -> Draws:
    """Recaptures measure the available share times the efficiency, and catches the run times the efficiency.

    The fit is therefore the same whatever the share, and a draw of it turns each fitted draw into the trap's
    true efficiency and the true run. It cannot be so low that the trap would catch more than all the fish.
    """
    fished = np.exp(draws.log_run) * likelihood.catch_known
    share = fall_back.draw((fished * draws.efficiency).sum(axis=1) / fished.sum(axis=1), rng)
    return replace(
        draws,
        log_run=draws.log_run + np.log(share)[:, None],
        efficiency=np.minimum(draws.efficiency / share[:, None], 1),
        curve=draws.curve * (draws.weights @ share),
    )


def _check_information(table: TrapTable, segments: Sequence[range]) -> None:
    if not table.total_recaptured.any():
        raise EstimationError(
            "No released fish was recaptured, so the trap's efficiency is unknown. Release more fish.",
            code="no_recaptures",
        )
    for segment in segments:
        if np.count_nonzero(table.unmarked[segment] > 0) < 2:
            remedy = "Remove or move a jump" if len(segments) > 1 else "Use the carlson model"
            raise EstimationError(
                f"A spline needs fish caught in at least two strata, and the stretch {table.span(segment)} "
                f"has fewer. {remedy}.",
                code="too_few_strata",
            )


def _draw_count(draws: int | None, likelihood: Likelihood) -> int:
    if likelihood.size > MAX_PARAMETERS:
        raise EstimationError(
            f"These strata and delays need {likelihood.size:,} parameters, and the limit is "
            f"{MAX_PARAMETERS:,}. Use longer strata.",
            code="too_large",
        )
    if draws is None:
        usual = DRAWS_WITH_DELAYS if likelihood.delays else DEFAULT_DRAWS
        return min(usual, _USUAL_VALUES // likelihood.strata)
    most = _MOST_VALUES // likelihood.strata
    if not 100 <= draws <= most:
        raise EstimationError(f"With {likelihood.strata} strata, ask for 100 to {most:,} replicates.")
    return draws


def _summary(values: Floats, weights: Floats, quantiles: Sequence[float]) -> list[float]:
    """The weighted mean and SD, then each quantile."""
    mean = float(weights @ values)
    order = np.argsort(values)
    places = np.searchsorted(weights[order].cumsum(), quantiles).clip(max=len(values) - 1)
    return [mean, float(np.sqrt(weights @ (values - mean) ** 2)), *values[order[places]].tolist()]


def _median_and_spread(values: Floats, weights: Floats) -> tuple[float, float]:
    """The spread is the SD for a normal posterior, and no few draws can move it."""
    _, _, below, median, above = _summary(values, weights, _ONE_SD_EACH_WAY)
    return median, (above - below) / 2


def _stratum(
    table: TrapTable, i: int, run: Floats, posterior: Draws, quantiles: Sequence[float], by_median: bool
) -> Stratum:
    mean, sd, lower, _, upper = _summary(run, posterior.weights, quantiles)
    estimate, se = _median_and_spread(run, posterior.weights) if by_median else (mean, sd)
    efficiency, _, least, most = _summary(posterior.efficiency[:, i], posterior.weights, quantiles[::2])
    details = {
        "released": int(table.released[i]),
        "recaptured": int(table.total_recaptured[i]) if table.released[i] else None,
        "unmarked": known_count(table.unmarked[i]),
        "efficiency": efficiency,
        "efficiency_lower": least,
        "efficiency_upper": most,
        "curve": float(posterior.curve[i]),
        "lower": lower,
        "upper": upper,
    }
    return Stratum(table.names[i], estimate, se, details)


def _timing(table: TrapTable, runs: Floats, weights: Floats, quantiles: Sequence[float]) -> Iterable[Timing]:
    passed, rows = runs.cumsum(axis=1), np.arange(len(runs))
    for share in TIMING_SHARES:
        target = share * passed[:, -1]
        stratum = (passed >= target[:, None]).argmax(axis=1)
        elapsed = stratum + 1 - (passed[rows, stratum] - target) / runs[rows, stratum]
        _, _, lower, median, upper = _summary(elapsed, weights, quantiles)
        names = (table.names[min(int(time), len(table.names) - 1)] for time in (median, lower, upper))
        yield Timing(share, median, lower, upper, *names)


def _cautions(
    table: TrapTable, segments: Sequence[range], posterior: Draws, by_median: bool
) -> Iterable[Caution]:
    if posterior.effective_size < LOW_EFFECTIVE_SIZE:
        yield Caution(
            "low_effective_sample",
            f"The effective sample size is only {posterior.effective_size:,.0f}, so another seed may give "
            "other figures. Ask for more replicates, or use longer strata.",
        )
    if table.total_recaptured.sum() < 5 * np.count_nonzero(table.released) or table.released.sum() < 30:
        yield Caution(
            "few_recaptures",
            "Releases average under 5 recaptures, so the estimate leans on the model's assumption that "
            "strata have like efficiencies. Release more fish.",
        )
    if np.count_nonzero(table.released) < 3:
        yield Caution(
            "few_releases",
            "With fewer than three releases, little is known of how efficiency varies, and the interval "
            "rests on the prior. Release fish in more strata.",
        )
    yield from efficiency_follows_run(table)
    known = np.flatnonzero(~np.isnan(table.unmarked))
    beyond = []
    for segment in segments:
        inside = known[(known >= segment.start) & (known < segment.stop)]
        beyond += [table.names[i] for i in segment if not inside[0] <= i <= inside[-1]]
    if beyond:
        yield Caution(
            "extrapolated",
            f"The catch is unknown in {listing(beyond)}, with no known catch on one side, so the curve is "
            "extrapolated there. Leave out strata in which no fish were moving.",
        )
    if by_median:
        yield Caution(
            "long_tail",
            "The posterior has a long upper tail, so the estimate is its median, and the strata need not add "
            "up to it. Quote the interval with it. Release fish in more strata, and set a jump wherever the "
            "catch leaps, as after a hatchery release.",
        )
