"""The fish of a Huggins model, checked and turned into a design matrix."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.errors import EstimationError
from estimation.huggins_likelihood import Array
from estimation.petersen import LARGEST_COUNT

COVARIATES = ("sex", "length", "length-squared")
_HISTORIES = {"10": "seen only in event 1", "01": "seen only in event 2", "11": "recaptured"}


@dataclass(frozen=True)
class Sample:
    """`given` has the fish in each row, and `measured` says which rows have fish with every covariate.

    The other arrays are of those rows alone. Each stands for `counts` fish of its history, and `by_history`
    has a mask for each history that occurs.
    """

    covariates: tuple[str, ...]
    given: Array
    measured: NDArray[np.bool_]
    caught: Array
    design: Array
    counts: Array
    by_history: tuple[NDArray[np.bool_], ...]
    length_mean: float | None
    length_sd: float | None

    @property
    def traits(self) -> list[str]:
        return list(dict.fromkeys(name.removesuffix("-squared") for name in self.covariates))

    @property
    def handled(self) -> float:
        return float(self.given.sum())

    @property
    def fish(self) -> Array:
        return self.given[self.measured]

    @property
    def unmeasured(self) -> int:
        return round(self.given[~self.measured].sum())

    def subsampling_covariance(self, influence: Array) -> Array:
        """What measuring only some fish adds to the covariance of sums, as in two-phase sampling."""
        covariance = np.zeros((influence.shape[1],) * 2)
        for history in self.by_history:
            fish, measured = self.counts[history].sum(), self.fish[history].sum()
            if measured > 1:
                spread = np.cov(influence[history], rowvar=False, ddof=0, aweights=self.fish[history])
                covariance += fish * (fish - measured) / (measured - 1) * spread
        return covariance


def checked_sample(
    histories: ArrayLike,
    counts: ArrayLike | None,
    sex: ArrayLike | None,
    length: ArrayLike | None,
    covariates: Sequence[str] | None,
) -> Sample:
    caught = _caught(histories)
    in_row = _fish_in_rows(counts, len(caught))
    if not in_row @ caught.all(axis=1):
        raise EstimationError(
            "There are no recaptures, so Huggins's model cannot be fitted. Inspect more fish, or use "
            "Chapman's estimate for a rough minimum.",
            code="no_recaptures",
        )
    given = {"sex": sex, "length": length}
    if covariates is None:
        covariates = [name for name, values in given.items() if values is not None]
    names = checked_covariates(covariates)
    traits = {name: _trait(name, given[name], len(caught)) for name in given if name in names}
    measured = ~np.isnan(sum(traits.values(), np.zeros(len(caught)))) & (in_row > 0)

    stands_for, by_history = in_row[measured], []
    for history, description in _HISTORIES.items():
        fish = (caught == [int(digit) for digit in history]).all(axis=1)
        if not in_row[fish].any():
            continue
        if not fish[measured].any():
            raise EstimationError(
                f"None of the fish {description} has a {' and a '.join(traits)}, so Huggins's model cannot "
                "be fitted. Drop the covariate that was not recorded.",
                code="missing_covariate",
            )
        by_history.append(fish[measured])
        stands_for[fish[measured]] *= in_row[fish].sum() / in_row[fish & measured].sum()

    columns = {name: values[measured] for name, values in traits.items()}
    mean = sd = None
    if "length" in columns:
        mean = float(np.average(columns["length"], weights=stands_for))
        sd = float(np.sqrt(np.average((columns["length"] - mean) ** 2, weights=stands_for)))
        columns["length"] = (columns["length"] - mean) / max(sd, mean * 1e-6)
        columns["length-squared"] = columns["length"] ** 2
    design = np.column_stack([np.ones(len(stands_for)), *(columns[name] for name in names)])
    for terms, name in enumerate(names, 2):
        if np.linalg.matrix_rank(design[:, :terms].T @ design[:, :terms], rtol=1e-10) < terms:
            raise EstimationError(
                f"The fish vary too little for the covariate {name} to be estimated. Drop it.",
                code="constant_covariate",
            )
    return Sample(names, in_row, measured, caught[measured], design, stands_for, tuple(by_history), mean, sd)


def checked_covariates(covariates: Sequence[str]) -> tuple[str, ...]:
    """The covariates in the model's own order."""
    names = [covariates] if isinstance(covariates, str) else list(covariates)
    if unknown := [name for name in names if name not in COVARIATES]:
        raise EstimationError(f"There is no covariate {unknown[0]!r}. Choose from {', '.join(COVARIATES)}.")
    if "length-squared" in names and "length" not in names:
        raise EstimationError("The covariate length-squared needs length beside it. Give both.")
    return tuple(name for name in COVARIATES if name in names)


def _caught(histories: ArrayLike) -> Array:
    try:
        rows = np.asarray(histories)
        if rows.ndim == 1:
            rows = np.column_stack([np.isin(rows.astype(str), ("11", only)) for only in ("10", "01")])
        caught = rows.astype(float)
    except (TypeError, ValueError):
        caught = np.empty(0)
    if caught.shape[1:] != (2,) or not (np.isin(caught, (0, 1)).all() and caught.any(axis=1).all()):
        raise EstimationError('Give each fish the history "10", "01" or "11", or two columns of 0 and 1.')
    return caught


def _fish_in_rows(counts: ArrayLike | None, rows: int) -> Array:
    try:
        fish = np.ones(rows) if counts is None else np.asarray(counts, dtype=float)
    except (TypeError, ValueError):
        fish = np.empty(0)
    if fish.shape != (rows,) or not ((fish >= 0) & (fish <= LARGEST_COUNT)).all():
        raise EstimationError(f"Give a count of 0 or more fish for each of the {rows:,} histories.")
    return fish


def _trait(name: str, given: ArrayLike | None, fish: int) -> Array:
    """Lengths, or 1 for a female and 0 for a male. NaN is unknown."""
    if given is None or np.shape(given) != (fish,):
        raise EstimationError(
            f"The covariate {name} needs a value for each of the {fish:,} fish.", code="missing_covariate"
        )
    if name == "sex":
        codes = np.asarray(given).astype(str)
        return np.select([np.isin(codes, ("F", "f")), np.isin(codes, ("M", "m"))], [1.0, 0.0], np.nan)
    try:
        lengths = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise EstimationError("Give each length as a number, or as NaN where it is unknown.") from None
    if ((lengths <= 0) | (lengths > 1e6)).any():
        raise EstimationError("A length is zero, negative or vast. Correct it, or give NaN if it is unknown.")
    return lengths
