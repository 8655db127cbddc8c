"""Fit every model that the data allow, so that they can stand side by side."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from estimation.darroch import Darroch
from estimation.errors import EstimationError
from estimation.experiment.fish import Fish
from estimation.experiment.groups import ALL_FISH, Group
from estimation.experiment.layouts import Layout
from estimation.experiment.mixing import fit_darroch
from estimation.intervals import normal_interval
from estimation.petersen import PetersenEstimate, leading_interval, petersen
from estimation.petersen_interval import Limits
from estimation.radio_correction import RadioGroup, share_stayed
from estimation.results import Caution, Estimate, Stratum

MODEL_LABELS = {
    "pooled": "Pooled",
    "by-sex": "By sex",
    "by-length": "By length",
    "by-sex-and-length": "By sex and length",
    "darroch-by-time": "Darroch by time",
    "darroch-by-place": "Darroch by place",
}


@dataclass(frozen=True, kw_only=True)
class Alternative(Estimate):
    """One model's estimate; `method` names it. If it could not be fitted, `unavailable` says why.

    `strata` are its groups by sex or length. `darroch_fits` has the fit, before any radio-tag correction, of
    each group to which Darroch's model was applied.
    """

    unavailable: str | None = None
    darroch_fits: dict[str, Darroch] = field(default_factory=dict)
    groups: Sequence[Group] = field(default=(), repr=False, compare=False)

    @property
    def label(self) -> str:
        return MODEL_LABELS[self.method]


def unavailable(name: str, why: object) -> Alternative:
    return Alternative(method=name, estimate=None, se=None, unavailable=str(why))


def petersen_over(groups: Sequence[Group], **options: Any) -> PetersenEstimate:
    marked, inspected, recaptured = zip(*(group.counts for group in groups), strict=True)
    return petersen(marked, inspected, recaptured, strata=[group.name for group in groups], **options)


def stratified(name: str, groups: Sequence[Group], radio: Sequence[RadioGroup]) -> Alternative:
    fit = petersen_over(groups, radio=radio)
    return Alternative(
        method=name,
        estimate=fit.estimate,
        se=fit.se,
        interval=fit.interval,
        conventional=fit.conventional,
        strata=fit.strata,
        warnings=fit.warnings,
        groups=groups,
    )


def darroch_within(
    fish: Fish,
    groups: Sequence[Group],
    layout: Layout,
    *,
    failing: Sequence[str],
    radio: Sequence[RadioGroup],
    pool_rows: Sequence[Hashable] | None,
    pool_columns: Sequence[Hashable] | None,
) -> Alternative:
    """Darroch's estimate for the `failing` groups, or for all if none fails, and Chapman's for the rest."""
    fits: dict[str, Darroch] = {}
    cautions: list[Caution] = []
    refusal = None
    for group in groups:
        if failing and group.name not in failing:
            continue
        try:
            fits[group.name] = fit_darroch(fish, group, layout, pool_rows, pool_columns)
        except EstimationError as error:
            refusal = error
            cautions.append(Caution("darroch_not_fitted", f"{group.name} keep Chapman's estimate. {error}"))
    name = f"darroch-by-{layout.name}"
    if not fits:
        return unavailable(name, refusal)

    # Marks that left scale every stratum's marks alike, and so the estimate by the same share.
    stayed = share_stayed(radio) if radio else None
    share, share_se = (stayed.estimate or 1, stayed.se or 0) if stayed else (1, 0)
    strata, parts, total, variance, handled = [], [], 0.0, 0.0, 0.0
    for group in groups:
        marked, inspected, recaptured = group.counts
        fit: Estimate = fits.get(group.name) or _chapman_or_minimum(group)
        seen = max(marked * share, recaptured) + inspected - recaptured
        estimate, se = max((fit.estimate or 0) * share, seen), (fit.se or 0) * share
        upper = math.inf if fit.upper is None else max(fit.upper * share, estimate)
        parts.append(Limits(estimate, min((fit.lower or estimate) * share, estimate), upper))
        details = {"marked": marked, "inspected": inspected, "recaptured": recaptured}
        strata.append(Stratum(group.name, estimate, math.hypot(se, estimate * share_se / share), details))
        total, variance, handled = total + estimate, variance + se**2, handled + seen
        prefix = "" if group.name == ALL_FISH else f"{group.name}: "
        cautions += [replace(caution, message=prefix + caution.message) for caution in fit.warnings]
    se = math.hypot(math.sqrt(variance), total * share_se / share)
    return Alternative(
        method=name,
        estimate=total,
        se=se,
        interval=leading_interval(parts, stayed, floor=handled, kind="profile likelihood", level=0.95),
        conventional=normal_interval(total, se, floor=handled) if se else None,
        strata=tuple(strata),
        warnings=tuple(cautions),
        darroch_fits=fits,
        groups=groups,
    )


def _chapman_or_minimum(group: Group) -> Estimate:
    marked, inspected, _ = group.counts
    if marked and inspected:
        return petersen_over([group])
    caution = Caution(
        "empty_stratum", "One event has no fish, so only those handled are counted. Pool strata."
    )
    return Estimate(method="count", estimate=marked + inspected, se=0, warnings=(caution,))
