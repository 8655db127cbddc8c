"""The capture-history bootstrap of a two-event estimate (Buckland and Garthwaite 1991)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.chapman import bailey, chapman
from estimation.errors import EstimationError
from estimation.intervals import z_value
from estimation.radio_correction import RadioGroup, draw_share_ratios
from estimation.results import Interval

MOST_REPLICATES = 1_000_000


@dataclass(frozen=True)
class Spread:
    """The mean, standard deviation and percentile interval of an estimate's replicates."""

    mean: float
    se: float
    interval: Interval


@dataclass(frozen=True)
class Bootstrap(Spread):
    """What the replicates show. `bias` is their mean less the estimate; `relative_precision` is z SE / N.

    `no_recapture_share` is the share of replicates in which some stratum had no recapture.
    """

    replicates: int
    bias: float
    relative_precision: float
    no_recapture_share: float
    no_recapture_dropped: bool
    strata: tuple[Spread, ...]
    estimates: NDArray[np.float64] = field(repr=False, compare=False)

    def __str__(self) -> str:
        fate = "dropped" if self.no_recapture_dropped else "kept"
        return (
            f"Bootstrap SE {self.se:,.1f}, bias {self.bias:,.1f}, {self.interval}\n"
            f"{self.replicates:,} replicates; {self.no_recapture_share:.1%} had no recapture ({fate})"
        )


def bootstrap_histories(
    counts: Sequence[tuple[float, int, int]],
    *,
    replicates: int,
    radio: Sequence[RadioGroup] = (),
    replacement: bool = False,
    drop_no_recapture: bool = False,
    level: float = 0.95,
    rng: np.random.Generator | int | None = None,
) -> Bootstrap:
    """Redraw each stratum's (marked, inspected, recaptured), and sum the strata's estimates.

    With `radio`, the marks given are those that stayed; one redrawn share serves every stratum.
    """
    if not 2 <= replicates <= MOST_REPLICATES:
        raise EstimationError(f"Ask for 2 to {MOST_REPLICATES:,} bootstrap replicates, or 0 for none.")
    generator = np.random.default_rng(rng)
    formula = bailey if replacement else chapman
    share_ratios = draw_share_ratios(radio, replicates, generator) if radio else None
    by_stratum = np.empty((len(counts), replicates))
    no_recapture = np.zeros(replicates, dtype=bool)
    for index, stratum in enumerate(counts):
        marked, inspected, recaptured = _redraw(*stratum, replacement, replicates, generator)
        if share_ratios is not None:
            marked = np.maximum(marked * share_ratios, 0 if replacement else recaptured)
        by_stratum[index] = formula(marked, inspected, recaptured)
        # A stratum that never had a recapture would condemn every replicate.
        if stratum[2]:
            no_recapture |= recaptured == 0
    dropped = drop_no_recapture and np.count_nonzero(~no_recapture) >= 2
    if dropped:
        by_stratum = by_stratum[:, ~no_recapture]
    totals = by_stratum[0] if len(counts) == 1 else by_stratum.sum(axis=0)
    estimate = sum(formula(*stratum) for stratum in counts)
    handled = [float(m if replacement else m + c - r) for m, c, r in counts]
    whole = _spread(totals, sum(handled), level)
    strata = [whole] if len(counts) == 1 else map(_spread, by_stratum, handled, [level] * len(counts))
    return Bootstrap(
        mean=whole.mean,
        se=whole.se,
        interval=whole.interval,
        replicates=replicates,
        bias=whole.mean - estimate,
        relative_precision=z_value(level) * whole.se / estimate,
        no_recapture_share=int(np.count_nonzero(no_recapture)) / replicates,
        no_recapture_dropped=bool(dropped),
        strata=tuple(strata),
        estimates=totals,
    )


def _spread(estimates: NDArray[np.float64], floor: float, level: float) -> Spread:
    mean = float(estimates.mean())
    deviations = estimates - mean
    se = math.sqrt(deviations @ deviations / (estimates.size - 1))
    # Two selections in place: np.quantile would add a fifth to the time of the draw itself.
    low, high = (round(tail * (estimates.size - 1)) for tail in (0.5 - level / 2, 0.5 + level / 2))
    deviations.partition(high)
    upper = max(mean + float(deviations[high]), floor)
    deviations[: high + 1].partition(low)
    lower = max(mean + float(deviations[low]), floor)
    return Spread(mean, se, Interval(lower, upper, "bootstrap percentile", level))


def _redraw(
    marked: float, inspected: int, recaptured: int, replacement: bool, size: int, rng: np.random.Generator
) -> tuple[Any, Any, Any]:
    if replacement:
        # A fish can be inspected twice, so there are no histories: each inspection is a trial.
        return marked, inspected, rng.binomial(inspected, recaptured / max(inspected, 1), size)
    run = chapman(marked, inspected, recaptured)
    seen = np.array([recaptured, marked - recaptured, inspected - recaptured], dtype=float)
    # numpy gives the last history, the fish never seen, whatever probability is left.
    shares = np.append(seen / max(run, seen.sum(), 1), 0)
    both, first, second = rng.multinomial(round(run), shares, size).T[:3].astype(float, order="C")
    first += both
    second += both
    return first, second, both
