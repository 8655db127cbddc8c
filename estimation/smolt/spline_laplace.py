"""Laplace approximations of the latent values, and the mode of the precisions that they lead to."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky

from estimation.errors import EstimationError
from estimation.smolt.spline_likelihood import Likelihood
from estimation.smolt.spline_prior import Precision, Prior
from estimation.smolt.table import Floats

_NEWTON_STEPS = 100
_MODE_STEPS = 25
# Wide differences give the curvature over the posterior's bulk, which is what a proposal should match.
_DIFFERENCE = 0.4
_LONGEST_MOVE = 1.5
_FLATTEST_CURVATURE = 0.25


@dataclass(frozen=True)
class Laplace:
    """A normal approximation at fixed precisions. `factor` is the Cholesky factor of its precision."""

    precision: Precision
    mode: Floats
    factor: Floats
    log_peak: float

    @property
    def log_marginal(self) -> float:
        return self.log_peak - float(np.log(self.factor.diagonal()).sum())


@dataclass(frozen=True)
class Posterior:
    likelihood: Likelihood
    prior: Prior

    def log_density(self, latent: Floats, precision: Precision) -> Floats:
        return self.likelihood.log_density(latent) + self.prior.log_density(latent, precision)

    def gradient(self, latent: Floats, precision: Precision) -> Floats:
        return self.likelihood.gradient(latent) + self.prior.gradient(latent, precision)

    def ridge_weights(self, latent: Floats, precision: Precision) -> Floats:
        """How firmly each catch, rather than the spline, holds run x efficiency in place."""
        expected = self.likelihood.expected_catch(latent, self.likelihood.efficiency(latent))
        return expected / (expected + precision.diagonal[: len(expected)])

    def along_ridge(self, start: Floats, precision: Precision, steps: Floats) -> Floats:
        """Take steps from `start`, bent so that log run + log efficiency stays where the catch puts it.

        The bend moves the run by a function of the efficiency alone, so its Jacobian is 1.
        """
        strata, efficiency = self.likelihood.strata, self.likelihood.efficiency(start)
        latent = start + steps
        tangent = (1 - efficiency) * steps[..., strata : 2 * strata]
        bend = np.log(self.likelihood.efficiency(latent) / efficiency) - tangent
        latent[..., :strata] -= self.ridge_weights(start, precision) * bend
        return latent

    def laplace(self, hyper: Floats, start: Floats) -> Laplace:
        """Newton's method with step halving. Straight steps would crawl along a large catch's ridge."""
        precision = self.prior.at(hyper)
        prior_matrix = self.prior.matrix(precision)
        mode, height = start, float(self.log_density(start, precision))
        for _ in range(_NEWTON_STEPS):
            factor, gradient = self._factor(mode, prior_matrix), self.gradient(mode, precision)
            step = cho_solve((factor, True), gradient, check_finite=False)
            gain = float(step @ gradient) / 2
            if gain < 1e-3:
                return Laplace(precision, self.along_ridge(mode, precision, step), factor, height + gain)
            step /= max(1, np.abs(step).max() / 3)
            for _ in range(30):
                moved = self.along_ridge(mode, precision, step)
                if (higher := float(self.log_density(moved, precision))) > height:
                    break
                step /= 2
            mode, height = moved, higher
        raise _no_fit()

    def hyper_mode(self) -> tuple[Floats, Floats, Laplace]:
        """The precisions' mode, a square root of their covariance there, and the approximation at it."""
        hyper = self.prior.start
        fit = self.laplace(hyper, self.likelihood.start(self.prior.mean[self.likelihood.strata]))
        for _ in range(_MODE_STEPS):
            slope, curvature = self._hyper_derivatives(hyper, fit)
            values, vectors = np.linalg.eigh(curvature)
            root = vectors / np.sqrt(np.maximum(values, _FLATTEST_CURVATURE))
            move = root @ (root.T @ slope)
            if move @ slope < 0.1:
                break
            move /= max(1, np.abs(move).max() / _LONGEST_MOVE)
            for shortened in (move, move / 3, move / 9):
                if (trial := self.laplace(hyper + shortened, fit.mode)).log_marginal > fit.log_marginal:
                    hyper, fit = hyper + shortened, trial
                    break
            else:
                break
        return hyper, root, fit

    def _hyper_derivatives(self, hyper: Floats, fit: Laplace) -> tuple[Floats, Floats]:
        def rise(move: Floats) -> float:
            return self.laplace(hyper + move, fit.mode).log_marginal - fit.log_marginal

        moves = _DIFFERENCE * np.eye(len(hyper))
        up, down = np.array([[rise(move), rise(-move)] for move in moves]).T
        curvature = np.diag(-up - down)
        for i, j in combinations(range(len(hyper)), 2):
            curvature[i, j] = curvature[j, i] = up[i] + up[j] - rise(moves[i] + moves[j])
        return (up - down) / (2 * _DIFFERENCE), curvature / _DIFFERENCE**2

    def _factor(self, latent: Floats, prior_matrix: Floats) -> Floats:
        matrix, rest = self.likelihood.information(latent)
        matrix += prior_matrix
        diagonal = matrix.diagonal().copy()
        # Far from the mode the exact Hessian can be indefinite; its positive part still leads uphill.
        for addition in (rest, np.maximum(rest, 0)):
            np.fill_diagonal(matrix, diagonal + addition)
            try:
                return cholesky(matrix.T, lower=True, check_finite=False)
            except LinAlgError:
                continue
        raise _no_fit()


def _no_fit() -> EstimationError:
    return EstimationError(
        "The spline model found no best fit to these counts. Look for a mistyped count, use longer "
        "strata, or use the carlson model.",
        code="no_convergence",
    )
