"""A run-timing curve fitted to daily counts, for long gaps and for the tails of a run.

log(mean passage) is quadratic in x = (exp(k s) - 1) / k, where s is the day scaled to lie from -1 to 1. That
is a normal curve at k = 0 and a skewed one otherwise. Daily counts are given the variance phi * mean^1.5,
which lets neither the peak nor the tails rule the fit (quasi-likelihood; Wedderburn 1974).
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

FEWEST_DAYS = 10
_SKEWS = np.linspace(-3, 3, 25) + 1e-6  # Just off zero, where x would be 0 / 0.
_DAYS_PAST_PEAK = 3
_DRAWS = 2000
_LARGEST_LOG = 25.0


@dataclass(frozen=True)
class Curve:
    """Mean passage for every day, and random seasons that reflect both the fit's and the days' scatter."""

    mean: Array
    draws: Callable[[], Array]


def fit_curve(counts: Array, known: Mask, rng: np.random.Generator) -> Curve | None:
    """None where the counted days do not show a run that rises and falls."""
    days, y = np.flatnonzero(known), np.maximum(counts[known], 0)
    if np.count_nonzero(y) < FEWEST_DAYS:
        return None
    s = np.linspace(-1, 1, len(counts))
    x = np.expm1(_SKEWS[:, None] * s) / _SKEWS[:, None]
    design = np.stack([np.ones_like(x), x, x**2], axis=2)
    coefficients, covariance = _fit(design[:, known], y)
    means = _mean(design, coefficients)
    mu = means[:, known]
    deviance = 4 * ((np.sqrt(y) - np.sqrt(mu)) ** 2 / np.sqrt(mu)).sum(axis=1)
    least, peaks = deviance.min(), mu.argmax(axis=1)
    peak_seen = (peaks >= _DAYS_PAST_PEAK) & (peaks < len(y) - _DAYS_PAST_PEAK)
    deviance[(coefficients[:, 2] >= 0) | ~peak_seen] = np.inf
    best = int(deviance.argmin())
    if np.isinf(deviance[best]):
        return None

    # Days that the curve leaves almost empty say nothing about the scatter of a day that matters.
    busy = mu[best] >= min(1, np.median(mu[best]))
    residuals = (y - mu[best]) / mu[best] ** 0.75 * busy
    dispersion = max(float(residuals @ residuals) / max(busy.sum() - 4, 1), 1 / np.sqrt(y.max()))
    # Fish come in pulses, so neighbouring days err together and count for less than their number.
    lagged = (residuals[1:] * residuals[:-1] * (np.diff(days) == 1)).sum() / max(residuals @ residuals, 1e-12)
    correlation = float(np.clip(lagged + 4 / busy.sum(), 0, 0.8))
    inflated = dispersion * (1 + correlation) / (1 - correlation)
    # A curve with a peak must fit about as well as one that is still rising.
    if deviance[best] - least > 4 * inflated:
        return None

    @functools.cache
    def draws() -> Array:
        weights = np.exp(-(deviance - deviance[best]) / (2 * inflated))
        chosen = rng.choice(len(_SKEWS), _DRAWS, p=weights / weights.sum())
        values, vectors = np.linalg.eigh(covariance * inflated)
        roots = vectors * np.sqrt(np.maximum(values, 0))[:, None]
        drawn = coefficients[chosen] + (roots[chosen] @ rng.standard_normal((_DRAWS, 3, 1)))[:, :, 0]
        # A drawn curve that turns up beyond the counted days is held to the busiest day seen.
        curves = np.minimum(_mean(design[chosen], drawn), y.max())
        return np.asarray(curves * _pulses(dispersion / np.sqrt(np.maximum(curves, 1)), correlation, rng))

    return Curve(means[best], draws)


def _fit(design: Array, y: Array) -> tuple[Array, Array]:
    """Iteratively reweighted least squares, for every skew at once."""
    mu = np.tile((y + y.mean()) / 2, (len(design), 1))
    for _ in range(40):
        weighted = (design * np.sqrt(mu)[:, :, None]).transpose(0, 2, 1)
        covariance = np.linalg.pinv(weighted @ design, hermitian=True)
        working = np.log(mu) + np.minimum((y - mu) / mu, 20)
        coefficients = (covariance @ weighted @ working[:, :, None])[:, :, 0]
        mu, before = _mean(design, coefficients), mu
        if np.allclose(mu, before, rtol=1e-4, atol=1e-3):
            break
    return coefficients, covariance


def _mean(design: Array, coefficients: Array) -> Array:
    return np.asarray(np.exp(np.clip((design @ coefficients[:, :, None])[:, :, 0], -12, _LARGEST_LOG)))


def _pulses(relative_variance: Array, correlation: float, rng: np.random.Generator) -> Array:
    """Log-normal factors with a mean of 1, each day's correlated with the day before."""
    noise = rng.standard_normal(relative_variance.shape)
    for day in range(1, noise.shape[1]):
        noise[:, day] = correlation * noise[:, day - 1] + np.sqrt(1 - correlation**2) * noise[:, day]
    variance = np.log1p(relative_variance)
    return np.asarray(np.exp(np.sqrt(variance) * noise - variance / 2))
