"""Independent, importance-weighted draws from the spline model's posterior."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_solve
from scipy.linalg.blas import dtrsm
from scipy.special import softmax, stdtrit

from estimation.smolt.spline_laplace import Laplace, Posterior
from estimation.smolt.table import Floats

_HYPER_DRAWS = 96
_DEGREES_OF_FREEDOM = 6
_PILOT_PAIRS = 400
# No stratum holds ten billion smolts. Without a bound, an unknown catch would have no finite mean.
_MAX_LOG_RUN = np.log(1e10)


@dataclass(frozen=True)
class Draws:
    """A row a draw, with weights that sum to 1. `curve` and `travel` are posterior means."""

    log_run: Floats
    efficiency: Floats
    weights: Floats
    curve: Floats
    travel: Floats

    @property
    def effective_size(self) -> float:
        return float(1 / (self.weights**2).sum())


def sample(posterior: Posterior, count: int, rng: np.random.Generator) -> Draws:
    """Draw the precisions, then share about `count` latent draws among them by their Laplace weights."""
    likelihood, strata = posterior.likelihood, posterior.likelihood.strata
    centre, root, central = posterior.hyper_mode()
    shift = _mean_shift(posterior, central, rng)
    standard = _spread_t_draws(len(centre), rng)
    log_proposal = -(_DEGREES_OF_FREEDOM + 1) / 2 * np.log1p(standard**2 / _DEGREES_OF_FREEDOM).sum(axis=1)
    hypers = np.clip(centre + 1.1 * standard @ root.T, -12, 12)
    modes, log_marginals = [], []
    for hyper in hypers:
        fit = posterior.laplace(hyper, central.mode)
        modes.append(fit.mode)
        log_marginals.append(fit.log_marginal)
    shares = softmax(np.array(log_marginals) - log_proposal)
    counts = np.diff(np.floor(np.concatenate([[0], shares.cumsum()]) * count + rng.random())).astype(int)

    kept, log_weights = [], []
    curve, travel = np.zeros(strata), np.zeros(likelihood.delays + 1)
    for i in np.flatnonzero(counts):
        # Refitting from the mode costs one factorisation, where keeping every factor would cost memory.
        fit = posterior.laplace(hypers[i], modes[i])
        normals = rng.standard_normal((counts[i], likelihood.size))
        log_normal = -np.einsum("ij,ij->i", normals, normals) / 2
        latent = posterior.along_ridge(fit.mode, fit.precision, _deviations(fit, normals) + shift)
        excess = posterior.log_density(latent, fit.precision) - fit.log_peak - log_normal
        log_weights.append(np.where(latent[:, :strata].max(axis=1) < _MAX_LOG_RUN, excess, -1e6))
        kept.append(latent[:, : 2 * strata].copy())
        curve += shares[i] * posterior.prior.smoothed(fit.mode + shift, fit.precision)[:strata]
        travel += shares[i] * likelihood.travel_shares(fit.mode + shift).mean(axis=0)
    draws, used = np.concatenate(kept), shares[counts > 0].sum()
    log_run = np.minimum(draws[:, :strata], _MAX_LOG_RUN)
    weights = _truncated(softmax(np.concatenate(log_weights)))
    return Draws(log_run, likelihood.efficiency(draws), weights, np.exp(curve / used), travel / used)


def _spread_t_draws(dimensions: int, rng: np.random.Generator) -> Floats:
    """A randomly shifted lattice (Roberts' additive recurrence) covers the t far more evenly than chance."""
    ratio = np.roots([1, *[0] * (dimensions - 1), -1, -1]).real.max()
    steps = ratio ** -np.arange(1.0, dimensions + 1)
    uniform = (rng.random(dimensions) + np.arange(_HYPER_DRAWS)[:, None] * steps) % 1
    return stdtrit(_DEGREES_OF_FREEDOM, np.clip(uniform, 1e-4, 1 - 1e-4))


def _deviations(fit: Laplace, normals: Floats) -> Floats:
    return dtrsm(1.0, fit.factor, normals.T, lower=True, trans_a=True).T


def _mean_shift(posterior: Posterior, fit: Laplace, rng: np.random.Generator) -> Floats:
    """The step from the mode to the mean, where the gradient averages zero over the draws.

    Small counts skew each stratum a little. Over many strata that would starve the weights.
    """
    likelihood, strata = posterior.likelihood, posterior.likelihood.strata
    deviations = _deviations(fit, rng.standard_normal((_PILOT_PAIRS, likelihood.size)))
    at_mode = likelihood.efficiency(fit.mode)
    ridge = posterior.ridge_weights(fit.mode, fit.precision)
    shift = np.zeros(likelihood.size)
    for _ in range(3):
        latent = posterior.along_ridge(
            fit.mode, fit.precision, np.concatenate([shift + deviations, shift - deviations])
        )
        gradient = posterior.gradient(latent, fit.precision)
        gradient[:, strata : 2 * strata] += (
            gradient[:, :strata] * ridge * (likelihood.efficiency(latent) - at_mode)
        )
        step = cho_solve((fit.factor, True), gradient.mean(axis=0))
        shift += 0.7 * step / max(1, np.abs(step).max())
    return shift


def _truncated(weights: Floats) -> Floats:
    """Cap each weight at sqrt(draws) times the mean (Ionides 2008), so that no one draw rules."""
    capped = np.minimum(weights, len(weights) ** -0.5)
    return capped / capped.sum()
