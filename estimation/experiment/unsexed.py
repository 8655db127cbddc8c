"""Whether an event's fish of unknown sex are like the rest, as sharing them out assumes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estimation.contingency import chi_square, deciding_p
from estimation.errors import EstimationError
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.fish import Fish, Mask, Texts
from estimation.experiment.groups import Sharing, by_sex
from estimation.experiment.layouts import periods
from estimation.experiment.models import Alternative, stratified
from estimation.experiment.observations import read_at_unlike_rates, sample_of
from estimation.experiment.run_composition import CompositionSource
from estimation.experiment.selectivity import kolmogorov_smirnov, testable_lengths
from estimation.results import Caution, Interval

# These checks' part of the one false alarm in ten. It is divided among the comparisons that can be made.
UNSEXED_ALPHA = 0.03
_FEWEST_FISH = 5
_LEAST_SHARE = 0.01
_MOST_CLASSES = 50
# The unsexed recaptures speak for the other unsexed fish if the other event sexed enough of them.
_FEWEST_TELLING = 20
_MOST_TELLING = 0.8


@dataclass(frozen=True)
class UnlikeTheRest:
    """An event's `fish` of unknown sex, their `share` of it, and how they differ, as words.

    `sharing` is their sex ratio, where the other event's reading of the recaptures shows it.
    """

    event: int
    fish: int
    share: float
    how: str
    sharing: Sharing | None = None

    def bears_on(self, sources: Sequence[CompositionSource]) -> bool:
        """Strata by sex rest on both events, whichever gave the ages and lengths."""
        return any(self.event in each.events or each.is_one_sex for each in sources)

    def is_guessed_in(self, sources: Sequence[CompositionSource]) -> bool:
        """Only strata by sex can take the sex ratio that the recaptures show."""
        return self.bears_on(sources) and not (self.sharing and all(each.is_one_sex for each in sources))

    def caution(self, sources: Sequence[CompositionSource], *, total_is_by_sex: bool) -> Caution:
        if self.is_guessed_in(sources) or (total_is_by_sex and not self.sharing):
            biased = "the number of females, whose interval is"
            if total_is_by_sex:
                biased = "the total and the number of females, whose intervals are"
            outcome = (
                f"sharing them out like the rest may bias {biased} widened to allow for their all being of "
                "one sex"
            )
        elif self.sharing and (total_is_by_sex or self.bears_on(sources)):
            outcome = (
                f"for {'the total and ' if total_is_by_sex else ''}the females they are taken as "
                f"{self.sharing.females:.0%} female, from event {3 - self.event}'s reading of the "
                f"{self.sharing.recaptures:,.0f} recaptures among them"
            )
        else:
            outcome = f"the sex ratio is taken from event {3 - self.event} alone"
        found = f"The {self.fish:,} fish of unknown sex in event {self.event} {self.how}"
        return Caution("unsexed_differ", f"{found}, so {outcome}.")


def unsexed_that_differ(fish: Fish, *, sexes_agree: bool) -> list[UnlikeTheRest]:
    """Compare them with the sexed fish in length, condition, fate, timing and the other event's reading."""
    sexed = fish.seen_sex != ""
    second = fish.second & ~fish.repeat
    # Recaptures that are sexed by a rule of their own would differ from the rest by selectivity alone.
    if read_at_unlike_rates(fish, fish.recaptured, fish.unmarked, sexed):
        second &= fish.unmarked
    found: list[tuple[float, UnlikeTheRest]] = []
    for event, rows in ((1, fish.first), (2, second)):
        unknown, known = fish.total(rows & ~sexed), fish.total(rows & sexed)
        if min(unknown, known) >= _FEWEST_FISH and unknown >= _LEAST_SHARE * (unknown + known):
            found += [
                (p, UnlikeTheRest(event, unknown, unknown / (unknown + known), how))
                for p, how in _comparisons(fish, event, rows & ~sexed, rows & sexed)
                if p is not None
            ]
    differing = [each for p, each in found if p < UNSEXED_ALPHA / len(found)]
    one_an_event = list({each.event: each for each in reversed(differing)}.values())[::-1]
    return [
        replace(each, sharing=_sharing(fish, each.event) if sexes_agree else None) for each in one_an_event
    ]


def _sharing(fish: Fish, event: int) -> Sharing | None:
    """The recaptures give each sex's odds of going unsexed, and so the unsexed for each fish sexed."""
    here, there = (fish.marking_sex, fish.seen_sex) if event == 1 else (fish.seen_sex, fish.marking_sex)
    traced = fish.recaptured & ~fish.repeat & (fish.tag != "")
    missed, read = (
        np.array([fish.total(traced & rows & (there == sex)) for sex in "FM"])
        for rows in (here == "", here != "")
    )
    # Fish that neither event could sex may be of another kind again. A subsample misses all alike.
    told = missed.sum() / max(fish.total(traced & (here == "")), 1)
    told_of_rest = read.sum() / max(fish.total(traced & (here != "")), 1)
    if missed.sum() < _FEWEST_TELLING or told < _MOST_TELLING * told_of_rest or read.min() < _FEWEST_FISH:
        return None
    rows = fish.first if event == 1 else fish.unmarked
    unsexed = missed / read * [fish.total(rows & (fish.sex == sex)) for sex in "FM"]
    return Sharing(event, float(unsexed[0] / unsexed.sum()), float(missed.sum())) if unsexed.any() else None


def if_all_of_one_sex(diagnosis: Diagnosis, unsexed: Sequence[UnlikeTheRest]) -> list[tuple[float, float]]:
    """The factors by which the total and the females by sex would move, were the guessed fish of one sex."""
    guessed, own = [each.event for each in unsexed if not each.sharing], diagnosis.models["by-sex"]
    if not guessed or not own.estimate:
        return []
    factors = []
    for females in (0, 1):
        shared = [*diagnosis.unsexed, *(Sharing(event, females, 0) for event in guessed)]
        try:
            model = stratified(
                "by-sex", by_sex(diagnosis.fish, shared), diagnosis.radio, diagnosis.inspection
            )
        except EstimationError:
            continue
        moved = (model.strata[0].estimate or 0) / (own.strata[0].estimate or 1)
        factors.append(((model.estimate or 0) / own.estimate, moved))
    return factors


def widened_for_unsexed(
    interval: Interval | None, chosen: Alternative, factors: Sequence[float], least: float
) -> Interval | None:
    """Strata by sex expand each sex differently, so the total too depends on the sex of the unsexed."""
    if not (interval and interval.lower and chosen.interval and factors and chosen.is_by_sex):
        return interval
    return replace(
        interval,
        lower=max(interval.lower * min(*factors, 1), min(least, interval.lower)),
        upper=interval.upper and interval.upper * max(*factors, 1),
        kind=f"{chosen.interval.kind}, widened",
    )


def _comparisons(fish: Fish, event: int, unknown: Mask, known: Mask) -> Iterator[tuple[float | None, str]]:
    """Each p, with the words for a difference. The most telling come first."""
    lengths = testable_lengths(fish, fish.seen_length)
    theirs, others = sample_of(fish, unknown, lengths), sample_of(fish, known, lengths)
    if theirs.size and others.size:
        mean, rest = (float(np.average(each.values, weights=each.weights)) for each in (theirs, others))
        how = (
            f"are {'smaller' if mean < rest else 'larger'} than the rest ({mean:,.0f} mm against {rest:,.0f})"
        )
        yield kolmogorov_smirnov(theirs, others)[1], how
    yield _p(fish, unknown, known, fish.condition), "differ from the rest in condition"
    yield _p(fish, unknown, known, fish.fate), "differ from the rest in how many were found dead or taken"
    # A fish that nobody examined is not called a jack, so only an excess tells.
    if fish.total(unknown & fish.jack) * fish.total(known) > fish.total(known & fish.jack) * fish.total(
        unknown
    ):
        yield (
            _p(fish, unknown, known, np.where(fish.jack, "jack", "adult")),
            "are more often jacks than the rest",
        )

    traced = fish.recaptured & ~fish.repeat & (fish.tag != "")
    here, there = (fish.marking_sex, fish.seen_sex) if event == 1 else (fish.seen_sex, fish.marking_sex)
    how = f"differ from the rest in sex, by event {3 - event}'s reading of the recaptures"
    yield _p(fish, traced & (here == ""), traced & (here != ""), there), how

    # A daily quota samples the weeks unevenly, which matters only if the sex ratio changed.
    weeks = periods(fish.date, "week")
    by_week = _p(fish, known & (fish.seen_sex == "F"), known & (fish.seen_sex == "M"), weeks)
    if by_week is not None and by_week < 0.05:
        yield (
            _p(fish, unknown, known, weeks),
            "came at other times than the rest, while the sex ratio changed",
        )


def _p(fish: Fish, some: Mask, others: Mask, classes: Texts) -> float | None:
    rows = (some | others) & (classes != "")
    names, index = np.unique(classes[rows], return_inverse=True)
    if not 1 < len(names) <= _MOST_CLASSES:
        return None
    counts = [np.bincount(index, (fish.count * side)[rows], len(names)) for side in (some, others)]
    return deciding_p(chi_square("Unsexed", counts, rows=["Some", "Others"], columns=names.tolist(), rng=0))
