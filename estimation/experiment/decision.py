"""From the fish of a two-event experiment to a recommended model, with its reasons."""

import contextlib
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from estimation.contingency import deciding_p
from estimation.errors import EstimationError
from estimation.experiment import reasons as say
from estimation.experiment.counting import CountingRules, count_fish
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.females import females_of
from estimation.experiment.fish import Fish
from estimation.experiment.groups import ALL_FISH
from estimation.experiment.huggins_model import covariates_left_out, huggins_model
from estimation.experiment.layouts import RECOVERY_STRATA, RELEASE_STRATA, layouts
from estimation.experiment.mixing import Consistency, check_consistency, marked_share_by_visit
from estimation.experiment.models import MODEL_LABELS, Alternative, darroch_within, petersen_over, unavailable
from estimation.experiment.peaked_capture import (
    PEAK_ALPHA,
    PEAK_SUSPECT,
    PEAKED_COVARIATES,
    middle_lengths_p,
    peak_caution,
)
from estimation.experiment.practice import Practice, practice_in, with_findings
from estimation.experiment.radio_fates import RadioFates, radio_groups
from estimation.experiment.result import TwoEventEstimate
from estimation.experiment.rivals import rival_models, weak_diagnostics, widened
from estimation.experiment.run_composition import run_composition
from estimation.experiment.selectivity import PROTOCOLS, Protocol, Selectivity
from estimation.experiment.table import read_fish
from estimation.experiment.unsexed import if_all_of_one_sex, widened_for_unsexed
from estimation.huggins_sample import checked_covariates
from estimation.petersen import ENOUGH_RECAPTURES
from estimation.planning import lopsided_marks
from estimation.radio_correction import RadioGroup, share_stayed
from estimation.results import Caution, HypothesisTest

# Warnings that also explain why the model called for is not the one recommended.
_SETBACKS = ("cannot_stratify", "darroch_not_fitted")


@dataclass(frozen=True, kw_only=True)
class _Choices:
    """The arguments of `two_event` that apply once the fish are counted."""

    protocol: Protocol
    radio: Sequence[RadioGroup]
    consistency_alpha: float
    length_breaks: Sequence[float] | None
    min_recaptures: int
    release_strata: str
    recovery_strata: str
    pool_rows: Sequence[Hashable] | None
    pool_columns: Sequence[Hashable] | None
    keep_pooled_within: float | None
    model: str | None
    covariates: Sequence[str] | None
    composition_events: Sequence[int] | None
    removed: int
    replicates: int
    drop_no_recapture: bool


def two_event(
    fish: Any,
    *,
    rules: CountingRules | None = None,
    radio: RadioFates | Sequence[RadioGroup] = (),
    protocol: str = "three-test",
    alpha: float = 0.10,
    consistency_alpha: float = 0.05,
    length_breaks: Sequence[float] | None = None,
    min_recaptures: int = ENOUGH_RECAPTURES,
    release_strata: str = "auto",
    recovery_strata: str = "week",
    pool_rows: Sequence[Hashable] | None = None,
    pool_columns: Sequence[Hashable] | None = None,
    keep_pooled_within: float | None = None,
    model: str | None = None,
    composition_events: Sequence[int] | None = None,
    removed: int = 0,
    replicates: int = 10_000,
    drop_no_recapture: bool = False,
    covariates: Sequence[str] | None = None,
    sex_from_event: int = 2,
    rng: np.random.Generator | int | None = None,
) -> TwoEventEstimate:
    """Estimate abundance with the model that the experiment's own diagnostics call for.

    `fish` is a table with a row a fish or batch, and at least an `event` column of 1 or 2. `rules` say who
    counts. Selectivity by length and sex is tested at `alpha` under `protocol`, and decides whether to
    stratify. Seber's (1982) consistency tests are then run in each stratum, by time and by place; where all
    three reject, Darroch's (1961) model takes the place of Chapman's. The interval is widened towards any
    finer model that the tests leave open. `model` overrides the outcome, and `covariates` are those of
    Huggins's model. The recaptures are also compared with their own first handling, for lengths that shift,
    sex that was misread, lost tags and unknown repeats. Where the sexes disagree, `sex_from_event` leads.
    docs/methods/two-event.md describes every column and option.

    >>> result = two_event({"event": [1, 2, 2], "recaptured": [0, 0, 1], "count": [100, 80, 20]}, rng=1)
    >>> result.model, round(result.estimate)
    ('pooled', 485)
    """
    _check_choice("protocol", protocol, PROTOCOLS)
    _check_choice("release_strata", release_strata, RELEASE_STRATA)
    _check_choice("recovery_strata", recovery_strata, RECOVERY_STRATA)
    _check_choice("model", model or "pooled", (*MODEL_LABELS, "darroch"))
    _check_numbers(alpha, consistency_alpha, length_breaks, min_recaptures, composition_events, removed)
    if sex_from_event not in (1, 2):
        raise EstimationError("sex_from_event must be 1 or 2.")
    counted = count_fish(read_fish(fish), rules or CountingRules())
    choices = _Choices(
        protocol=Protocol(protocol, alpha, np.random.default_rng(rng)),
        radio=radio_groups(radio, counted.fish) if isinstance(radio, RadioFates) else radio,
        consistency_alpha=consistency_alpha,
        length_breaks=None if length_breaks is None else sorted(set(length_breaks)),
        min_recaptures=min_recaptures,
        release_strata=release_strata,
        recovery_strata=recovery_strata,
        pool_rows=pool_rows,
        pool_columns=pool_columns,
        keep_pooled_within=keep_pooled_within,
        model=model,
        covariates=None if covariates is None else checked_covariates(covariates),
        composition_events=composition_events,
        removed=removed,
        replicates=replicates,
        drop_no_recapture=drop_no_recapture,
    )
    practice = practice_in(counted, sex_from_event)
    result, by_other_reading = _decided(practice, choices), None
    if practice.misread:
        # The biologist's model or pooling may not fit the fish as the other event sexed them.
        with contextlib.suppress(EstimationError):
            others = replace(choices, replicates=0, composition_events=None)
            by_other_reading = _decided(practice_in(counted, practice.misread), others)
    return with_findings(result, practice, by_other_reading)


def _decided(practice: Practice, choices: _Choices) -> TwoEventEstimate:
    counted, inspection, periods, generator = (
        practice.fish,
        practice.inspection,
        choices.radio,
        choices.protocol.rng,
    )
    unsexed = [each.sharing for each in practice.unsexed if each.sharing]
    diagnosis = Diagnosis(
        counted, choices.protocol, periods, choices.length_breaks, choices.min_recaptures, inspection, unsexed
    )
    path, selectivity_cautions = diagnosis.path()
    selectivity = diagnosis.verdicts_along(path)

    pooled, groups = path[0], path[-1].groups
    arrangements = layouts(counted, choices.release_strata, choices.recovery_strata)
    consistency = [
        check_consistency(counted, group, layout, choices.consistency_alpha, generator)
        for group in ([diagnosis.everyone, *groups] if len(groups) > 1 else groups)
        for layout in arrangements
    ]
    deciding = [check for check in consistency if len(groups) == 1 or check.group != ALL_FISH]
    alternatives = diagnosis.models | {
        f"darroch-by-{name}": unavailable(f"darroch-by-{name}", f"The fish have no strata by {name}.")
        for name in ("time", "place")
    }
    for layout in arrangements:
        failing = [
            check.group for check in deciding if (check.layout, check.verdict) == (layout.name, "fails")
        ]
        alternatives[f"darroch-by-{layout.name}"] = darroch_within(
            counted,
            groups,
            layout,
            failing=failing,
            radio=periods,
            pool_rows=choices.pool_rows,
            pool_columns=choices.pool_columns,
            inspection=inspection,
        )
    is_asked_for = choices.model == "huggins"
    peak_p = 1 if "length" in path[-1].method else middle_lengths_p(counted, groups)
    is_peaked = peak_p < PEAK_SUSPECT
    usual = () if is_asked_for else PEAKED_COVARIATES if is_peaked else ("length",)
    smooth = huggins_model(diagnosis, usual if choices.covariates is None else choices.covariates)
    if is_asked_for or not smooth.unavailable:
        alternatives["huggins"] = smooth

    reasons = [
        *map(say.selectivity_reason, selectivity),
        *(say.consistency_reason(check, choices.consistency_alpha) for check in deciding),
    ]
    if not arrangements:
        reasons.append("Consistency was not tested: the fish do not differ in week, place or secondary mark.")
    called_for, mixing_cautions = _after_consistency(path[-1], deciding, alternatives)
    reasons += [each.message for each in (*selectivity_cautions, *mixing_cautions) if each.code in _SETBACKS]
    recommended = _unless_close_to_pooled(called_for, pooled, choices.keep_pooled_within, reasons)
    reasons.append(say.recommendation_reason(recommended, pooled))
    chosen = _overridden(choices.model, recommended, alternatives, reasons)
    # A model that the biologist picks keeps its own interval.
    rivals = rival_models(diagnosis, path[-1], deciding, alternatives) if chosen is called_for else []
    if (
        is_peaked
        and chosen is called_for
        and (smooth.estimate or 0) > (chosen.estimate or 0)
        and smooth.upper
    ):
        rivals.append(smooth)
    interval = widened(chosen, rivals, reasons)
    allows_for_peak = "length" in chosen.method or "length-squared" in chosen.covariates
    moved = [total for total, _ in if_all_of_one_sex(diagnosis, practice.unsexed)]
    run_interval = widened_for_unsexed(interval, chosen, moved, least=max(diagnosis.everyone.counts[:2]))

    assert chosen.estimate is not None and chosen.se is not None
    bootstrap = None
    # The bootstrap redraws capture histories, which say nothing of the doubt about lost tags.
    if chosen.method in diagnosis.models and not practice.corrects_for_tag_loss:
        options = {"replicates": choices.replicates, "drop_no_recapture": choices.drop_no_recapture}
        bootstrap = petersen_over(
            chosen.groups, inspection, radio=periods, rng=generator, **options
        ).bootstrap
    composition, sources, composition_cautions = run_composition(
        diagnosis,
        chosen,
        choices.composition_events,
        misread=practice.misread,
        unsexed_differ=[each.event for each in practice.unsexed],
    )
    is_automatic = chosen is called_for and choices.composition_events is None
    females = composition and females_of(
        composition, sources, diagnosis, chosen, interval, practice, widen=is_automatic
    )
    by_visit = marked_share_by_visit(counted, diagnosis.everyone, arrangements, generator)
    tests = (*_named_tests(selectivity, consistency), *([by_visit] if by_visit else ()))
    return TwoEventEstimate(
        method="two-event",
        estimate=chosen.estimate,
        se=chosen.se,
        interval=run_interval,
        conventional=chosen.conventional,
        strata=chosen.strata,
        tests=tests,
        warnings=(
            *chosen.warnings,
            *([peak_caution()] if peak_p < PEAK_ALPHA and not allows_for_peak else []),
            *covariates_left_out(chosen, selectivity),
            *selectivity_cautions,
            *mixing_cautions,
            *weak_diagnostics(diagnosis.everyone.counts[2], tests),
            *practice.cautions,
            *say.missing_data_cautions(counted, chosen, selectivity[:2]),
            *_lopsided(counted),
            *composition_cautions,
            *_too_many_removed(choices.removed, chosen.estimate),
        ),
        model="darroch" if chosen.darroch_fits else chosen.method,
        chosen=chosen.method,
        recommended=recommended.method,
        reasons=tuple(reasons),
        alternatives=alternatives,
        account=practice.counted.account,
        selectivity=tuple(selectivity),
        consistency=tuple(consistency),
        stayed=share_stayed(periods) if periods else None,
        bootstrap=bootstrap,
        composition=composition,
        composition_sources=sources,
        removed=choices.removed,
        spawners=max(chosen.estimate - choices.removed, 0),
        counted=counted,
        females=females,
    )


def _after_consistency(
    stratified: Alternative, checks: Sequence[Consistency], alternatives: dict[str, Alternative]
) -> tuple[Alternative, list[Caution]]:
    """Darroch's model in the layout that fails most plainly, if one fails and the model can be fitted."""
    cautions = [
        Caution(
            "consistency_doubtful",
            f"Capture was uneven by {layout} in one event, and the other could not be tested, so the "
            "estimate may be biased. Record dates, places, and tags or marks that change through the season.",
        )
        for layout in dict.fromkeys(check.layout for check in checks if check.verdict == "doubtful")
    ]
    failures = sorted(
        (check for check in checks if check.verdict == "fails"),
        key=lambda check: max(deciding_p(test) or 0 for test in check.tests),
    )
    models = [alternatives[f"darroch-by-{check.layout}"] for check in failures]
    if fitted := next((model for model in models if not model.unavailable), None):
        return fitted, cautions
    if models:
        message = "All three consistency tests reject, but Darroch's model cannot be fitted, so the estimate"
        cautions.append(Caution("darroch_not_fitted", f"{message} may be biased. {models[0].unavailable}"))
    return stratified, cautions


def _unless_close_to_pooled(
    model: Alternative, pooled: Alternative, within: float | None, reasons: list[str]
) -> Alternative:
    if within is not None and not 0 <= within <= 1:
        raise EstimationError("keep_pooled_within is a share between 0 and 1, such as 0.10.")
    difference = abs((model.estimate or 0) / (pooled.estimate or 1) - 1)
    if model is pooled or within is None or difference > within:
        return model
    reasons.append(
        f"The estimate {say.phrase(model)}, {model.estimate:,.0f} fish, differs from the pooled one by "
        f"{difference:.1%}. That is within {within:.0%}, so the pooled one is kept."
    )
    return pooled


def _overridden(
    name: str | None, recommended: Alternative, alternatives: dict[str, Alternative], reasons: list[str]
) -> Alternative:
    if name is None or recommended.method == name or (name == "darroch" and recommended.darroch_fits):
        return recommended
    matches = [model for key, model in alternatives.items() if name in (key, key.partition("-")[0])]
    chosen = min(matches, key=lambda model: bool(model.unavailable))
    if chosen.unavailable:
        raise EstimationError(
            f"The model “{chosen.label}” cannot be fitted. {chosen.unavailable} Or choose another model.",
            code="model_unavailable",
        )
    reasons.append(f"The estimate {say.phrase(chosen)} was chosen instead: {chosen.estimate:,.0f} fish.")
    return chosen


def _named_tests(
    selectivity: Sequence[Selectivity], consistency: Sequence[Consistency]
) -> list[HypothesisTest]:
    """Every test that could be run, each named for its group and layout."""
    labelled = [(test, "", verdict.group) for verdict in selectivity for test in verdict.tests]
    labelled += [(test, f", by {check.layout}", check.group) for check in consistency for test in check.tests]
    return [
        replace(test, name=test.name + layout + ("" if group == ALL_FISH else f" ({group.lower()})"))
        for test, layout, group in labelled
        if test.p is not None
    ]


def _lopsided(fish: Fish) -> tuple[Caution, ...]:
    given: Counter[str] = Counter()
    rows = fish.first & (fish.mark != "")
    for mark, count in zip(fish.mark[rows].tolist(), fish.count[rows].tolist(), strict=True):
        given[mark] += int(count)
    return lopsided_marks(given) if len(given) > 1 else ()


def _too_many_removed(removed: int, estimate: float) -> list[Caution]:
    message = f"{removed:,} fish were removed, more than the estimate, so spawners are 0. Check the removals."
    return [Caution("removals_exceed_estimate", message)] if removed > estimate else []


def _check_choice(name: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise EstimationError(f"{name} cannot be “{value}”. Choose one of {', '.join(choices)}.")


def _check_numbers(
    alpha: float,
    consistency_alpha: float,
    length_breaks: Sequence[float] | None,
    min_recaptures: int,
    composition_events: Sequence[int] | None,
    removed: int,
) -> None:
    if not (0 < alpha < 1 and 0 < consistency_alpha < 1):
        raise EstimationError("alpha must lie between 0 and 1, such as 0.10.")
    if length_breaks is not None and not all(0 < length < np.inf for length in length_breaks):
        raise EstimationError("Each length break must be a positive number of millimetres.")
    if min_recaptures < 1 or not 0 <= removed < np.inf:
        raise EstimationError("min_recaptures must be at least 1, and removed cannot be negative.")
    if composition_events is not None and sorted(composition_events) not in ([1], [2], [1, 2]):
        raise EstimationError("composition_events must be [1], [2] or [1, 2].")
