"""Fit every model that the data allow, so that they can stand side by side."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from estimation.darroch import Darroch
from estimation.errors import EstimationError
from estimation.experiment.fish import Fish, Numbers
from estimation.experiment.groups import ALL_FISH, Group
from estimation.experiment.layouts import Layout
from estimation.experiment.lost_tags import TagLoss
from estimation.experiment.mixing import fit_darroch
from estimation.intervals import normal_interval, z_value
from estimation.petersen import PetersenEstimate, leading_interval, petersen
from estimation.petersen_interval import Limits, limits_of_product
from estimation.radio_correction import RadioGroup, share_stayed
from estimation.results import Caution, Estimate, Interval, Stratum

MODEL_LABELS = {
    "pooled": "Pooled",
    "by-sex": "By sex",
    "by-length": "By length",
    "by-sex-and-length": "By sex and length",
    "darroch-by-time": "Darroch by time",
    "darroch-by-place": "Darroch by place",
    "huggins": "Huggins",
}


@dataclass(frozen=True, kw_only=True)
class Alternative(Estimate):
    """One model's estimate; `method` names it. If it could not be fitted, `unavailable` says why.

    `strata` are its groups by sex or length. `darroch_fits` has the fit, before any radio-tag correction, of
    each group to which Darroch's model was applied. Huggins's model has its `covariates`.
    """

    unavailable: str | None = None
    darroch_fits: dict[str, Darroch] = field(default_factory=dict)
    groups: Sequence[Group] = field(default=(), repr=False, compare=False)
    covariates: tuple[str, ...] = ()

    @property
    def is_by_sex(self) -> bool:
        return any(group.by_sex for group in self.groups)

    @property
    def label(self) -> str:
        is_huggins = self.method == "huggins" and not self.unavailable
        return MODEL_LABELS[self.method] + (f" ({covariate_words(self.covariates)})" if is_huggins else "")


def covariate_words(covariates: Sequence[str]) -> str:
    """Such as "sex, length and length squared"."""
    *others, last = [name.replace("-", " ") for name in covariates] or ["no covariate"]
    return f"{', '.join(others)} and {last}" if others else last


@dataclass(frozen=True)
class Inspection:
    """How event 2 met the marks: with `replacement` or without, and after any `tag_loss`."""

    replacement: bool = False
    tag_loss: TagLoss | None = None

    @property
    def still_known(self) -> Estimate | None:
        return self.tag_loss.still_known if self.tag_loss else None

    def marks_known(self, group: Group) -> float:
        """A fish that cannot be known again is as good as unmarked."""
        marked, _, recaptured = group.counts
        if not self.still_known:
            return marked
        return max(
            marked * (self.still_known.estimate or 1), min(marked, 1 if self.replacement else recaptured)
        )


AS_PLANNED = Inspection()


def unavailable(name: str, why: object) -> Alternative:
    return Alternative(method=name, estimate=None, se=None, unavailable=str(why))


def petersen_over(
    groups: Sequence[Group], inspection: Inspection = AS_PLANNED, **options: Any
) -> PetersenEstimate:
    _, inspected, recaptured = zip(*(group.counts for group in groups), strict=True)
    marked, names = [inspection.marks_known(group) for group in groups], [group.name for group in groups]
    return petersen(
        marked, inspected, recaptured, strata=names, replacement=inspection.replacement, **options
    )


def stratified(
    name: str, groups: Sequence[Group], radio: Sequence[RadioGroup], inspection: Inspection = AS_PLANNED
) -> Alternative:
    fit = petersen_over(groups, inspection, radio=radio)
    model = Alternative(
        method=name,
        estimate=fit.estimate,
        se=fit.se,
        interval=fit.interval,
        conventional=fit.conventional,
        strata=fit.strata,
        warnings=fit.warnings,
        groups=groups,
    )
    loss = inspection.tag_loss
    if name == "pooled" and loss and loss.fit and not (radio or inspection.replacement):
        # This is the very design of `tag_loss`, and the same fish must give the same answer by both.
        whole = Stratum(ALL_FISH, loss.fit.estimate, loss.fit.se, _details(groups[0], inspection))
        figures = {each: getattr(loss.fit, each) for each in ("estimate", "se", "interval", "conventional")}
        return replace(model, **figures, strata=(whole,))
    return with_further_doubt(model, inspection, floor=fit.handled)


def darroch_within(
    fish: Fish,
    groups: Sequence[Group],
    layout: Layout,
    *,
    failing: Sequence[str],
    radio: Sequence[RadioGroup],
    pool_rows: Sequence[Hashable] | None,
    pool_columns: Sequence[Hashable] | None,
    inspection: Inspection = AS_PLANNED,
) -> Alternative:
    """Darroch's estimate for the `failing` groups, or for all if none fails, and Chapman's for the rest."""
    fits: dict[str, Darroch] = {}
    cautions: list[Caution] = []
    refusal = None
    for group in groups:
        if failing and group.name not in failing:
            continue
        try:
            fit = fit_darroch(fish, group, layout, pool_rows, pool_columns)
            fits[group.name] = _for_every_capture(fit, fish, group) if inspection.replacement else fit
        except EstimationError as error:
            refusal = error
            cautions.append(Caution("darroch_not_fitted", f"{group.name} keep Chapman's estimate. {error}"))
    name = f"darroch-by-{layout.name}"
    if not fits:
        return unavailable(name, refusal)
    model = sum_of_fits(name, groups, fits, radio, inspection)
    return replace(model, warnings=(*cautions, *model.warnings), darroch_fits=fits)


def sum_of_fits(
    name: str,
    groups: Sequence[Group],
    fits: Mapping[str, Estimate],
    radio: Sequence[RadioGroup],
    inspection: Inspection,
    kind: str = "profile likelihood",
) -> Alternative:
    """The `fits` take every mark as present. A group with none gets Chapman's estimate, or Bailey's."""
    # Marks that left, or cannot be known, scale every stratum's marks alike, and so the estimate too.
    stayed = share_stayed(radio) if radio else None
    share, share_se = (stayed.estimate or 1, stayed.se or 0) if stayed else (1, 0)
    share_cv = share_se / share
    share *= (inspection.still_known and inspection.still_known.estimate) or 1
    cautions: list[Caution] = []
    strata, parts, total, variance, handled = [], [], 0.0, 0.0, 0.0
    for group in groups:
        marked, inspected, recaptured = group.counts
        fit = fits.get(group.name) or _petersen_or_minimum(group, inspection.replacement)
        seen = (
            marked * share
            if inspection.replacement
            else max(marked * share, recaptured) + inspected - recaptured
        )
        estimate, se = max((fit.estimate or 0) * share, seen), (fit.se or 0) * share
        upper = math.inf if fit.upper is None else max(fit.upper * share, estimate)
        parts.append(Limits(estimate, min((fit.lower or estimate) * share, estimate), upper))
        strata.append(
            Stratum(group.name, estimate, math.hypot(se, estimate * share_cv), _details(group, inspection))
        )
        total, variance, handled = total + estimate, variance + se**2, handled + seen
        prefix = "" if group.name == ALL_FISH else f"{group.name}: "
        cautions += [replace(caution, message=prefix + caution.message) for caution in fit.warnings]
    se = math.hypot(math.sqrt(variance), total * share_cv)
    model = Alternative(
        method=name,
        estimate=total,
        se=se,
        interval=leading_interval(parts, stayed, floor=handled, kind=kind, level=0.95),
        conventional=normal_interval(total, se, floor=handled) if se else None,
        strata=tuple(strata),
        warnings=tuple(cautions),
        groups=groups,
    )
    return with_further_doubt(model, inspection, floor=handled)


def with_further_doubt(model: Alternative, inspection: Inspection, *, floor: float) -> Alternative:
    """Add the doubt about the share of marks still known, and about fish that were shared among strata."""
    known = inspection.still_known
    if not (known or any(group.errors for group in model.groups)):
        return model
    assert model.estimate and model.se is not None and model.interval and model.lower is not None
    known_cv = (known.se or 0) / (known.estimate or 1) if known else 0
    moves = [_moves(group, stratum) for group, stratum in zip(model.groups, model.strata, strict=True)]
    sharing = math.hypot(*(sum(own.get(name, 0) for own in moves) for name in sorted(set().union(*moves))))
    # The fish handled in a stratum are themselves an estimate where some were shared into it.
    names = sorted(set().union(*moves))
    handled = (sum(g.errors[name][:2].sum() for g in model.groups if name in g.errors) for name in names)
    floor = max(floor - z_value(0.95) * math.hypot(*handled), 0)
    limits = Limits(model.estimate, model.lower or model.estimate, model.upper or math.inf)
    spread = math.exp(z_value(0.95) * sharing / model.estimate)
    limits = limits_of_product(limits, Limits(1, 1 / spread, spread))
    if known and known.estimate and known.lower and known.upper:
        limits = limits_of_product(limits, Limits(known.estimate, known.lower, known.upper))
    se = math.hypot(model.se, sharing, model.estimate * known_cv)
    upper = None if math.isinf(limits.upper) else limits.upper
    strata = (
        Stratum(
            stratum.name,
            stratum.estimate,
            math.hypot(stratum.se or 0, *own.values(), (stratum.estimate or 0) * known_cv),
            {**stratum.details, **_details(group, inspection)},
        )
        for group, stratum, own in zip(model.groups, model.strata, moves, strict=True)
    )
    return replace(
        model,
        se=se,
        interval=replace(model.interval, lower=max(limits.lower, floor), upper=upper),
        conventional=normal_interval(model.estimate, se, floor=floor) if se else None,
        strata=tuple(strata),
    )


def _moves(group: Group, stratum: Stratum) -> dict[str, float]:
    """How far each of the group's errors moves its estimate, which goes as M (C + 1) / (R + 1)."""
    marked, inspected, recaptured = group.counts
    slopes: Numbers = (stratum.estimate or 0) * np.array(
        [1 / (marked + 1), 1 / (inspected + 1), 1 / (inspected + 1) - 1 / (recaptured + 1)]
    )
    return {name: float(slopes @ error) for name, error in group.errors.items()}


def _details(group: Group, inspection: Inspection) -> dict[str, float]:
    marked, inspected, recaptured = group.counts
    known = {"marks_known": inspection.marks_known(group)} if inspection.still_known else {}
    return {"marked": marked, **known, "inspected": inspected, "recaptured": recaptured}


def _for_every_capture(fit: Darroch, fish: Fish, group: Group) -> Darroch:
    """The table is of first captures, whose variance is to that of every capture as Chapman's to Bailey's."""
    marked, _, recaptured = group.counts
    firsts = float(group.weight @ (fish.recaptured & ~fish.repeat))
    wider = math.sqrt(max(firsts / recaptured / max(1 - firsts / marked, 0.01), 1))
    assert fit.estimate and fit.lower and fit.interval
    se = (fit.se or 0) * wider
    upper = fit.upper and fit.estimate + (fit.upper - fit.estimate) * wider
    lower = max(fit.estimate * (fit.lower / fit.estimate) ** wider, marked)
    interval = Interval(lower, upper, fit.interval.kind)
    return replace(
        fit, se=se, interval=interval, conventional=normal_interval(fit.estimate, se, floor=marked)
    )


def _petersen_or_minimum(group: Group, replacement: bool) -> Estimate:
    marked, inspected, _ = group.counts
    if marked and inspected:
        return petersen_over([group], Inspection(replacement))
    caution = Caution(
        "empty_stratum", "One event has no fish, so only those handled are counted. Pool strata."
    )
    return Estimate(method="count", estimate=marked + inspected, se=0, warnings=(caution,))
