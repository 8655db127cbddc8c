"""The decision in plain sentences."""

from collections.abc import Iterator, Sequence

import numpy as np

from estimation.contingency import deciding_p
from estimation.experiment.fish import Fish
from estimation.experiment.groups import ALL_FISH
from estimation.experiment.mixing import Consistency
from estimation.experiment.models import Alternative, covariate_words
from estimation.experiment.selectivity import Selectivity
from estimation.results import Caution, HypothesisTest

_CONDITIONS = ("complete mixing", "equal capture in event 1", "equal capture in event 2")


def selectivity_reason(verdict: Selectivity) -> str:
    subject = verdict.trait.capitalize() + _among(verdict.group)
    if verdict.case is None:
        return f"{subject}: selectivity was not tested, for want of recaptures or {_data(verdict.trait)}."
    evidence = "; ".join(f"{test.name.partition(', ')[2]} {_p(test)}" for test in verdict.tests)
    rule = f" by rule {verdict.rule}" if verdict.rule else ""
    outcome = "Stratification is needed." if verdict.stratify else "No stratification is needed."
    return f"{subject}: Case {verdict.case}{rule}, {verdict.meaning} ({evidence}). {outcome}"


def consistency_reason(check: Consistency, alpha: float) -> str:
    subject = f"By {check.layout}{_among(check.group)}"
    results = [
        (name, test) for name, test in zip(_CONDITIONS, check.tests, strict=True) if test.p is not None
    ]
    passed = [f"{name} ({_p(test)})" for name, test in results if (deciding_p(test) or 0) >= alpha]
    if check.verdict == "holds":
        evidence = (
            f"the tests do not reject {' or '.join(passed)}" if passed else "one event caught every fish"
        )
        return f"{subject}: {evidence}, so a Petersen estimate is consistent."
    if check.verdict == "untested":
        return f"{subject}: the consistency tests could not be run."
    rejected = ", ".join(f"{name} ({_p(test)})" for name, test in results)
    outcome = (
        "so Darroch's model is needed" if check.verdict == "fails" else "and the others could not be run"
    )
    return f"{subject}: the tests reject {rejected}, {outcome}."


def recommendation_reason(model: Alternative, pooled: Alternative) -> str:
    if model is pooled:
        return f"The pooled estimate is recommended: {model.estimate:,.0f} fish."
    return (
        f"The estimate {phrase(model)} is recommended: {model.estimate:,.0f} fish, against "
        f"{pooled.estimate:,.0f} pooled."
    )


def phrase(model: Alternative) -> str:
    """How a sentence names a model, after "the estimate"."""
    if model.darroch_fits:
        return f"of Darroch's model {model.method.removeprefix('darroch-').replace('-', ' ')}"
    if model.method == "huggins":
        return f"of Huggins's model with {covariate_words(model.covariates)}"
    return "with all fish pooled" if model.method == "pooled" else f"stratified {model.label.lower()}"


def missing_data_cautions(
    fish: Fish, chosen: Alternative, overall: Sequence[Selectivity]
) -> Iterator[Caution]:
    unknown = {"sex": fish.seen_sex == "", "length": np.isnan(fish.seen_length) & ~fish.classed}
    stratified = {
        "sex": any(group.by_sex for group in chosen.groups),
        "length": any(" mm" in group.name for group in chosen.groups),
    }
    for verdict in overall:
        trait = verdict.trait
        missing = fish.total(unknown[trait])
        if verdict.case is None and fish.recaptured.any():
            yield Caution(
                f"missing_{trait}",
                f"Selectivity by {trait} is unchecked: {missing:,} of {fish.count.sum():,.0f} fish have no "
                f"{trait}. Record {_data(trait)} in both events, recaptures included.",
            )
        elif missing and not stratified[trait] and missing > 0.1 * fish.count.sum():
            yield Caution(
                f"missing_{trait}",
                f"{missing:,} fish have no {trait}. They are in the estimate but not in the tests. "
                f"Record {_data(trait)} for more fish, or check that the rest were a fair sample.",
            )
    shared = fish.total(~np.logical_or.reduce([group.members for group in chosen.groups]))
    if shared:
        traits = " or ".join(trait for trait, used in stratified.items() if used)
        yield Caution(
            "shared_among_strata",
            f"{shared:,} fish could not be placed by {traits}. Such fish are shared among strata like the "
            "rest of their event. Enter what is missing if it is known.",
        )


def _data(trait: str) -> str:
    return "lengths" if trait == "length" else "sexes"


def _among(group: str) -> str:
    return "" if group == ALL_FISH else f" ({group.lower()})"


def _p(test: HypothesisTest) -> str:
    p = deciding_p(test)
    if p is None:
        return "no difference"
    return ("" if test.exact_p is None else "exact ") + ("p < 0.001" if p < 0.001 else f"p = {p:.3f}")
