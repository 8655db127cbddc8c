"""How far observers' counts fall short of the fish present (Jones and McPherson 1997)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean, stdev, variance
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from estimation.errors import EstimationError
from estimation.results import Caution, Estimate, HypothesisTest, Interval, Stratum, plain
from estimation.surveys.counts import check_positive, check_se, checked_count, grouped
from estimation.text_tables import number, text_table

Known = tuple[float, float | None]


@dataclass(frozen=True)
class RelativeBias:
    """An observer's mean count on one occasion, or peak count of the season, against the fish there."""

    observer: str
    occasion: str | None
    counts: int
    count: float
    bias: float
    se: float | None


@dataclass(frozen=True)
class AllometricFit:
    """count = alpha N^beta, by least squares on the logarithms."""

    log_alpha: float
    log_alpha_se: float
    beta: float
    beta_se: float
    counts: int


@dataclass(frozen=True, kw_only=True)
class ObserverBias(Estimate):
    """The mean relative bias of the occasions, which are the strata. -0.5 is half the fish seen."""

    observers: tuple[RelativeBias, ...]
    peaks: tuple[RelativeBias, ...]
    allometric: AllometricFit | None

    def sections(self) -> list[str]:
        blocks = [text_table(plain(rows)) for rows in (self.observers, self.peaks) if rows]
        if fit := self.allometric:
            blocks.append(
                f"ln alpha {number(fit.log_alpha)} (SE {number(fit.log_alpha_se)}), "
                f"beta {number(fit.beta)} (SE {number(fit.beta_se)})"
            )
        return [*super().sections(), *blocks]


def observer_bias(
    counts: Iterable[tuple[Any, Any, float | None]],
    abundance: Mapping[Any, Known],
    *,
    escapement: Known | None = None,
    level: float = 0.95,
) -> ObserverBias:
    """Compare (observer, occasion, count) rows with each occasion's (abundance, SE).

    Relative bias is X / N - 1 for an observer's mean count X, with variance
    (X / N)^2 (var(X) / X^2 + var(N) / N^2). With `escapement`, each observer's peak is compared with it.

    >>> round(observer_bias([("C", 2, 134), ("C", 3, 68)], {2: (201, 30), 3: (170, 13)}).estimate, 2)
    -0.47
    """
    present = {str(occasion): known for occasion, known in abundance.items()}
    for value, se in [*present.values(), *([escapement] if escapement else [])]:
        check_positive(value, "abundance")
        check_se(se, "abundance")
    rows = [
        (str(observer), str(occasion), checked)
        for observer, occasion, count in counts
        if (checked := checked_count(count, f"The count of observer {observer}")) is not None
    ]
    matched = [row for row in rows if row[1] in present]
    if not matched:
        raise EstimationError(
            "No count was made on an occasion that has an abundance estimate. Survey in a sampling week.",
            code="no_data",
        )
    observers = tuple(
        _relative_bias(observer, occasion, [row[2] for row in passes], present[occasion])
        for (observer, occasion), passes in sorted(grouped(matched, lambda row: row[:2]).items())
    )
    peaks = tuple(
        _relative_bias(observer, None, [max(row[2] for row in passes)], escapement)
        for observer, passes in sorted(grouped(rows, lambda row: row[0]).items())
        if escapement
    )
    by_occasion = grouped(observers, lambda row: row.occasion)
    strata = tuple(
        _occasion(name, by_occasion[name], present[name]) for name in present if name in by_occasion
    )
    means = [stratum.estimate or 0.0 for stratum in strata]
    mean, se = fmean(means), (stdev(means) / math.sqrt(len(means)) or None) if means[1:] else None
    reach = float(stdtrit(len(means) - 1, 0.5 + level / 2)) * se if se else 0.0
    fit = _allometric([(present[occasion][0], count) for _, occasion, count in matched if count > 0])
    return ObserverBias(
        method="observer-bias",
        estimate=mean,
        se=se,
        interval=Interval(max(mean - reach, -1.0), mean + reach, "t", level) if se else None,
        strata=strata,
        tests=(_proportionality(fit),) if fit and fit.beta_se else (),
        warnings=tuple(_cautions(fit, sum(count == 0 for *_, count in matched))),
        observers=observers,
        peaks=peaks,
        allometric=fit,
    )


def _relative_bias(observer: str, occasion: str | None, counts: list[float], known: Known) -> RelativeBias:
    (fish, fish_se), mean = known, fmean(counts)
    mean_variance = variance(counts) / len(counts) if counts[1:] else 0.0
    se = math.sqrt(mean_variance + (mean * (fish_se or 0) / fish) ** 2) / fish
    return RelativeBias(observer, occasion, len(counts), mean, mean / fish - 1, se or None)


def _occasion(name: str, rows: list[RelativeBias], known: Known) -> Stratum:
    biases = [row.bias for row in rows]
    sd = stdev(biases) if biases[1:] else None
    se = _relative_bias("", name, [row.count for row in rows], known).se
    return Stratum(name, fmean(biases), se, {"abundance": known[0], "observers": len(rows), "sd": sd})


def _allometric(pairs: list[tuple[float, float]]) -> AllometricFit | None:
    if len(pairs) < 3 or len({fish for fish, _ in pairs}) < 2:
        return None
    log_fish, log_counts = np.log(pairs).T
    (beta, log_alpha), covariance = np.polyfit(log_fish, log_counts, 1, cov=True)
    beta_se, log_alpha_se = np.sqrt(np.diag(covariance))
    return AllometricFit(float(log_alpha), float(log_alpha_se), float(beta), float(beta_se), len(pairs))


def _proportionality(fit: AllometricFit) -> HypothesisTest:
    t, df = (fit.beta - 1) / fit.beta_se, fit.counts - 2
    return HypothesisTest("Counts are proportional to abundance (t)", t, df, float(2 * stdtr(df, -abs(t))))


def _cautions(fit: AllometricFit | None, zeros: int) -> list[Caution]:
    if fit is None:
        message = "The allometric fit needs three counts above 0, over two or more occasions. Survey again."
        return [Caution("no_allometric_fit", message)]
    message = f"A count of 0 has no logarithm, so the allometric fit leaves out {zeros}. Check those counts."
    return [Caution("zero_count", message)] if zeros else []
