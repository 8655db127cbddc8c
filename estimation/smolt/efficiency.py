"""A binomial model of trap efficiency, with standard errors widened for overdispersion."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import chdtrc, expit, fdtrc, logit

from estimation.errors import EstimationError
from estimation.results import Caution, plain
from estimation.smolt.table import Counts, Floats, numbers, trap_table
from estimation.text_tables import text_table

_Columns = dict[str, Floats]
# A fitted logit this far from zero means that a coefficient is running off to infinity.
_SEPARATED_LOGIT = 15


@dataclass(frozen=True)
class Coefficient:
    """An effect on the logit of efficiency. `se` is widened for overdispersion."""

    name: str
    estimate: float
    se: float


@dataclass(frozen=True)
class TermTest:
    """A term's Wald chi-square with its binomial p, and the F test that allows for overdispersion."""

    name: str
    df: int
    wald: float
    binomial_p: float
    f: float
    p: float


@dataclass(frozen=True)
class EfficiencyModel:
    """`dispersion` is Pearson's chi-square over `residual_df`; it is 1 for binomial recaptures."""

    coefficients: tuple[Coefficient, ...]
    terms: tuple[TermTest, ...]
    dispersion: float
    residual_df: int
    releases: int
    warnings: tuple[Caution, ...]

    def to_dict(self) -> dict[str, Any]:
        return dict(plain(self))

    def __str__(self) -> str:
        tables = [text_table([vars(row) for row in rows]) for rows in (self.coefficients, self.terms) if rows]
        dispersion = f"Dispersion {self.dispersion:.2f} on {self.residual_df} df"
        return "\n\n".join([*tables, dispersion, *(f"Warning: {w.message}" for w in self.warnings)])


def efficiency_model(
    released: Counts,
    recaptured: Counts,
    covariates: Mapping[str, Sequence[Any]],
    *,
    interactions: Sequence[tuple[str, str]] = (),
) -> EfficiencyModel:
    """Fit logit(efficiency) = X b to releases, by quasi-likelihood (McCullagh and Nelder 1989).

    A covariate of numbers has a slope; one of text has an effect for each value but the first in
    alphabetical order. A release with a blank is left out, and so is a term that adds nothing to those
    before it; both give a warning. Each term is tested given all the others. Interactions are of centred
    covariates, so that a main effect is the one at the other covariate's mean.

    >>> night = {"time": ["day", "day", "night", "night"]}
    >>> fit = efficiency_model([100] * 4, [18, 22, 48, 52], night)
    >>> fit.coefficients[1].name, round(fit.coefficients[1].estimate, 3)
    ('time: night', 1.386)
    """
    table = trap_table(released, recaptured, np.zeros(len(released)))
    if any(len(values) != len(released) for values in covariates.values()):
        raise EstimationError("Give each covariate one value for every release.")
    if unknown := {name for pair in interactions for name in pair} - set(covariates):
        raise EstimationError(f"The interaction names '{min(unknown)}', which is not a covariate. Add it.")
    used = table.released > 0
    for values in covariates.values():
        used &= [not (value is None or value == "" or value != value) for value in values]
    trials, successes = table.released[used], table.total_recaptured[used]
    terms = {name: _columns(name, np.array(values, object)[used]) for name, values in covariates.items()}
    for first, second in interactions:
        pairs = [(a, b) for a in terms[first].items() for b in terms[second].items()]
        terms[f"{first} × {second}"] = {f"{a[0]} × {b[0]}": _centred(a[1]) * _centred(b[1]) for a, b in pairs}
    columns, places = _independent(terms, len(trials))
    residual_df = len(trials) - len(columns)
    if residual_df < 1:
        raise EstimationError(
            f"{len(trials)} complete releases are too few for this efficiency model. Use fewer covariates.",
            code="too_few_releases",
        )
    estimates, covariance, pearson = _fit(np.column_stack(list(columns.values())), trials, successes)
    dispersion = pearson / residual_df
    scale = max(dispersion, 1)
    tests = []
    for name, at in places.items():
        wald = float(estimates[at] @ np.linalg.solve(covariance[np.ix_(at, at)], estimates[at]))
        f = wald / len(at) / scale
        binomial_p, p = float(chdtrc(len(at), wald)), float(fdtrc(len(at), residual_df, f))
        tests.append(TermTest(name, len(at), wald, binomial_p, f, p))
    ses = np.sqrt(scale * covariance.diagonal())
    dropped = [name for name in terms if name not in places]
    return EfficiencyModel(
        tuple(map(Coefficient, columns, estimates.tolist(), ses.tolist())),
        tuple(tests),
        dispersion,
        residual_df,
        len(trials),
        _cautions(int(np.count_nonzero(table.released)) - len(trials), dropped, dispersion, residual_df),
    )


def _columns(name: str, values: np.ndarray) -> _Columns:
    if any(isinstance(value, str) for value in values):
        text = values.astype(str)
        return {f"{name}: {level}": (text == level) * 1.0 for level in sorted(set(text))[1:]}
    column = numbers(values, name)[: len(values)]
    if not np.isfinite(column).all():
        raise EstimationError(f"The covariate '{name}' holds an infinite value. Correct it.")
    return {name: column}


def _centred(column: Floats) -> Floats:
    return column - column.sum() / max(len(column), 1)


def _independent(terms: Mapping[str, _Columns], rows: int) -> tuple[_Columns, dict[str, list[int]]]:
    """The columns that each add something to those before, and which of them belong to each term."""
    kept, places = {"Intercept": np.ones(rows)}, dict[str, list[int]]()
    for term, columns in terms.items():
        for name, column in columns.items():
            design = np.column_stack([*kept.values(), column])
            if column.any() and np.linalg.matrix_rank(design / np.abs(design).max(axis=0)) > len(kept):
                places.setdefault(term, []).append(len(kept))
                kept[name] = column
    return kept, places


def _fit(design: Floats, trials: Floats, successes: Floats) -> tuple[Floats, Floats, float]:
    """Iteratively reweighted least squares: the coefficients, their covariance and Pearson's chi-square."""
    scales = np.abs(design).max(axis=0)
    design = design / scales
    linear = logit((successes + 0.5) / (trials + 1))
    for _ in range(50):
        fitted = expit(linear)
        weights = trials * fitted * (1 - fitted)
        residuals = successes - trials * fitted
        covariance = np.linalg.pinv((design.T * weights) @ design, hermitian=True)
        estimates = covariance @ design.T @ (weights * linear + residuals)
        previous, linear = linear, design @ estimates
        if np.abs(linear).max() > _SEPARATED_LOGIT:
            break
        if np.abs(linear - previous).max() < 1e-8:
            return (
                estimates / scales,
                covariance / np.outer(scales, scales),
                float(residuals**2 @ (1 / weights)),
            )
    raise EstimationError(
        "The efficiency model has no finite fit, as when one kind of release has no recaptures at all. Use "
        "fewer covariates.",
        code="no_convergence",
    )


def _cautions(incomplete: int, dropped: list[str], dispersion: float, df: int) -> tuple[Caution, ...]:
    found = {
        "incomplete_releases": incomplete
        and f"The efficiency model leaves out {incomplete} of the releases for a blank. Fill it in.",
        "terms_dropped": dropped
        and f"The efficiency model leaves out {', '.join(dropped)}, which did not vary apart from its other "
        "terms. Vary them separately in later releases.",
        "overdispersed": chdtrc(df, dispersion * df) < 0.05
        and f"Recapture rates vary {dispersion:.1f} times as much as binomial chance allows. Judge each term "
        "by its F test, not by the binomial p.",
    }
    return tuple(Caution(code, str(message)) for code, message in found.items() if message)
