"""The likelihood of a stratified two-event experiment (Plante, Rivest and Tremblay 1998).

Recaptures m_ij and unmarked recoveries u_j are Poisson with means theta_ij and sum_i b_i theta_ij, where
b_i is the odds against being marked in stratum i. Given b, the best theta_ij is m_ij / (1 + b_i t_j), with
one multiplier t_j a column. That leaves a problem in b alone, which is solved from all starts at once.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# An empty cell gains fish only where 1 + b t reaches zero. Stopping just short keeps the algebra finite.
_EDGE = 1e-7
# The search for an upper limit gives up at e^25 fish.
_LARGEST_LOG = 25.0
_LARGEST_GROWTH = 2.0
_MAX_STEPS = 200


@dataclass(frozen=True)
class Fits:
    """The likelihood at several points. The first axis of each array runs over the points."""

    odds: Array
    deviance: Array
    multiplier: Array
    expected: Array
    gradient: Array
    information: Array


def starting_odds(recaptures: Array, unmarked: Array) -> Array:
    """Equal odds, least squares, and each stratum in turn given most of the unmarked fish.

    Separate maxima differ in which stratum has the largest odds, so there is a start for each.
    """
    pooled = unmarked.sum() / recaptures.sum()
    weight = 1 / np.sqrt(unmarked + recaptures.sum(axis=0))
    least_squares = np.linalg.lstsq((recaptures * weight).T, unmarked * weight, rcond=None)[0]
    strata = len(recaptures)
    lopsided = 0.3 * pooled + np.diag(0.7 * unmarked.sum() / recaptures.sum(axis=1))
    return np.vstack([np.full(strata, pooled), np.maximum(least_squares, 0), lopsided])


def maximise(recaptures: Array, unmarked: Array, odds: Array, *, tolerance: float = 1e-9) -> Fits:
    """Climb from each row of `odds` by Newton's method, shortening any step that loses ground."""
    fits = _evaluate(recaptures, unmarked, odds, np.zeros((len(odds), recaptures.shape[1])))
    stride = np.ones(len(odds))
    for _ in range(_MAX_STEPS):
        step, promised = _newton_step(fits)
        if (promised * stride < tolerance).all():
            break
        odds = np.maximum(fits.odds + stride[:, None] * step, 0)
        trial = _evaluate(recaptures, unmarked, odds, fits.multiplier)
        better = trial.deviance < fits.deviance
        stride = np.where(better, np.minimum(2 * stride, 1), stride / 4)
        fits = trial if better.all() else _either(better, trial, fits)
    return fits


def unseen_limits(
    recaptures: Array, never_recovered: Array, unmarked: Array, best: Fits, *, spread: float, z: float
) -> tuple[float, float]:
    """Profile-likelihood limits for the fish that neither event saw. The upper one may be infinite.

    Those fish stand to the marks never recovered as a column's unmarked fish stand to its recaptures. So a
    trial number of them is one more column, and a limit is where that raises the deviance by z^2.
    `spread` is a first guess at their standard error.
    """
    if not never_recovered.any():
        # Every mark came back. The limits then rest on half a mark, as no count of zero is certain.
        never_recovered = np.full(len(recaptures), 0.5 / len(recaptures))
        return 0.0, unseen_limits(recaptures, never_recovered, unmarked, best, spread=spread, z=z)[1]
    top = int(best.deviance.argmin())
    unseen = float(best.odds[top] @ never_recovered)
    table = np.column_stack([recaptures, never_recovered])
    near = best.odds[np.unique(np.round(best.deviance, 3), return_index=True)[1]]
    # At a limit another stratum may have the largest odds, so each is tried in that place.
    raised = np.where(np.eye(len(recaptures), dtype=bool), 1.5 * best.odds[top].max(), best.odds[top])
    starts = np.vstack([near, raised])
    odds = np.vstack([starts, starts])
    side = np.array([-1.0, 1.0])
    # Each limit is sought as a distance from the estimate in log(1 + fish), between `inside` and `outside`.
    centre = math.log1p(unseen)
    inside, furthest = np.zeros(2), np.array([centre, _LARGEST_LOG])
    outside = furthest.copy()
    distance = np.minimum(z * math.log1p(max(spread, 1) / (1 + unseen)), 0.9 * furthest)
    for _ in range(40):
        fish = np.expm1(centre + side * distance)
        totals = np.column_stack([np.tile(unmarked, (len(odds), 1)), np.repeat(fish, len(starts))])
        fits = maximise(table, totals, odds, tolerance=1e-4)
        odds = fits.odds
        tops = fits.deviance.reshape(2, -1).argmin(axis=1) + np.array([0, len(starts)])
        root = np.sqrt(np.maximum(fits.deviance[tops] - best.deviance[top], 1e-12))
        inside, outside = np.where(root < z, distance, inside), np.where(root < z, outside, distance)
        slope = side * (1 + fish) * np.log(np.maximum(1 - fits.multiplier[tops, -1], 1e-300)) / root
        newton = np.minimum(distance + (z - root) / np.maximum(slope, 1e-9), 3 * distance)
        bracketed = (inside <= newton) & (newton <= outside)
        settled = (np.abs(root - z) < 0.03) & bracketed | (outside - inside < 1e-4)
        distance = np.where(bracketed, newton, (inside + outside) / 2)
        if settled.all():
            break
    lower, upper = np.expm1(centre + side * distance)
    at_end = furthest - inside < 1e-3
    return 0.0 if at_end[0] else float(lower), math.inf if at_end[1] else float(upper)


def _evaluate(m: Array, u: Array, odds: Array, guess: Array) -> Fits:
    b = odds[:, :, None]
    t = _multipliers(m, u, b, guess)
    ratio = np.maximum(1 + b * t[:, None], _EDGE)
    theta = m / ratio
    # Fish that the occupied cells cannot account for came from the stratum with the largest odds.
    points, largest = np.arange(len(odds)), odds.argmax(axis=1)
    left_over = u + m.sum(axis=0) - ((1 + b) * theta).sum(axis=1)
    at_edge = ratio[points, largest] < 2 * _EDGE
    theta[points, largest] += np.maximum(left_over, 0) * at_edge / (1 + b[points, largest])
    rest = np.maximum(1 - t, 1e-150)
    deviance = 2 * ((m * np.log(ratio)).sum(axis=(1, 2)) + (u * np.log(rest)).sum(axis=1))
    a = theta / ratio
    curvature = (a * b**2).sum(axis=1) + u / rest**2
    # Where no unmarked fish was seen, t stays at 1 whatever b is.
    information = (a * ((u > 0) / np.maximum(curvature, 1e-150))[:, None]) @ a.transpose(0, 2, 1)
    _diagonal(information)[:] -= (a * t[:, None] ** 2).sum(axis=2)
    return Fits(odds, deviance, t, theta, (theta * t[:, None]).sum(axis=2), information)


def _multipliers(m: Array, u: Array, b: Array, guess: Array) -> Array:
    """Solve sum_i m_ij (1 + b_i) / (1 + b_i t_j) = the column's catch, for t_j."""
    b = np.maximum(b, 1e-12)
    catch = u + m.sum(axis=0)
    weight = m * (1 + b)
    lowest = ((np.maximum(weight / catch[..., None, :], _EDGE) - 1) / b).max(axis=1)
    t = np.maximum(guess, lowest)
    for _ in range(50):
        ratio = 1 + b * t[:, None]
        term = weight / ratio
        total = term.sum(axis=1)
        # The reciprocal of the sum is concave and nearly straight, so Newton's method on it cannot stray.
        step = total * (total / catch - 1) / (term * b / ratio).sum(axis=1)
        t = np.minimum(np.maximum(t + step, lowest), 1)
        if ((np.abs(total / catch - 1) < 1e-5) | (t == lowest) & (step < 0)).all():
            break
    return np.asarray(np.where(u > 0, t, 1.0))


def _newton_step(fits: Fits) -> tuple[Array, Array]:
    """A step that keeps b >= 0, and the fall in deviance that it promises."""
    odds = fits.odds
    at_zero = odds < 1e-6
    free = ~at_zero | (fits.gradient < 0)
    step = _free_step(fits, free)
    while (blocked := free & at_zero & (step < 0)).any():
        free = free & ~blocked
        step = _free_step(fits, free)
    promised = -(fits.gradient * step).sum(axis=1)
    room = np.where(step < 0, np.maximum(odds, 1e-6), _LARGEST_GROWTH * (1 + odds))
    return step / np.maximum((np.abs(step) / room).max(axis=1, keepdims=True), 1), promised


def _free_step(fits: Fits, free: NDArray[np.bool_]) -> Array:
    scale = (1 + fits.odds) * free
    hessian = fits.information * scale[:, :, None] * scale[:, None, :]
    _diagonal(hessian)[:] += ~free
    values, vectors = np.linalg.eigh(hessian)
    # Taking the size of each curvature turns a saddle's pull into a push.
    along = ((fits.gradient * scale)[:, None] @ vectors)[:, 0] / np.maximum(np.abs(values), 1e-8)
    return np.asarray(-(vectors @ along[:, :, None])[:, :, 0] * scale)


def _diagonal(matrices: Array) -> Array:
    return np.asarray(np.einsum("kii->ki", matrices))


def _either(choose_first: NDArray[np.bool_], first: Fits, second: Fits) -> Fits:
    return Fits(
        *(
            np.where(choose_first.reshape(-1, *[1] * (one.ndim - 1)), one, other)
            for one, other in zip(vars(first).values(), vars(second).values(), strict=True)
        )
    )
