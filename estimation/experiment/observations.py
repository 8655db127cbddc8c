"""What each event itself observed of a trait, as samples that can be compared and described.

A recapture's sex and length are often known from its marking, and an unmarked fish's never are. If event 2
read only a subsample, those borrowed readings would swamp it with the kind of fish that event 1 favored.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc

from estimation.experiment.fish import Fish, Mask, Numbers

# With fewer of a sample's fish read than this, its make-up is an estimate and not a count.
_FULLY_READ = 0.9
_UNLIKE_RATES_P = 0.01


@dataclass(frozen=True)
class Sample:
    """The `values` read among `handled` fish, each for `weights` fish. `size` is the effective n."""

    values: Numbers
    weights: Numbers
    size: int
    handled: int

    @property
    def is_subsample(self) -> bool:
        return self.size < _FULLY_READ * self.handled

    def cumulative(self, grid: Numbers) -> Numbers:
        """The share of fish at or under each value of `grid`."""
        at_value = np.bincount(np.searchsorted(grid, self.values), self.weights, grid.size + 1)
        return np.asarray(at_value.cumsum()[:-1] / max(at_value.sum(), 1))


@dataclass(frozen=True)
class Samples:
    """The recaptures stand twice: `as_marked` against event 1, and `as_inspected` against event 2."""

    marked: Sample
    as_marked: Sample
    inspected: Sample
    as_inspected: Sample
    unmarked: Sample

    @property
    def sizes(self) -> list[int]:
        """Of M, C and R."""
        return [self.marked.size, self.inspected.size, self.as_marked.size]


def sample_of(fish: Fish, rows: Mask, values: Numbers, stands_for: Numbers | None = None) -> Sample:
    """Of the `rows` whose `values` are not NaN. Each fish weighs 1, or `stands_for`."""
    read = rows & ~np.isnan(values)
    count = fish.count[read]
    weights = count if stands_for is None else count * stands_for[read]
    size = weights.sum() ** 2 / (weights @ (weights / count)) if count.size else 0
    return Sample(values[read], weights, round(float(size)), fish.total(rows))


def samples_of(fish: Fish, rows: Mask, at_marking: Numbers, seen: Numbers) -> Samples:
    """If event 2 read marked and unmarked fish at unlike rates, and they differ, each gets its true share."""
    recaptured, unmarked, read = rows & fish.recaptured, rows & fish.unmarked, ~np.isnan(seen)
    as_inspected, as_unmarked = sample_of(fish, recaptured, seen), sample_of(fish, unmarked, seen)
    stands_for = None
    if read_at_unlike_rates(fish, recaptured, unmarked, read) and _differ(as_inspected, as_unmarked):
        each = (fish.total(kind) / max(fish.total(kind & read), 1) for kind in (recaptured, unmarked))
        stands_for = np.where(recaptured, *each)
    return Samples(
        marked=sample_of(fish, rows & fish.first, at_marking),
        as_marked=sample_of(fish, recaptured & ~fish.repeat, at_marking),
        inspected=sample_of(fish, rows & fish.second, seen, stands_for),
        as_inspected=as_inspected,
        unmarked=as_unmarked,
    )


def sexed_thinly(fish: Fish, rows: Mask) -> bool:
    return 0 < 2 * fish.total(rows & (fish.seen_sex != "")) < fish.total(rows)


def cannot_clear_event_2(fish: Fish) -> bool:
    """Event 1 sexed few fish and misread some, so M vs R would miss even a strong bias of event 2 by sex."""
    return bool((fish.first & fish.doubted_sex).any()) and sexed_thinly(fish, fish.first)


def read_at_unlike_rates(fish: Fish, some: Mask, others: Mask, read: Mask) -> bool:
    """Whether the two kinds of fish differ by more than chance in the share that was read."""
    (a, of_a), (b, of_b) = ((fish.total(kind & read), fish.total(kind)) for kind in (some, others))
    margins = of_a * of_b * (a + b) * (of_a + of_b - a - b)
    return bool(margins and chdtrc(1, (of_a + of_b) * (a * of_b - b * of_a) ** 2 / margins) < _UNLIKE_RATES_P)


def _differ(one: Sample, other: Sample) -> bool:
    """Whether their means are more than an SE apart. If not, weighting would only cost precision."""
    if not (one.size and other.size):
        return False
    means = [np.average(each.values, weights=each.weights) for each in (one, other)]
    spread = np.cov(np.r_[one.values, other.values], aweights=np.r_[one.weights, other.weights], ddof=0)
    return bool((means[0] - means[1]) ** 2 > spread * (1 / one.size + 1 / other.size))


def with_gaps_filled(fish: Fish, *, sexes_agree: bool, unsexed_marks_differ: bool) -> Fish:
    """Let one event's reading of a recapture stand in for the other's, where that can tilt no sample."""
    length, sex, marking_sex = fish.seen_length, fish.seen_sex, fish.marking_sex
    if _recaptures_were_passed_over(fish, ~np.isnan(length)):
        length = np.where(np.isnan(length), fish.length, length)
    if sexes_agree:
        # But for a slip of the pen, a fish sexed twice has one sex, which is that of its stratum.
        sex = fish.sex if _recaptures_were_passed_over(fish, sex != "") else np.where(sex == "", "", fish.sex)
        as_event_1_would = (fish.tag == "") | (not unsexed_marks_differ)
        marking_sex = np.where((marking_sex == "") & as_event_1_would, fish.seen_sex, marking_sex)
    return replace(fish, seen_length=length, seen_sex=sex, marking_sex=marking_sex)


def _recaptures_were_passed_over(fish: Fish, read: Mask) -> bool:
    """Many crews only read a recapture's tag, since the fish was measured and sexed when it was marked."""
    recaptures, unmarked = (fish.total(kind & read) for kind in (fish.recaptured, fish.unmarked))
    if unmarked == fish.total(fish.unmarked) or (unmarked and not recaptures):
        return True
    fewer = recaptures * fish.total(fish.unmarked) < unmarked * fish.total(fish.recaptured)
    return fewer and read_at_unlike_rates(fish, fish.recaptured, fish.unmarked, read)
