"""Compare the sex that each event gave the same fish, and allow for the event that misread it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import bdtr

from estimation.experiment.fish import Fish, Mask, Numbers
from estimation.results import Caution

# Fewer disagreements are slips of the pen, which every large season has, unless they run one way.
_FEWEST_MISREAD = 2
_LEAST_RATE = 0.02
_ONE_WAY_P = 0.05


@dataclass(frozen=True)
class SexReadings:
    """Of `pairs` fish sexed in both events, those on which the events disagree, and their `rate`.

    If they are enough to show that sex was `misread`, the `leading` event's reading stands. `females` and
    `totals` then have the estimates by event 1's reading and by event 2's. Where most fish of each sex
    changed, one event's codes `look_reversed`.
    """

    pairs: int
    female_then_male: int
    male_then_female: int
    rate: float
    misread: bool
    leading: int
    females: tuple[float | None, ...] = ()
    totals: tuple[float | None, ...] = ()
    look_reversed: bool = False

    @property
    def disagreed(self) -> int:
        return self.female_then_male + self.male_then_female


def compare_sexes(fish: Fish, leading: int) -> SexReadings | None:
    table = _pairs(fish)
    if not (pairs := round(float(table.sum()))):
        return None
    turned = round(float(table[0, 1])), round(float(table[1, 0]))
    disagreed = sum(turned)
    one_way = 2 * bdtr(min(turned), disagreed, 0.5) < _ONE_WAY_P
    misread = disagreed >= _FEWEST_MISREAD and (disagreed >= _LEAST_RATE * pairs or bool(one_way))
    # Even a crew that guessed would agree with the other on half of the fish.
    is_worse_than_chance = bdtr(pairs - disagreed, pairs, 0.5) < _ONE_WAY_P
    look_reversed = bool(is_worse_than_chance and table.diagonal().max() <= min(turned))
    return SexReadings(pairs, *turned, disagreed / pairs, misread, leading, look_reversed=look_reversed)


def as_read_by(fish: Fish, event: int) -> Fish:
    """Each fish has that event's reading. One that only the other event sexed keeps its own, in doubt."""
    trusted = np.where(fish.first, fish.seen_sex, fish.marking_sex) if event == 1 else fish.seen_sex
    trusted = np.where(fish.first & (event == 2), "", trusted)
    sex = np.where(trusted == "", fish.sex, trusted)
    return replace(fish, sex=sex, doubted_sex=(trusted == "") & (sex != ""))


def true_sexes(fish: Fish) -> tuple[Numbers, Numbers]:
    """Each row's chances of each sex, and one SD of the marked, unmarked and recaptured females.

    The recaptures show how each sex was called. One sex may be recaptured more readily, so each recapture
    stands for a number of doubted fish that depends on its sex. The two numbers are those that give back the
    totals of each call, as in Darroch's model.
    """
    first_misread = bool((fish.doubted_sex & fish.first).any())
    called_and_true = _pairs(fish) if first_misread else _pairs(fish).T
    calls = np.array([fish.sex == sex for sex in "FM"])
    chances, error = calls.astype(float), np.zeros(3)
    for kind, rows in enumerate((fish.first, fish.unmarked, fish.recaptured)):
        doubted = rows & fish.doubted_sex
        if not doubted.any():
            continue
        totals = (calls & doubted) @ fish.count
        expected = called_and_true * _stands_for(called_and_true, totals, by_sex=kind < 2)
        sums = expected.sum(axis=1, keepdims=True)
        shares = np.where(sums > 0, expected / np.where(sums > 0, sums, 1), np.eye(2))
        chances[:, doubted] = shares.T @ calls[:, doubted]
        # In a subsample, each fish that changes sex takes its share of the unsexed with it.
        stands_for = fish.total(rows) / fish.total(rows & (fish.sex != ""))
        error[kind] = stands_for * _transfer_error(
            called_and_true, shares * totals[:, None], are_the_pairs_among=kind == 0
        )
    return chances, error


def misread_caution(readings: SexReadings, *, mended: bool) -> Caution:
    ways = ((readings.female_then_male, "female", "male"), (readings.male_then_female, "male", "female"))
    turned = " and ".join(f"{fish:,} from {first} to {then}" for fish, first, then in ways if fish)
    lead = readings.leading
    females, by_other = readings.females[lead - 1], readings.females[2 - lead]
    gives = "" if females is None else f", which gives {females:,.0f} females"
    gives += "" if None in (females, by_other) else f" where event {3 - lead}'s would give {by_other:,.0f}"
    outcome = (
        f"so event {lead}'s reading is used{gives}"
        if mended
        else f"and the composition still rests on event {3 - lead}'s reading, so its females may be biased"
    )
    if readings.look_reversed:
        return Caution(
            "sex_codes_reversed",
            f"The sex codes look reversed in one event: {readings.rate:.0%} of the {readings.pairs:,} fish "
            f"that both sexed changed sex ({turned}). The records cannot show which event is right, so do "
            f"not use any figure by sex until the codes are corrected. Event {lead}'s were taken as "
            f"right{gives}.",
        )
    return Caution(
        "sex_misread",
        f"The events disagree on the sex of {readings.rate:.1%} of the {readings.pairs:,} fish that both "
        f"sexed ({turned}), {outcome}.",
    )


def slips_note(readings: SexReadings) -> str:
    return (
        f"The events disagree on the sex of {readings.disagreed:,} of the {readings.pairs:,} fish that both "
        f"sexed ({readings.rate:.1%}), which is too few to set either reading aside."
    )


def _pairs(fish: Fish) -> Numbers:
    """Recaptures by event 1's reading in rows and event 2's in columns, females first."""
    once: Mask = fish.recaptured & ~fish.repeat
    first, second, count = fish.marking_sex[once], fish.seen_sex[once], fish.count[once]
    return np.array([[count[(first == a) & (second == b)].sum() for b in "FM"] for a in "FM"])


def _stands_for(called_and_true: Numbers, totals: Numbers, *, by_sex: bool) -> Numbers:
    """In proportion, for each true sex. They are equal where the recaptures cannot tell them apart."""
    if by_sex and np.linalg.det(called_and_true) > 0.5:
        each = np.linalg.solve(called_and_true, totals)
        if (each > 0).all():
            return np.asarray(each, dtype=float)
    return np.ones(2)


def _transfer_error(called_and_true: Numbers, fish: Numbers, *, are_the_pairs_among: bool) -> float:
    """The SD of the doubted `fish` that change sex, from the binomial error of each sex's misreading."""
    pairs, true = np.maximum(called_and_true.sum(axis=0), 1), fish.sum(axis=0)
    wrong = np.array([called_and_true[1, 0], called_and_true[0, 1]]) / pairs
    others = np.maximum(true - pairs, 0) if are_the_pairs_among else true + pairs
    return float(np.sqrt((wrong * (1 - wrong) * true * others / pairs).sum()) / max(1 - wrong.sum(), 0.1))
