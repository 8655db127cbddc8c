"""The Jolly-Seber likelihood, maximised with survival at most 1 and recruits at least 0.

The likelihood of the recaptures is a product of independent binomials (Brownie and Robson 1983). Of the
fish released at each occasion but the last, a share is seen again. Of the marked fish known to be alive at
each inner occasion, a share is caught there. Every parameter follows from those shares, and their
covariance is diagonal, so both the fit and the delta method work on them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from estimation.errors import EstimationError
from estimation.histories import OccasionCounts, Vector

# Real or complex, with any leading axes: derivatives are taken by complex steps.
Values = NDArray[Any]

_COMPLEX_STEP = 1e-30
_EDGE = 1e-5
AT_LIMIT = 1e-6


@dataclass(frozen=True)
class Fit:
    """Survival for occasions 1 to s-2, catchability and abundance for 2 to s-1, recruits for 2 to s-2."""

    counts: OccasionCounts
    shares: Vector
    survival: Vector
    catchability: Vector
    abundance: Vector
    recruits: Vector


def binomials(counts: OccasionCounts) -> tuple[Vector, Vector]:
    """The successes and trials behind each share."""
    known_alive = counts.marked + counts.missed
    return (
        np.concatenate([counts.recaptured_later[:-1], counts.marked[1:-1]]),
        np.concatenate([counts.released[:-1], known_alive[1:-1]]),
    )


def survival_and_catchability(shares: Values) -> tuple[Values, Values]:
    releases = (shares.shape[-1] + 1) // 2
    seen_again, caught = shares[..., :releases], shares[..., releases:]
    alive_per_known_alive = caught + (1 - caught) / seen_again[..., 1:]
    return seen_again[..., :-1] * alive_per_known_alive, caught / alive_per_known_alive


def jacobian(function: Callable[[Values], Values], at: Vector) -> Vector:
    """Derivatives exact to rounding, from one vectorised call: a row for each input."""
    return np.asarray(function(at + 1j * _COMPLEX_STEP * np.eye(len(at))).imag / _COMPLEX_STEP)


def unconstrained_fit(counts: OccasionCounts) -> Fit:
    """The closed form of Jolly (1965) and Seber (1965)."""
    successes, trials = binomials(counts)
    return _fit_at(counts, successes / trials)


def constrained_fit(counts: OccasionCounts) -> Fit:
    free = unconstrained_fit(counts)
    if (_slack(counts, free.shares) >= -AT_LIMIT).all():
        return free
    fit = _fit_at(counts, _best_allowed_shares(counts))
    survival = np.where(fit.survival > 1 - AT_LIMIT, 1.0, fit.survival)
    recruits = np.where(fit.recruits < AT_LIMIT * fit.abundance[1:], 0.0, fit.recruits)
    return Fit(counts, fit.shares, survival, fit.catchability, fit.abundance, recruits)


def share_variances(fit: Fit) -> Vector:
    """Half a fish is added to each side, so that a share of 1 is not taken as known for certain."""
    _, trials = binomials(fit.counts)
    smoothed = (fit.shares * trials + 0.5) / (trials + 1)
    return np.asarray(
        np.where(fit.shares > 1 - _EDGE, smoothed * (1 - smoothed), fit.shares * (1 - fit.shares)) / trials
    )


def _population(counts: OccasionCounts, shares: Values) -> tuple[Values, Values, Values, Values]:
    survival, catchability = survival_and_catchability(shares)
    abundance = counts.caught[1:-1] / catchability
    losses = (counts.caught - counts.released)[1:-2]
    return survival, catchability, abundance, survival[..., 1:] * (abundance[..., :-1] - losses)


def _fit_at(counts: OccasionCounts, shares: Vector) -> Fit:
    survival, catchability, abundance, survivors = _population(counts, shares)
    return Fit(counts, shares, survival, catchability, abundance, abundance[1:] - survivors)


def _slack(counts: OccasionCounts, shares: Values) -> Values:
    """Each constraint as a logarithm that must not be negative."""
    survival, _, abundance, survivors = _population(counts, shares)
    return np.asarray(-np.log(np.concatenate([survival, survivors / abundance[..., 1:]], axis=-1)))


def _best_allowed_shares(counts: OccasionCounts) -> Vector:
    # On the arcsine scale each binomial has unit information, so SLSQP's first guess of the Hessian is
    # right and it needs few steps.
    successes, trials = binomials(counts)
    scale = 2 * np.sqrt(trials)

    def shares(position: Values) -> Values:
        return np.asarray(np.sin(position / scale) ** 2)

    def deviance(position: Vector) -> tuple[float, Vector]:
        sine, cosine = np.sin(position / scale), np.cos(position / scale)
        failures = trials - successes
        value = -2 * (successes @ np.log(sine) + failures @ np.log(cosine))
        return float(value), -2 * (successes * cosine / sine - failures * sine / cosine) / scale

    def slack(position: Values) -> Values:
        return _slack(counts, shares(position))

    constraint: Any = {"type": "ineq", "fun": slack, "jac": lambda position: jacobian(slack, position).T}
    bounds = list(zip(scale * _EDGE, scale * (np.pi / 2 - _EDGE), strict=True))
    for shrinkage in (0.25, 2.0, 20.0):
        start = scale * np.arcsin(np.sqrt((successes + shrinkage) / (trials + 2 * shrinkage)))
        # Relative to the start, so that the tolerance means the same for a hundred fish and for a million.
        tolerance = max(1e-9, 1e-14 * deviance(start)[0])
        best = minimize(
            deviance,
            start,
            jac=True,
            method="SLSQP",
            bounds=bounds,
            constraints=constraint,
            options={"ftol": tolerance, "maxiter": 300},
        )
        if best.success and (slack(best.x) >= -AT_LIMIT).all():
            return shares(best.x)
    raise EstimationError(
        "The constrained fit did not converge. Pool the occasions that have few recaptures.", code="no_fit"
    )
