"""The leading interval of a Petersen estimate: mid-p for one stratum, combined for several."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, xlog1py, xlogy

from estimation.intervals import z_value

# No run is this many times the fish handled, so the search for a limit can end here.
_LOG_SEARCH_RANGE = 40.0
# Set by simulation: 2 to 10 strata with 5 to 30 expected recaptures each then cover 94% to 97%.
_EXTRA_RECAPTURES = 1.5
# With fewer than this, a stratum's wide interval is more likely the truth than bad luck.
_FEWEST_RECAPTURES_ALLOWED_FOR = 3


@dataclass(frozen=True)
class Limits:
    """An estimate with its confidence limits. `upper` is infinite where nothing was recaptured."""

    estimate: float
    lower: float
    upper: float


@functools.lru_cache(maxsize=4096)
def mid_p_limits(
    marked: float, inspected: int, recaptured: int, *, level: float, replacement: bool
) -> tuple[float, float]:
    """The run sizes N at which P(fewer recaptures) + P(as many) / 2 equals each tail (Lancaster 1961).

    Recaptures are hypergeometric, or binomial when fish are sampled with replacement.
    """
    # Imported here because it would double the time that `import estimation` takes.
    from scipy.optimize import brentq

    reach = int(10 * math.sqrt(recaptured)) + 40
    counts = np.arange(max(recaptured - reach, 0), min(recaptured + reach, inspected) + 1)
    if not replacement:
        counts = counts[counts < marked + 1]
    log_ways = -gammaln(counts + 1) - gammaln(inspected - counts + 1)
    if not replacement:
        log_ways -= gammaln(marked - counts + 1)
    tail_weight = (counts < recaptured) + (counts == recaptured) / 2
    smallest = marked if replacement else marked + inspected - recaptured

    def excess(log_ratio: float, tail: float) -> float:
        run = smallest * math.exp(log_ratio)
        if replacement:
            share = min(marked / run, 1 - 1e-12)
            log_mass = log_ways + xlogy(counts, share) + xlog1py(inspected - counts, -share)
        else:
            # Each further recapture means one more fish unseen. Ratios stay exact where gammaln(N) would not.
            unseen = run - smallest + (counts - recaptured)
            possible = unseen > -1
            steps = np.log(np.where(unseen > 0, unseen, 1.0))
            log_mass = np.where(possible, log_ways - np.cumsum(steps), -np.inf)
        mass = np.exp(log_mass - log_mass.max())
        return float(mass @ tail_weight / mass.sum()) - tail

    def limit(tail: float) -> float:
        if excess(0, tail) >= 0:
            return float(smallest)
        if excess(_LOG_SEARCH_RANGE, tail) <= 0:
            return math.inf
        return smallest * math.exp(brentq(excess, 0, _LOG_SEARCH_RANGE, args=(tail,), xtol=1e-8))

    return limit((1 - level) / 2), limit((1 + level) / 2)


def limits_of_sum(parts: Sequence[Limits], *, level: float = 0.95) -> Limits:
    """Limits for a sum of independent estimates. For one part they are that part's own.

    On the log scale each part's interval has a half-width and a shift away from its estimate. Half-widths
    add as standard errors do. A shift is a second-order (Cornish-Fisher) term, so it is carried over in
    proportion to the squared half-width, and fades as strata are added.
    """
    if len(parts) == 1:
        return parts[0]
    estimate, lower, upper = np.array([(part.estimate, part.lower, part.upper) for part in parts]).T
    total = float(estimate.sum())
    if np.isinf(upper).any():
        return Limits(total, total - math.hypot(*np.maximum(estimate - lower, 0)), math.inf)
    half_width = np.log(upper / lower) / 2
    shift = np.log(np.sqrt(upper * lower) / estimate)
    share = estimate / total
    # A stratum that by chance had few recaptures has both too large a share and too wide an interval.
    # Seber's variance allows for that by dividing by R + 2; (half-width / z)^2 stands for 1 / R.
    per_recapture = np.minimum((half_width / z_value(level)) ** 2, 1 / _FEWEST_RECAPTURES_ALLOWED_FOR)
    overstatement = 1 + _EXTRA_RECAPTURES * (1 - share) * per_recapture
    total_half_width = math.hypot(*(share * half_width / np.sqrt(overstatement)))
    total_shift = float(share**2 @ shift)
    return Limits(
        total,
        total * math.exp(total_shift - total_half_width),
        total * math.exp(total_shift + total_half_width),
    )


def limits_of_product(run: Limits, factor: Limits) -> Limits:
    """Widen a run's limits for an estimated factor in it (Zou and Donner 2008, on the log scale)."""
    below = math.hypot(math.log(run.estimate / run.lower), math.log(factor.estimate / factor.lower))
    above = math.hypot(math.log(run.upper / run.estimate), math.log(factor.upper / factor.estimate))
    return Limits(run.estimate, run.estimate * math.exp(-below), run.estimate * math.exp(above))
