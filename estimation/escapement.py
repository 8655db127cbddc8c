"""Total escapement from a Jolly-Seber fit, with its variance by the delta method."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from estimation.histories import Vector
from estimation.jolly_seber_fit import Fit, Values, jacobian, share_variances, survival_and_catchability

Adjustment = Literal["schwarz", "sykes-botsford"]


@dataclass(frozen=True)
class StandardErrors:
    """Of the total, and of each interval's arrivals, survival and recruits."""

    escapement: float
    arrivals: Vector
    survival: Vector
    recruits: Vector


def adjustment_factors(survival: Values, adjustment: Adjustment) -> Values:
    """Fish that arrived in an interval for each one still alive at its end."""
    if adjustment == "sykes-botsford":
        return np.asarray(survival**-0.5)
    excess = survival - 1
    near_one = np.abs(excess) < 1e-5
    return np.where(near_one, 1 - excess / 2, np.log(survival) / np.where(near_one, 1, excess))


def arrivals(fit: Fit, adjustment: Adjustment) -> Vector:
    """Each interval's part of the escapement. The first holds every fish that came before occasion 2."""
    alive = np.concatenate([fit.abundance[:1], fit.recruits])
    first_catch, first_release = fit.counts.caught[0], fit.counts.released[0]
    return _expanded(alive, fit.survival, adjustment, first_catch, first_release)


def standard_errors(fit: Fit, adjustment: Adjustment) -> StandardErrors:
    """The delta method over the binomial shares and the unmarked catches, which are independent.

    The catches are taken as Poisson. That also counts the chance variation in the number of fish itself,
    which is no error of estimation, so it is taken out again.
    """
    share_count, unmarked = len(fit.shares), fit.counts.unmarked[:-1]
    intervals = len(fit.survival)
    first_released = fit.counts.released[0] / fit.counts.caught[0]

    def quantities(inputs: Values) -> Values:
        survival, catchability = survival_and_catchability(inputs[:, :share_count])
        first_catch, catches = inputs[:, share_count], inputs[:, share_count + 1 :]
        unmarked_alive = catches / catchability
        carried_over = survival[:, 1:] * (unmarked_alive - catches)[:, :-1]
        first_release = first_released * first_catch
        alive = unmarked_alive - np.column_stack([-survival[:, 0] * first_release, carried_over])
        arrived = _expanded(alive, survival, adjustment, first_catch, first_release)
        return np.column_stack([arrived, survival, alive[:, 1:], arrived.sum(axis=1)])

    slopes = jacobian(quantities, np.concatenate([fit.shares, unmarked]))
    spread = slopes * np.sqrt(np.concatenate([share_variances(fit), unmarked]))[:, None]
    # A constraint that binds holds the total still in that direction. The parts keep their free errors,
    # since a survival held at 1 is not thereby known exactly.
    held = spread[:, intervals:-1][:, np.concatenate([fit.survival == 1, fit.recruits == 0])]
    spread[:, -1] -= held @ np.linalg.lstsq(held, spread[:, -1])[0]
    arrived = arrivals(fit, adjustment)
    fish = np.concatenate([arrived, np.zeros(intervals), fit.recruits, [arrived.sum()]])
    from_shares = (spread[:share_count] ** 2).sum(axis=0)
    from_catches = (spread[share_count:] ** 2).sum(axis=0)
    se = np.sqrt(from_shares + np.maximum(from_catches - fish, 0))
    return StandardErrors(
        float(se[-1]), se[:intervals], se[intervals : 2 * intervals], se[2 * intervals : -1]
    )


def _expanded(
    alive: Values,
    survival: Values,
    adjustment: Adjustment,
    first_catch: Values | float,
    first_release: Values | float,
) -> Values:
    factors = adjustment_factors(survival, adjustment)
    arrived = alive * factors
    if adjustment == "sykes-botsford":
        # They count the first catch itself, in place of its expanded survivors.
        arrived[..., 0] += first_catch - first_release * survival[..., 0] * factors[..., 0]
    return np.asarray(arrived)
