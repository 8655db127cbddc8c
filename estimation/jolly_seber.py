"""Escapement of an open population by the constrained Jolly-Seber model."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from estimation import jolly_seber_checks as checks
from estimation.errors import EstimationError
from estimation.escapement import Adjustment, adjustment_factors, arrivals, standard_errors
from estimation.histories import Histories, checked_histories
from estimation.intervals import check_level, normal_interval, percentile_interval, z_value
from estimation.jolly_adjusted import AdjustedEstimates, abundance_se, adjusted_estimates
from estimation.jolly_seber_fit import Fit, constrained_fit, unconstrained_fit
from estimation.jolly_seber_pooling import TooSparse, proposal, workable_pooling
from estimation.pollock import pollock_tests
from estimation.pools import groups_of, runs_of
from estimation.results import Caution, Estimate, Interval, Stratum
from estimation.text_tables import number, text_table

MOST_REPLICATES = 100_000
# Beyond this, rounding keeps the constrained fit from converging, and every replicate tries at length.
MOST_FISH = 10_000_000
Progress = Callable[[int, int], object]


@dataclass(frozen=True)
class OpenBootstrap:
    """`replicates` counts those that could be fitted, and `failed` the rest."""

    replicates: int
    failed: int
    se: float
    bias: float
    interval: Interval


@dataclass(frozen=True, kw_only=True)
class JollySeber(Estimate):
    """Total escapement. Each stratum is an occasion, and its estimate is the abundance then.

    A stratum's `survival`, `recruits` and `escapement` belong to the interval that follows it.
    """

    handled: int
    adjustment: Adjustment
    unconstrained: float
    adjusted: tuple[AdjustedEstimates, ...]
    bootstrap: OpenBootstrap | None

    def sections(self) -> list[str]:
        def table(*keys: str) -> str:
            rows = [
                {"occasion": s.name, "abundance": s.estimate, "se": s.se, **s.details} for s in self.strata
            ]
            return text_table([{key: number(row[key]) for key in ("occasion", *keys)} for row in rows])

        summary = f"Handled   {self.handled:,} fish\nWith no constraint: {number(self.unconstrained)}"
        if self.bootstrap:
            summary += f"\nBootstrap SE {number(self.bootstrap.se)}, {self.bootstrap.interval}"
        return [
            summary,
            table("caught", "marked", "released", "recaptured_later", "missed"),
            table("abundance", "se", "survival", "survival_se", "recruits", "recruits_se", "escapement"),
            "Bias-adjusted, as program JOLLY prints them\n"
            + text_table([{key: number(cell) for key, cell in vars(row).items()} for row in self.adjusted]),
            *Estimate.sections(replace(self, strata=())),
        ]


def jolly_seber(
    histories: ArrayLike,
    counts: ArrayLike | None = None,
    *,
    occasions: Sequence[object] | None = None,
    pool: str = "",
    adjustment: Adjustment = "schwarz",
    replicates: int = 1000,
    alpha: float = 0.05,
    level: float = 0.95,
    rng: np.random.Generator | int | None = None,
    progress: Progress | None = None,
) -> JollySeber:
    """Estimate escapement from capture histories over three or more occasions.

    A history is a row or a string of 0 (not caught), 1 (caught and released) and 2 (caught and not
    released), and `counts` gives the fish with each. Survival phi, abundance N and recruits B are fitted by
    maximum likelihood with phi <= 1 and B >= 0. Escapement is (Schwarz et al. 1993)

        N_2 f(phi_1) + B_2 f(phi_2) + ... + B_(s-2) f(phi_(s-2)),   f(phi) = ln(phi) / (phi - 1),

    or with f(phi) = 1 / sqrt(phi) by Sykes and Botsford (1986). The SE is by the delta method, and the
    leading interval is log-normal on the fish never handled. The bootstrap stands beside them;
    `replicates=0` leaves it out, and `progress(done, total)` is called as it runs. `alpha` is the level at
    which Pollock's tests give a warning.

    `pool` joins occasions, counted from 1, as "1-2,3-4" or "1,1,2,2". Where recaptures are too sparse for a
    fit, the error is a `TooSparse`, whose `pooling` gives one.

    >>> histories = ["110", "101", "111", "100", "011", "010", "001"]
    >>> round(jolly_seber(histories, [20, 10, 10, 60, 30, 60, 30], replicates=0).estimate)
    306
    """
    if adjustment not in get_args(Adjustment):
        raise EstimationError(f"There is no adjustment {adjustment!r}. Choose schwarz or sykes-botsford.")
    if replicates and not 2 <= replicates <= MOST_REPLICATES:
        raise EstimationError(f"Ask for 2 to {MOST_REPLICATES:,} bootstrap replicates, or 0 for none.")
    check_level(level)
    given = unpooled = checked_histories(histories, counts, occasions)
    if pool.strip():
        groups = groups_of(pool, len(given.occasions), "The pooling", "occasions")
        given = given.pooled(runs_of(groups, "The pooling"))
    if given.fish.sum() > MOST_FISH:
        raise EstimationError(
            f"The histories hold {given.fish.sum():,.0f} fish, and Jolly-Seber takes at most {MOST_FISH:,}. "
            "Look for a mistyped count."
        )
    try:
        usable, left_out = checks.usable_occasions(given)
    except EstimationError as error:
        if len(given.occasions) >= checks.FEWEST_OCCASIONS:
            raise TooSparse(str(error), workable_pooling(unpooled)) from None
        if given is unpooled:
            raise
        raise EstimationError(checks.too_much_pooled(len(given.occasions)), code=error.code) from None
    fit = constrained_fit(usable.summary())
    free = unconstrained_fit(fit.counts)
    modelled = float(arrivals(fit, adjustment).sum())
    estimate = max(modelled, float(given.handled))
    # Where every marked fish was caught every time the delta method gives 0, yet a fish could be missed.
    se = max(standard_errors(fit, adjustment).escapement, 1.0)
    random = np.random.default_rng(rng)
    tests = pollock_tests(usable, random)
    bootstrap = _bootstrap(given, estimate, adjustment, replicates, level, random, progress)
    weak = checks.weak_estimate(fit, estimate, se)
    warnings = [
        *weak,
        *left_out,
        *(proposal(workable_pooling(unpooled)) if weak and left_out else ()),
        *checks.few_recaptures(fit, usable.occasions),
        *checks.binding_constraints(fit, free, usable.occasions),
        *checks.run_not_covered(fit, modelled, given.handled),
        *checks.poor_fit(tests, alpha),
        *_failed_replicates(bootstrap, replicates),
    ]
    return JollySeber(
        method="jolly-seber",
        estimate=estimate,
        se=se,
        interval=_unseen_fish_interval(estimate, se, given.handled, level),
        conventional=normal_interval(estimate, se, floor=given.handled, level=level),
        strata=_occasions(fit, usable.occasions, adjustment),
        tests=tests,
        warnings=tuple(warnings),
        handled=given.handled,
        adjustment=adjustment,
        unconstrained=float(arrivals(free, adjustment).sum()),
        adjusted=adjusted_estimates(fit.counts, usable.occasions),
        bootstrap=bootstrap,
    )


def _unseen_fish_interval(estimate: float, se: float, handled: int, level: float) -> Interval:
    """Log-normal on the fish never handled (Chao 1987), since the rest are known."""
    unseen, z = estimate - handled, z_value(level)
    spread = math.exp(z * math.sqrt(math.log1p((se / unseen) ** 2))) if unseen > 0 else 1.0
    # The log-normal's width vanishes with the unseen fish, however uncertain they are.
    upper = max(handled + unseen * spread, estimate + z * se)
    return Interval(handled + unseen / spread, upper, "log-normal", level)


def _occasions(fit: Fit, labels: tuple[str, ...], adjustment: Adjustment) -> tuple[Stratum, ...]:
    counts, errors = fit.counts, standard_errors(fit, adjustment)
    marked_alive = counts.marked[1:-1] / fit.catchability
    abundance_errors = abundance_se(counts, fit.abundance, marked_alive, fit.shares[1 : len(labels) - 1])

    def column(values: ArrayLike, *, first: int) -> list[float | None]:
        known = np.asarray(values).tolist()
        return [*[None] * first, *known, *[None] * (len(labels) - first - len(known))]

    details = {
        **{name: values.astype(int).tolist() for name, values in vars(counts).items()},
        "catchability": column(fit.catchability, first=1),
        "survival": column(fit.survival, first=0),
        "survival_se": column(errors.survival, first=0),
        "recruits": column(fit.recruits, first=1),
        "recruits_se": column(errors.recruits, first=1),
        "adjustment": column(adjustment_factors(fit.survival, adjustment), first=0),
        "escapement": column(arrivals(fit, adjustment), first=0),
        "escapement_se": column(errors.arrivals, first=0),
    }
    abundance, se = column(fit.abundance, first=1), column(abundance_errors, first=1)
    return tuple(
        Stratum(label, abundance[i], se[i], {name: values[i] for name, values in details.items()})
        for i, label in enumerate(labels)
    )


def _bootstrap(
    histories: Histories,
    estimate: float,
    adjustment: Adjustment,
    replicates: int,
    level: float,
    rng: np.random.Generator,
    progress: Progress | None,
) -> OpenBootstrap | None:
    """Redraw the whole run, with the fish never seen as one more history (Buckland and Garthwaite 1991)."""
    chances = np.append(histories.fish, estimate - histories.handled) / estimate
    estimates = []
    for done in range(1, replicates + 1):
        redrawn = replace(histories, fish=rng.multinomial(round(estimate), chances)[:-1].astype(float))
        try:
            fit = constrained_fit(checks.usable_occasions(redrawn)[0].summary())
        except EstimationError:
            pass  # Counted below, and warned of.
        else:
            estimates.append(max(float(arrivals(fit, adjustment).sum()), redrawn.handled))
        if progress and (done % max(replicates // 50, 1) == 0 or done == replicates):
            progress(done, replicates)
    if len(estimates) < 2:
        return None
    return OpenBootstrap(
        replicates=len(estimates),
        failed=replicates - len(estimates),
        se=float(np.std(estimates, ddof=1)),
        bias=float(np.mean(estimates)) - estimate,
        interval=percentile_interval(estimates, floor=histories.handled, level=level),
    )


def _failed_replicates(bootstrap: OpenBootstrap | None, asked: int) -> list[Caution]:
    failed = bootstrap.failed if bootstrap else asked
    if failed <= asked / 100:
        return []
    message = (
        f"{failed:,} of {asked:,} bootstrap replicates had too few recaptures to fit, so the bootstrap "
        "understates the error. Pool the occasions that have few recaptures."
    )
    return [Caution("failed_replicates", message)]
