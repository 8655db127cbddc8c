"""Darroch's stratified two-event estimate, by maximum likelihood."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from estimation import darroch_table
from estimation.consistency import consistency_tests
from estimation.darroch_likelihood import Array, Fits, maximise, starting_odds, unseen_limits
from estimation.darroch_table import FEW_RECAPTURES, Pooling, Table
from estimation.intervals import normal_interval, z_value
from estimation.petersen import petersen
from estimation.results import Caution, CountTable, Estimate, HypothesisTest, Interval, Stratum
from estimation.text_tables import number

_ALPHA = 0.05
_NO_ODDS = 1e-4


@dataclass(frozen=True, kw_only=True)
class Darroch(Estimate):
    """`strata` are release strata, or recovery strata where the events were `swapped`."""

    pooled: Estimate
    table: CountTable
    swapped: bool
    condition_number: float
    proposed_pooling: Pooling | None

    def sections(self) -> list[str]:
        notes = [
            f"Pooled Chapman    {number(self.pooled.estimate)} (SE {number(self.pooled.se)})",
            f"Condition number  {number(self.condition_number)}",
            f"Strata shown      {'recovery (event 2)' if self.swapped else 'release (event 1)'}",
        ]
        if self.proposed_pooling:
            notes.append(f"Proposed pooling  {self.proposed_pooling}")
        return ["\n".join(notes), *super().sections()]


def darroch(
    recaptures: ArrayLike,
    never_recovered: ArrayLike,
    unmarked: ArrayLike,
    *,
    rows: Sequence[object] | None = None,
    columns: Sequence[object] | None = None,
    pool_rows: Sequence[Hashable] | None = None,
    pool_columns: Sequence[Hashable] | None = None,
    consistency: bool = True,
    rng: np.random.Generator | int | None = None,
) -> Darroch:
    """Estimate abundance where the chance of capture varies by time or place in both events.

    `recaptures[i][j]` were released in stratum i and recovered in stratum j. `never_recovered` has a count
    for each release stratum and `unmarked` one for each recovery stratum. `pool_rows` and `pool_columns`
    give each stratum a group, and pool those that share one. `consistency` adds Seber's three tests.

    N = fish seen + sum(b_i z_i), where z_i is the marks never recovered and b_i = (1 - p_i) / p_i the odds
    against being marked. Var N = z' Cov(b) z + sum(z_i (b_i + b_i^2)) (Darroch 1961; Plante, Rivest and
    Tremblay 1998). With more release than recovery strata the two events change places.

    >>> result = darroch([[40, 10], [10, 40]], [150, 150], [250, 400])
    >>> round(result.estimate), round(result.se)
    (3000, 257)
    """
    given = darroch_table.checked_table(recaptures, never_recovered, unmarked, rows, columns)
    asked = darroch_table.pooled_as_asked(given, pool_rows, pool_columns)
    table = darroch_table.estimable(asked)
    wide = table.swapped() if table.is_tall else table
    m, z, u = wide.recaptures, wide.never_recovered, wide.unmarked

    fits = maximise(m, u, starting_odds(m, u))
    best = int(fits.deviance.argmin())
    odds, expected = fits.odds[best], fits.expected[best]
    covariance = _odds_covariance(odds, expected)
    estimate = table.seen + float(odds @ z)
    se = math.sqrt(z @ covariance @ z + z @ (odds + odds**2))
    fewest, most = unseen_limits(m, z, u, fits, spread=se, z=z_value(0.95))
    upper = None if math.isinf(most) else table.seen + most

    rng = np.random.default_rng(rng)
    fit = _goodness_of_fit(wide, odds, expected)
    counts = (asked.recaptures, asked.never_recovered, asked.unmarked)
    seber = consistency_tests(*counts, rows=asked.rows, columns=asked.columns, rng=rng) if consistency else ()
    proposal = darroch_table.proposed_pooling(table)
    remedy = f"Try pooling {proposal}." if proposal else "Pool strata, or compare with the pooled estimate."
    return Darroch(
        method="darroch",
        estimate=estimate,
        se=se,
        interval=Interval(table.seen + fewest, upper, "profile likelihood"),
        conventional=normal_interval(estimate, se, floor=table.seen),
        strata=_strata(wide, odds, covariance, table.is_tall),
        tests=(*seber, fit),
        warnings=(*_table_cautions(asked, table, remedy), *_fit_cautions(wide, fits, fit, remedy)),
        pooled=petersen(
            float(m.sum() + table.never_recovered.sum()),
            int(m.sum() + table.unmarked.sum()),
            int(m.sum()),
            replicates=0,
        ),
        table=table.labelled(),
        swapped=table.is_tall,
        condition_number=darroch_table.condition_number(table),
        proposed_pooling=proposal,
    )


def _odds_covariance(odds: Array, expected: Array) -> Array:
    # Odds on the boundary keep their variance: holding them fixed would make the worst tables look precise.
    column_variance = np.maximum((odds + odds**2) @ expected, 1)
    root = np.linalg.pinv(expected / np.sqrt(column_variance))
    return np.asarray(root.T @ root)


def _strata(wide: Table, odds: Array, covariance: Array, swapped: bool) -> tuple[Stratum, ...]:
    recaptured = wide.recaptures.sum(axis=1)
    caught = recaptured + wide.never_recovered
    # The fish that estimate a stratum's odds are part of its total, which takes something off its variance.
    variance = caught**2 * np.diag(covariance) - caught * (odds + odds**2)
    return tuple(
        Stratum(
            name,
            float(caught[i] * (1 + odds[i])),
            math.sqrt(max(variance[i], 0)),
            {
                "inspected" if swapped else "marked": round(caught[i]),
                "recaptured": int(recaptured[i]),
                "capture_probability": float(1 / (1 + odds[i])),
            },
        )
        for i, name in enumerate(wide.rows)
    )


def _goodness_of_fit(wide: Table, odds: Array, expected: Array) -> HypothesisTest:
    df = len(wide.unmarked) - int((odds >= _NO_ODDS).sum())
    if df == 0:
        return HypothesisTest("Goodness of fit", None, 0, None)
    observed = np.vstack([wide.recaptures, wide.unmarked])
    fitted = np.vstack([expected, odds @ expected])
    statistic = float(((observed - fitted) ** 2 / np.maximum(fitted, 1e-12)).sum())
    return HypothesisTest("Goodness of fit", statistic, df, float(chdtrc(df, statistic)))


def _table_cautions(asked: Table, table: Table, remedy: str) -> Iterator[Caution]:
    if table.recaptures.shape != asked.recaptures.shape:
        yield Caution(
            "strata_pooled",
            "The table had a stratum with no recaptures, or was singular, so it was pooled as "
            f"{table.pooling()}. Check that the pooled strata are alike, or choose another pooling.",
        )
    thin = [
        f"{side} stratum {name}"
        for side, part in (("release", table), ("recovery", table.swapped()))
        for name, recaptured in zip(part.rows, part.recaptures.sum(axis=1), strict=True)
        if recaptured < FEW_RECAPTURES
    ]
    if thin:
        yield Caution(
            "few_recaptures",
            f"There are fewer than {FEW_RECAPTURES} recaptures in {', '.join(thin)}, so the estimate may "
            f"be biased. {remedy if table.recaptures.size > 1 else 'Inspect more fish.'}",
        )
    if darroch_table.is_near_singular(table):
        yield Caution(
            "near_singular",
            f"The table is nearly singular (condition number {darroch_table.condition_number(table):,.1f}): "
            "some strata spread their recaptures too much alike to be told apart, and neither the estimate "
            f"nor its interval can be trusted. {remedy}",
        )


def _fit_cautions(wide: Table, fits: Fits, fit: HypothesisTest, remedy: str) -> Iterator[Caution]:
    best, *others = fits.deviance.argsort()
    if certain := [name for name, odds in zip(wide.rows, fits.odds[best], strict=True) if odds < _NO_ODDS]:
        yield Caution(
            "boundary",
            f"The estimate lies on a boundary: the probability of capture is 1 in stratum "
            f"{', '.join(certain)}, which is believable only at a fish-tight weir. {remedy}",
        )
    totals = wide.seen + fits.odds @ wide.never_recovered
    if rivals := [k for k in others if abs(totals[k] / totals[best] - 1) > 0.01]:
        yield Caution(
            "several_maxima",
            f"The likelihood has another maximum at {totals[rivals[0]]:,.0f} fish, with a log-likelihood "
            f"lower by {(fits.deviance[rivals[0]] - fits.deviance[best]) / 2:.2f}. {remedy}",
        )
    if fit.p is not None and fit.p < _ALPHA:
        yield Caution(
            "poor_fit",
            f"The model fits poorly (p = {fit.p:.2g}), so the interval may be too narrow. Look for fish that "
            "entered outside the marking period or for lost marks, or draw the strata differently.",
        )
