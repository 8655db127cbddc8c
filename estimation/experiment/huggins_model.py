"""Huggins's model as one of an experiment's alternatives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from estimation.errors import EstimationError
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.fish import Fish, Numbers
from estimation.experiment.groups import ALL_FISH
from estimation.experiment.models import Alternative, covariate_words, sum_of_fits, unavailable
from estimation.experiment.selectivity import Selectivity
from estimation.huggins import huggins
from estimation.results import Caution

_SEXES = np.array(["", "F", "M"])
# In matching a recapture to a marked fish, another sex is further off than any length.
_SEX_APART = 1e7


def huggins_model(diagnosis: Diagnosis, covariates: Sequence[str]) -> Alternative:
    if diagnosis.inspection.replacement:
        return unavailable("huggins", "It needs each fish once, and unmarked fish could not be known again.")
    kinds, counts = _fish_by_history(diagnosis.fish, covariates)
    history, kind = np.nonzero(counts)
    sex, length = np.divmod(kinds[kind], _SEX_APART)
    try:
        fit = huggins(
            np.array([(1, 0), (0, 1), (1, 1)])[history],
            counts[history, kind],
            sex=_SEXES[sex.astype(int)],
            length=np.where(length > 0, length, np.nan),
            covariates=covariates,
        )
    except EstimationError as error:
        return unavailable("huggins", error)
    groups, fits = [diagnosis.everyone], {ALL_FISH: fit}
    model = sum_of_fits("huggins", groups, fits, diagnosis.radio, diagnosis.inspection, fit.interval.kind)
    return replace(model, covariates=fit.covariates, tests=fit.tests)


def covariates_left_out(chosen: Alternative, selectivity: Sequence[Selectivity]) -> list[Caution]:
    """Huggins's model allows only for its covariates, and with none it is the pooled estimate."""
    traits = sorted({verdict.trait for verdict in selectivity if verdict.stratify} - set(chosen.covariates))
    if chosen.method != "huggins" or not traits:
        return []
    named = " and ".join(traits)
    message = (
        f"Sampling was selective by {named}, which Huggins's model with {covariate_words(chosen.covariates)} "
        f"does not allow for, so the estimate may be biased. Name {named} among its covariates."
    )
    return [Caution("covariate_left_out", message)]


def _fish_by_history(fish: Fish, covariates: Sequence[str]) -> tuple[Numbers, Numbers]:
    """Each kind of fish as one number, and how many were seen only in event 1, only in 2, and in both."""
    sex = np.searchsorted(_SEXES, fish.sex) * ("sex" in covariates)
    length = np.nan_to_num(fish.length) * ("length" in covariates)
    kinds, kind = np.unique(sex * _SEX_APART + length, return_inverse=True)
    marked, unmarked, recaptured = (
        np.bincount(kind[rows], fish.count[rows], len(kinds))
        for rows in (fish.first, fish.unmarked, fish.recaptured)
    )
    # A recapture with no tag was one of the marked fish, and is taken for the one most like it.
    once, unmatched = np.maximum(marked - recaptured, 0), np.maximum(recaptured - marked, 0)
    for index in np.flatnonzero(unmatched):
        nearest = np.argsort(np.abs(kinds - kinds[index]), kind="stable")
        once[nearest] = np.diff(np.maximum(once[nearest].cumsum() - unmatched[index], 0), prepend=0)
    return kinds, np.array([once, unmarked, recaptured])
