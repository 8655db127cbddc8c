"""The spline model's priors, with the spline and every regression coefficient integrated out.

The latent vector is (log run, logit efficiency, travel-time logits). Each part is a few shared patterns
plus independent noise, so its precision matrix is a multiple of the identity less a low-rank term.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag, null_space, orth
from scipy.special import expit, logit

from estimation.errors import EstimationError
from estimation.smolt.table import Floats, TrapTable, listing

RUN_PRECISION_PRIOR = (1.0, 0.05)
EFFICIENCY_PRECISION_PRIOR = (0.001, 0.001)
TRAVEL_PRECISION_PRIOR = (0.1, 0.1)
MAX_EFFICIENCY_PRECISION = 10.0
INTERCEPT_SD = 2.0
SLOPE_SD = 10.0
TRAVEL_MEAN_SD = 1.5


@dataclass(frozen=True)
class Precision:
    """The prior at one value of the precisions. `log_constant` includes their own prior density."""

    diagonal: Floats
    reductions: Floats
    log_constant: float


class Prior:
    def __init__(self, table: TrapTable, segments: Sequence[range], *, releases: int, delays: int) -> None:
        strata = len(table.names)
        self._sizes = [strata, strata, releases * delays]
        flat, curved = zip(*(_spline_patterns(len(segment)) for segment in segments), strict=True)
        flat_patterns = block_diag(*flat)
        wiggles, self._wiggle_variances = _principal(block_diag(*curved))
        efficiency, efficiency_variances = _principal(_efficiency_design(table))
        travel, travel_variances = _principal(TRAVEL_MEAN_SD * np.tile(np.eye(delays), (releases, 1)))
        self._flat = flat_patterns.shape[1]
        self._fixed_variances = np.concatenate([efficiency_variances, travel_variances])
        self._ranks = [self._flat + wiggles.shape[1], efficiency.shape[1], travel.shape[1]]
        self._patterns = block_diag(np.hstack([flat_patterns, wiggles]), efficiency, travel)
        pooled = (table.total_recaptured.sum() + 0.5) / (table.released.sum() + 1)
        self.mean = np.repeat([0.0, logit(pooled), 0.0], self._sizes)
        self.start = np.array([1.0, 0.0, 0.0, 0.0][: 4 if delays else 3])

    def at(self, hyper: Floats) -> Precision:
        """`hyper` is log tau_e, log tau_U, logit(tau_P / 10) and, with travel times, log tau_T."""
        run, smooth, travel = np.exp([hyper[0], hyper[1], hyper[3] if len(hyper) > 3 else 0.0])
        share = expit(hyper[2])
        efficiency = MAX_EFFICIENCY_PRECISION * share
        noise = np.array([run, efficiency, travel])
        diagonal, pattern_noise = np.repeat(noise, self._sizes), np.repeat(noise, self._ranks)
        variances = np.concatenate([self._wiggle_variances / smooth, self._fixed_variances])
        kept = 1 / (variances + 1 / pattern_noise[self._flat :])
        log_determinant = np.log(diagonal).sum() - np.log(pattern_noise).sum() + np.log(kept).sum()
        shapes, rates = np.transpose(
            [RUN_PRECISION_PRIOR, RUN_PRECISION_PRIOR, EFFICIENCY_PRECISION_PRIOR, TRAVEL_PRECISION_PRIOR]
        )
        precisions = np.array([run, smooth, efficiency, travel])
        log_hyperprior = shapes @ np.log(precisions) - rates @ precisions - np.logaddexp(0, hyper[2])
        reductions = pattern_noise - np.concatenate([np.zeros(self._flat), kept])
        return Precision(diagonal, reductions, float(log_determinant / 2 + log_hyperprior))

    def matrix(self, precision: Precision) -> Floats:
        matrix = -(self._patterns * precision.reductions) @ self._patterns.T
        matrix[np.diag_indices_from(matrix)] += precision.diagonal
        return matrix

    def log_density(self, latent: Floats, precision: Precision) -> Floats:
        centred = latent - self.mean
        squares = centred**2 @ precision.diagonal - (centred @ self._patterns) ** 2 @ precision.reductions
        return precision.log_constant - squares / 2

    def gradient(self, latent: Floats, precision: Precision) -> Floats:
        return self.smoothed(latent, precision) * precision.diagonal - latent * precision.diagonal

    def smoothed(self, latent: Floats, precision: Precision) -> Floats:
        """The expected value of the shared patterns (for the run, the spline) given the latent values."""
        shared = ((latent - self.mean) @ self._patterns * precision.reductions) @ self._patterns.T
        return self.mean + shared / precision.diagonal


def _spline_patterns(strata: int) -> tuple[Floats, Floats]:
    """The curves that the penalty leaves free, and those that each second difference adds to them."""
    # scipy.interpolate is slow to import, and only this model needs it.
    from scipy.interpolate import BSpline

    inner = np.arange(5, strata, 4) / (strata + 1) if strata > 7 else [0.5]
    knots = np.concatenate([np.zeros(4), inner, np.ones(4)])
    basis = BSpline.design_matrix(np.arange(1, strata + 1) / (strata + 1), knots, 3).toarray()
    differences = np.diff(np.eye(basis.shape[1]), 2, axis=0)
    flat = orth(basis @ null_space(differences))
    curved = basis @ np.linalg.pinv(differences)
    return flat, curved - flat @ (flat.T @ curved)


def _principal(loadings: Floats) -> tuple[Floats, Floats]:
    """Orthonormal patterns and their variances, for the covariance loadings @ loadings.T."""
    if not loadings.size:
        return loadings, np.empty(0)
    patterns, scales, _ = np.linalg.svd(loadings, full_matrices=False)
    kept = scales > 1e-8
    return patterns[:, kept], scales[kept] ** 2


def _efficiency_design(table: TrapTable) -> Floats:
    """The intercept and the standardised covariates, each scaled by its coefficient's prior SD."""
    columns = [np.full(len(table.names), INTERCEPT_SD)]
    observed = ~np.isnan(table.unmarked) | (table.released > 0)
    for name, values in table.covariates.items():
        known = np.isfinite(values)
        if lacking := [table.names[i] for i in np.flatnonzero(observed & ~known)]:
            raise EstimationError(
                f"The covariate '{name}' is blank in {listing(lacking)}. Fill it in, or leave it out."
            )
        if np.ptp(values[table.released > 0]) == 0:
            raise EstimationError(
                f"The covariate '{name}' is the same at every release, so its effect cannot be told. "
                "Leave it out."
            )
        standard = (values - values[known].mean()) / values[known].std()
        columns.append(SLOPE_SD * np.where(known, standard, 0))
    return np.column_stack(columns)
