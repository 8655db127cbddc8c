"""The number of females, with an interval that allows for what the tests could not settle."""

import math
from collections.abc import Iterator, Sequence

from estimation.composition import Composition
from estimation.contingency import deciding_p
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.groups import FEMALES
from estimation.experiment.models import Alternative, stratified, sum_of_fits
from estimation.experiment.practice import Practice
from estimation.experiment.run_composition import CompositionSource
from estimation.experiment.selectivity import NOT_LARGE_P, sex_samples
from estimation.experiment.unsexed import if_all_of_one_sex
from estimation.intervals import normal_interval, z_value
from estimation.petersen_interval import Limits
from estimation.results import Estimate, Interval

_BEYOND_CHANCE = 0.005


def females_of(
    composition: Composition,
    sources: Sequence[CompositionSource],
    diagnosis: Diagnosis,
    chosen: Alternative,
    interval: Interval | None,
    practice: Practice,
    *,
    widen: bool,
) -> Estimate | None:
    """The composition's own number and SE. `interval` is the leading one of the whole run."""
    group = next((group for group in composition.by_sex if group.sex == "F"), None)
    if not (group and group.fish and group.se_fish is not None and interval and chosen.interval):
        return None
    names = [source.group for source in sources]
    model = next(m for m in (chosen, *diagnosis.models.values()) if [g.name for g in m.groups] == names)
    if by_sex := _female_strata(model, diagnosis):
        own = _scaled(_limits(by_sex, by_sex.interval), group.fish)
    else:
        own = _as_share(_limits(chosen, chosen.interval), chosen.se or 0, group.fish, group.se_fish)

    # Whatever widened the run's interval bears on its females alike.
    run, wide = _limits(chosen, chosen.interval), _limits(chosen, interval)
    lower = own.lower * wide.lower / run.lower
    upper = own.upper * wide.upper / run.upper if math.isfinite(run.upper) else math.inf
    rivals = (
        _by_sex_ratio(diagnosis, chosen, practice) if by_sex else _by_themselves(diagnosis, model, sources)
    )
    for rival in rivals if widen else ():
        if rival.estimate < own.estimate:
            lower = min(lower, rival.lower)
        elif math.isfinite(rival.upper):
            upper = max(upper, rival.upper)
    if (readings := practice.readings) and not readings.misread:
        slips = z_value(0.95) * run.estimate * math.sqrt(readings.disagreed) / readings.pairs
        lower = own.estimate - math.hypot(own.estimate - lower, slips)
        upper = own.estimate + math.hypot(upper - own.estimate, slips)
    extremes = if_all_of_one_sex(diagnosis, practice.unsexed) if by_sex else []
    moved = [1, *(females for _, females in extremes)]
    unsexed = max((each.share for each in practice.unsexed if each.is_guessed_in(sources)), default=0)
    lower *= min(1 - unsexed, *moved)
    upper = max(upper * (1 - unsexed) + (wide.upper * unsexed if unsexed else 0), upper * max(moved))

    floor = min(_females_seen(diagnosis), own.estimate)
    kind = (
        "log-scale"
        if math.isclose(lower, own.lower) and math.isclose(upper, own.upper)
        else "log-scale, widened"
    )
    upper = max(min(upper, wide.upper), own.estimate)
    return Estimate(
        method="females",
        estimate=group.fish,
        se=group.se_fish,
        interval=Interval(max(lower, floor), upper if math.isfinite(upper) else None, kind),
        conventional=normal_interval(group.fish, group.se_fish, floor=floor) if group.se_fish else None,
    )


def _limits(fit: Estimate, interval: Interval | None) -> Limits:
    assert fit.estimate is not None and interval
    return Limits(fit.estimate, interval.lower or fit.estimate, interval.upper or math.inf)


def _scaled(limits: Limits, estimate: float) -> Limits:
    return Limits(estimate, *(each * estimate / limits.estimate for each in (limits.lower, limits.upper)))


def _as_share(run: Limits, run_se: float, fish: float, se: float) -> Limits:
    """The run's lopsided limits, and a normal part on the log scale for what the sex ratio adds."""
    cv, run_cv = se / fish, run_se / run.estimate
    part = min(cv / run_cv, 1) if run_cv else 1
    ratio = z_value(0.95) * math.sqrt(max(cv**2 - run_cv**2, 0))
    below, above = (math.hypot(part * math.log(end / run.estimate), ratio) for end in (run.lower, run.upper))
    return Limits(fish, fish * math.exp(-below), fish * math.exp(above))


def _female_strata(model: Alternative, diagnosis: Diagnosis) -> Alternative | None:
    groups = [group for group in model.groups if group.name.startswith(FEMALES)]
    if not (any(group.counts[0] for group in groups) and any(group.counts[1] for group in groups)):
        return None
    if model.darroch_fits:
        return sum_of_fits(FEMALES, groups, model.darroch_fits, diagnosis.radio, diagnosis.inspection)
    return stratified(FEMALES, groups, diagnosis.radio, diagnosis.inspection)


def _by_themselves(
    diagnosis: Diagnosis, model: Alternative, sources: Sequence[CompositionSource]
) -> Iterator[Limits]:
    """The females estimated by themselves, if an event that gave the sex ratio may have favored one sex."""
    fish, everyone = diagnosis.fish, diagnosis.everyone
    verdict, samples = diagnosis.test("sex", everyone), sex_samples(fish, everyone.members)
    used = {event for source in sources for event in source.events}
    p = _sex_p(diagnosis)
    suspect = (2 in used and p[0] <= NOT_LARGE_P) or (1 in used and p[1] <= NOT_LARGE_P)
    suspect |= len(used) > 1 and p[-1] < diagnosis.protocol.alpha
    suspect |= used == {1} and samples.inspected.is_subsample
    finer = diagnosis.models["by-sex-and-length" if "length" in model.method else "by-sex"]
    if verdict.case and suspect and (females := _female_strata(finer, diagnosis)):
        limits = _limits(females, females.interval)
        # Darroch's or Huggins's total has an allowance that the Petersen models lack.
        if model.method not in diagnosis.models:
            plain = diagnosis.models["by-length" if len(model.groups) > 1 else "pooled"]
            limits = _scaled(limits, limits.estimate * (model.estimate or 1) / (plain.estimate or 1))
        yield limits


def _by_sex_ratio(diagnosis: Diagnosis, chosen: Alternative, practice: Practice) -> Iterator[Limits]:
    """The run times one event's sex ratio, if the test that set that event aside may have rejected by chance.

    Recaptures that by chance hold too few females both call for strata by sex and inflate that stratum.
    """
    samples, p = sex_samples(diagnosis.fish, diagnosis.everyone.members), _sex_p(diagnosis)
    unfit = {practice.misread, *(each.event for each in practice.unsexed)}
    run = _limits(chosen, chosen.interval)
    for event, sample, p_even in ((1, samples.marked, p[1]), (2, samples.inspected, p[0])):
        share = float(sample.values @ sample.weights) / max(float(sample.weights.sum()), 1)
        if share and event not in unfit and p_even > _BEYOND_CHANCE:
            variance = max(1 - sample.size / run.estimate, 0) * share * (1 - share) / sample.size
            se = math.hypot(share * (chosen.se or 0), run.estimate * math.sqrt(variance))
            yield _as_share(run, chosen.se or 0, share * run.estimate, se)


def _sex_p(diagnosis: Diagnosis) -> list[float]:
    """For even capture in event 2, and then in event 1. M vs C is last, and in the older protocol second."""
    tests = diagnosis.test("sex", diagnosis.everyone).tests
    return [1 if (p := deciding_p(test)) is None else p for test in tests]


def _females_seen(diagnosis: Diagnosis) -> float:
    """Distinct fish known to be female. Marked fish that left the study area are no part of the run."""
    fish = diagnosis.fish
    female = (fish.sex == "F") & ~fish.doubted_sex
    marked = fish.total(female & fish.recaptured & ~fish.repeat)
    if not diagnosis.radio:
        marked = max(marked, fish.total(female & fish.first))
    known_once = not (diagnosis.inspection.replacement or diagnosis.inspection.still_known)
    return marked + fish.total(female & fish.unmarked) if known_once else marked
