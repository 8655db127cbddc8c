"""Simulated trap seasons whose true run is known."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, softmax

from estimation.errors import EstimationError
from estimation.smolt.table import Floats


@dataclass(frozen=True)
class SimulatedTrap:
    """The counts that a crew would have, NaN where unknown, and the truth behind them."""

    released: Floats
    recaptured: Floats
    unmarked: Floats
    run: Floats
    efficiency: Floats

    @property
    def total(self) -> int:
        """The unmarked fish that truly passed."""
        return int(self.run.sum())


def simulate_trap(
    *,
    strata: int = 12,
    run: int = 50_000,
    released: int = 200,
    efficiency: float | Sequence[float] = 0.1,
    efficiency_sd: float = 0.3,
    run_sd: float = 0.3,
    travel: Sequence[float] = (1.0,),
    available: float = 1,
    no_release: Sequence[int] = (),
    stopped: Sequence[int] = (),
    rng: np.random.Generator | int | None = None,
) -> SimulatedTrap:
    """Simulate a bell-shaped run of `run` unmarked fish past a trap.

    Strata scatter around the bell with SD `run_sd` on the log scale, and around `efficiency` with SD
    `efficiency_sd` on the logit scale. `travel` is the share of a release that passes after 0, 1, 2, ...
    strata; with more than one, `recaptured` has a column for each. Strata count from 1: those in
    `no_release` have no release, and in those that are `stopped` the trap catches nothing, so that the
    catch and any recaptures are unknown. Only the share `available` of marked fish go on past the trap.

    >>> season = simulate_trap(strata=8, run=20_000, stopped=[4], rng=1)
    >>> season.total, bool(np.isnan(season.unmarked[3]))
    (20000, True)
    """
    means, shares = np.asarray(efficiency, dtype=float), np.asarray(travel, dtype=float)
    if strata < 1 or min(run, released, efficiency_sd, run_sd) < 0:
        raise EstimationError("Give at least one stratum, and no negative count or SD.")
    if means.shape not in ((), (strata,)) or not ((means > 0) & (means < 1)).all():
        raise EstimationError("Give one efficiency between 0 and 1, or one for each stratum.")
    if (shares < 0).any() or not np.isclose(shares.sum(), 1):
        raise EstimationError("The travel shares must be 0 or more, and sum to 1.")
    if not 0 < available <= 1:
        raise EstimationError("The share of marked fish available must be over 0, and at most 1.")
    if not all(1 <= stratum <= strata for stratum in (*no_release, *stopped)):
        raise EstimationError(f"Number the strata with no release, or no catch, from 1 to {strata}.")
    rng = np.random.default_rng(rng)
    labels = np.arange(1, strata + 1)
    bell = -(((labels / (strata + 1) - 0.5) / 0.2) ** 2) / 2
    passed = rng.multinomial(run, softmax(bell + rng.normal(0, run_sd, strata)))
    true_efficiency = expit(logit(means) + rng.normal(0, efficiency_sd, strata))
    fishing = ~np.isin(labels, stopped)
    marks = np.where(np.isin(labels, no_release), 0, released)

    passage = np.arange(strata)[:, None] + np.arange(len(shares))
    catching = np.concatenate([true_efficiency * fishing, np.zeros(len(shares))])[passage]
    seen = available * shares * catching
    recaptured = rng.multinomial(marks, np.column_stack([seen, 1 - seen.sum(axis=1)]))[:, :-1]
    known = np.where((catching > 0) & (marks > 0)[:, None], recaptured, np.nan)
    return SimulatedTrap(
        marks.astype(float),
        known if len(shares) > 1 else known[:, 0],
        np.where(fishing, rng.binomial(passed, true_efficiency), np.nan),
        passed.astype(float),
        true_efficiency,
    )
