"""Allow in the interval for the models that the tests could not rule out.

A test that fails to reject does not show that capture was even. With a few dozen recaptures the tests often
miss unevenness that biases the estimate by a fifth, and the chosen model's own interval takes no account of
that.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from estimation.contingency import all_p_within
from estimation.experiment import reasons as say
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.mixing import Consistency
from estimation.experiment.models import Alternative
from estimation.experiment.observations import cannot_clear_event_2
from estimation.experiment.selectivity import NOT_LARGE_P, hides_selectivity
from estimation.results import Caution, HypothesisTest, Interval

# Seber's tests spread the recaptures over many cells, so they have less power than those of selectivity.
_SUSPECT_MIXING = 0.5
# With poor mixing and about 50 recaptures, even the widened interval holds only nine simulated runs in ten.
_ENOUGH_TO_TEST = 60


def rival_models(
    diagnosis: Diagnosis,
    stratified: Alternative,
    checks: Sequence[Consistency],
    alternatives: Mapping[str, Alternative],
) -> list[Alternative]:
    """The models one step finer than `stratified` for which every deciding test came close to rejecting."""
    names = [f"darroch-by-{check.layout}" for check in checks if all_p_within(check.tests, _SUSPECT_MIXING)]
    names += [
        f"by-{verdict.trait}" if stratified.method == "pooled" else "by-sex-and-length"
        for group in stratified.groups
        for verdict in diagnosis.tests_within(group)
        if verdict.trait not in stratified.method
        if all_p_within(verdict.with_recaptures, NOT_LARGE_P)
        or hides_selectivity(diagnosis.fish, group.members, verdict, NOT_LARGE_P)
    ]
    by_sex = diagnosis.test("sex", diagnosis.everyone)
    # Only the three-test protocol has C vs R, which here is the one test with any power.
    is_unproven = cannot_clear_event_2(diagnosis.fish) and all_p_within(by_sex.tests[1:2], NOT_LARGE_P)
    if is_unproven and stratified.method == "pooled":
        names.append("by-sex")
    if _strata_may_be_too_coarse(diagnosis, stratified, alternatives.get("huggins")):
        names.append("huggins")
    # A model with no upper limit had too few recaptures to say which way the bias runs.
    return [alternatives[name] for name in dict.fromkeys(names) if alternatives[name].upper is not None]


def _strata_may_be_too_coarse(
    diagnosis: Diagnosis, stratified: Alternative, smooth: Alternative | None
) -> bool:
    """With few unmarked fish measured, length strata leave selectivity within them, and so run low."""
    if not (smooth and "length" in smooth.covariates) or any(
        each.code == "boundary" for each in smooth.warnings
    ):
        return False
    everyone = diagnosis.everyone
    is_hidden = hides_selectivity(
        diagnosis.fish, everyone.members, diagnosis.test("length", everyone), NOT_LARGE_P
    )
    return is_hidden and (smooth.estimate or 0) > (stratified.estimate or 0)


def widened(chosen: Alternative, rivals: Sequence[Alternative], reasons: list[str]) -> Interval | None:
    """Move each limit out to that of any rival whose estimate lies on its side, and add the reason."""
    own = interval = chosen.interval
    for rival in rivals:
        assert own and interval and interval.lower and rival.lower and rival.upper
        kind = f"{own.kind}, widened"
        if (rival.estimate or 0) < (chosen.estimate or 0):
            if rival.lower >= interval.lower:
                continue
            side, interval = "lower", replace(interval, lower=rival.lower, kind=kind)
        elif interval.upper is not None and rival.upper > interval.upper:
            side, interval = "upper", replace(interval, upper=rival.upper, kind=kind)
        else:
            continue
        reasons.append(
            f"The tests leave open the estimate {say.phrase(rival)}, {rival.estimate:,.0f} fish, so the "
            f"interval is widened to its {side} limit, {getattr(rival, side):,.0f}."
        )
    return interval


def weak_diagnostics(recaptured: int, tests: Sequence[HypothesisTest]) -> Iterator[Caution]:
    if tests and 0 < recaptured < _ENOUGH_TO_TEST:
        yield Caution(
            "weak_diagnostics",
            f"With fewer than {_ENOUGH_TO_TEST} recaptures the tests can miss uneven capture, which would "
            "bias the estimate by more than its interval allows. Mark or inspect more fish.",
        )
