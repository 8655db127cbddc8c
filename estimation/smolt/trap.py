"""The run of unmarked smolts past a trap, from counts by stratum."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from estimation.contingency import chi_square
from estimation.errors import EstimationError
from estimation.results import HypothesisTest
from estimation.smolt.expansion import TrapEstimate, expand_catch
from estimation.smolt.fall_back import Available, fall_back_of
from estimation.smolt.spline import SplineEstimate, fit_spline
from estimation.smolt.table import Counts, trap_table

MODELS = ("carlson", "simple", "spline")
MIN_RECAPTURES = 7


def trap(
    released: Counts,
    recaptured: Counts,
    unmarked: Counts,
    *,
    strata: Iterable[object] | None = None,
    model: str = "carlson",
    min_recaptures: int = MIN_RECAPTURES,
    break_after: Sequence[object] = (),
    jump_after: Sequence[object] = (),
    covariates: Mapping[str, Counts] | None = None,
    available: Available | None = None,
    replicates: int | None = None,
    level: float = 0.95,
    rng: np.random.Generator | int | None = None,
) -> TrapEstimate | SplineEstimate:
    """Estimate the unmarked fish that passed a trap. Each column has one entry a stratum; None is unknown.

    `recaptured` may have a column for each delay: caught in the stratum of release, in the next, and so on.
    `strata` are the labels; whole numbers or dates that are skipped become strata with nothing known.

    With u caught unmarked and m recaptured of M released, `carlson` sums u (M + 1) / (m + 1) (Carlson,
    Coggins and Swanton 1998) and `simple` sums u M / m. Both pool a stratum that has under `min_recaptures`
    with the one before, but never across a `break_after`. `spline` (Bonner and Schwarz 2011) smooths the
    run, starts afresh at each `jump_after`, and takes `covariates` of efficiency. `replicates` is the number
    of bootstrap replicates, or of the spline's draws.

    `available`, as "40/66" or (40, 66), says how many of some radio-tagged fish went on past the trap after
    release. Every model then counts only that share of the marks, and allows for the doubt about it.

    >>> result = trap([100, 120], [19, 29], [400, 900])
    >>> round(result.estimate), round(result.se)
    (5650, 703)
    >>> round(trap([100, 120], [19, 29], [400, 900], available="40/80").estimate)
    2825
    """
    if model not in MODELS:
        raise EstimationError(f"There is no trap model '{model}'. Choose one of {', '.join(MODELS)}.")
    if not 0 < level < 1:
        raise EstimationError("The confidence level must lie between 0 and 1, such as 0.95.")
    if model != "spline" and (len(jump_after) or covariates):
        raise EstimationError(
            "Jumps and covariates belong to the spline model. Choose it, or leave them out."
        )
    if model == "spline" and len(break_after):
        raise EstimationError(
            "Breaks only limit pooling, and the spline model pools nothing. Give it the change in efficiency "
            "as a covariate, or a leap in the run as a jump."
        )
    table = trap_table(released, recaptured, unmarked, strata=strata, covariates=covariates)
    if not table.released.any():
        raise EstimationError(
            "No release has its recaptures recorded, so the trap's efficiency is unknown. Enter the "
            "efficiency releases.",
            code="no_releases",
        )
    if np.isnan(table.unmarked).all():
        raise EstimationError("No stratum has a known catch. Enter the unmarked catch.", code="no_fish")
    fall_back = None if available is None else fall_back_of(available, table, level)
    rng = np.random.default_rng(rng)
    name = "Equal efficiency in all strata"
    tests = (equal_efficiency(name, table.names, table.released, table.total_recaptured, rng),)
    if model == "spline":
        return fit_spline(
            table,
            jump_after=jump_after,
            fall_back=fall_back,
            draws=replicates,
            tests=tests,
            level=level,
            rng=rng,
        )
    return expand_catch(
        table,
        model=model,
        min_recaptures=min_recaptures,
        break_after=break_after,
        fall_back=fall_back,
        replicates=replicates,
        tests=tests,
        level=level,
        rng=rng,
    )


def equal_efficiency(
    name: str, labels: Sequence[str], released: Counts, recaptured: Counts, rng: np.random.Generator
) -> HypothesisTest:
    counts = np.column_stack([recaptured, np.subtract(released, recaptured)])
    return chi_square(name, counts, rows=labels, columns=["Recaptured", "Not recaptured"], rng=rng)
