"""Huggins's likelihood for two events: of each fish's history, given that it was seen at all.

The odds of "first only", "second only" and "both" are exp(a), exp(b) and exp(a + b), where a and b are the
fish's logits of capture. That is a multinomial logit, so there is one maximum and Newton's method finds it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_MOST_STEPS = 100
_SMALLEST_GAIN = 1e-10
# Where a coefficient runs off to infinity, its information has fallen to about the last step's gain.
_NO_INFORMATION = 1e-6
_RIDGE = 1e-12


@dataclass(frozen=True)
class Fit:
    """`coefficients` has a row an event. `logits`, and `expected`, the chance of being in an event given
    that the fish was seen, have a row a fish. `unseen` is the number of fish never seen for each one seen.
    """

    coefficients: Array
    logits: Array
    expected: Array
    unseen: Array
    information: Array
    log_likelihood: float

    @property
    def covariance(self) -> Array:
        return np.asarray(np.linalg.inv(self.information + _RIDGE * np.eye(len(self.information))))

    @property
    def separated(self) -> bool:
        return bool(np.linalg.eigvalsh(self.information)[0] < _NO_INFORMATION)


def maximize(caught: Array, design: Array, counts: Array) -> Fit:
    """`caught` has a 0 or 1 for each fish and event, and each row stands for `counts` fish.

    The first column of `design` is the intercept.
    """
    in_event, both = counts @ caught, counts @ caught.prod(axis=1)
    start = np.zeros((2, design.shape[1]))
    start[:, 0] = np.log((both + 0.5) / (in_event[::-1] - both + 0.5))
    fit = _at(start, caught, design, counts)
    for _ in range(_MOST_STEPS):
        score = ((caught - fit.expected).T * counts @ design).ravel()
        step = fit.covariance @ score
        if score @ step < _SMALLEST_GAIN:
            break
        for shrink in 0.5 ** np.arange(30):
            trial = _at(fit.coefficients + shrink * step.reshape(2, -1), caught, design, counts)
            if trial.log_likelihood >= fit.log_likelihood - 1e-9:
                break
        else:
            break
        fit = trial
    return fit


def by_event(values: Array, design: Array) -> Array:
    """A fish's two values, each times its covariates: a row a fish, and a column a coefficient."""
    return np.hstack([values[:, :1] * design, values[:, 1:] * design])


def _at(coefficients: Array, caught: Array, design: Array, counts: Array) -> Fit:
    logits = design @ coefficients.T
    log_odds = np.array([logits[:, 0], logits[:, 1], logits.sum(axis=1)])
    largest = log_odds.max(axis=0)
    odds = np.exp(log_odds - largest)
    total = odds.sum(axis=0)
    log_total = largest + np.log(total)
    first_only, second_only, both = odds / total
    expected = np.column_stack([first_only + both, second_only + both])

    def block(weights: Array) -> Array:
        return np.asarray(design.T * (counts * weights) @ design)

    between = block(-first_only * second_only)
    return Fit(
        coefficients=coefficients,
        logits=logits,
        expected=expected,
        unseen=np.exp(np.minimum(-log_total, 100)),
        information=np.block(
            [[block(expected[:, 0] * second_only), between], [between, block(expected[:, 1] * first_only)]]
        ),
        log_likelihood=float(counts @ ((caught * logits).sum(axis=1) - log_total)),
    )
