"""Tests for length and sex selectivity, and the case that each protocol makes of them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import kolmogorov, stdtr

from estimation.contingency import all_p_within, chi_square, deciding_p
from estimation.experiment.fish import Fish, Mask, Numbers
from estimation.experiment.observations import Sample, Samples, samples_of
from estimation.results import CountTable, HypothesisTest

PROTOCOLS = ("three-test", "two-test")
MARKED_RECAPTURED, INSPECTED_RECAPTURED, MARKED_INSPECTED = "M vs R", "C vs R", "M vs C"
# Under this many recaptures a test has little power, and up to this p it leaves doubt (Sheridan 2009).
_FEW_TO_TEST = 30
NOT_LARGE_P = 0.2
_MOSTLY_MARKED = 0.75

# For each case: what it means, whether abundance must be stratified, and the events fit for composition.
_CASES: dict[tuple[str, str], tuple[str, bool, tuple[int, ...]]] = {
    ("three-test", "I"): ("neither event was selective", False, (1, 2)),
    ("three-test", "II"): ("event 2 was selective and event 1 was not", False, (1,)),
    ("three-test", "III"): ("event 1 was selective and event 2 was not", False, (2,)),
    ("three-test", "IV"): ("both events were selective", True, ()),
    ("two-test", "I"): ("neither event was selective", False, (1, 2)),
    ("two-test", "II"): ("event 1 was selective and event 2 was not", False, (2,)),
    ("two-test", "III"): ("both events were selective", True, (1, 2)),
    ("two-test", "IV"): ("event 2 was selective and event 1 may have been", True, (2,)),
}


@dataclass(frozen=True)
class Selectivity:
    """The verdict on one `trait`, "length" or "sex", in one `group` of fish.

    `case` is None where the tests could not be run. `rule` is A to D where the three-test protocol had to
    weigh the sample sizes. `events` are those whose fish may estimate composition.
    """

    trait: str
    group: str
    tests: tuple[HypothesisTest, ...]
    case: str | None
    rule: str | None
    meaning: str
    stratify: bool
    events: tuple[int, ...]

    @property
    def with_recaptures(self) -> tuple[HypothesisTest, ...]:
        """The tests that compare an event with the recaptures: all but M vs C."""
        return self.tests[:-1]


@dataclass(frozen=True)
class Protocol:
    """How selectivity is judged: "three-test" (Sheridan 2009) or "two-test" (Clark, Reed and Tracy 2006)."""

    name: str
    alpha: float
    rng: np.random.Generator

    def length(self, fish: Fish, rows: Mask, group: str) -> Selectivity:
        samples = length_samples(fish, rows)
        grid = np.unique(
            np.concatenate([samples.marked.values, samples.inspected.values, samples.as_marked.values])
        )

        def test(label: str, one: Sample, other: Sample) -> HypothesisTest:
            name = f"Length, {label}"
            if not (one.size and other.size and grid.size > 1):
                return HypothesisTest(name, None, None, None)
            distance, p = kolmogorov_smirnov(one, other)
            return HypothesisTest(name, distance, None, p)

        # C holds R, which blunts the test. A subsample has no power to spare, so its two parts are compared.
        is_thin = samples.inspected.is_subsample and samples.unmarked.size
        inspected = samples.unmarked if is_thin else samples.inspected
        tests = (
            test(MARKED_RECAPTURED, samples.marked, samples.as_marked),
            test(INSPECTED_RECAPTURED, inspected, samples.as_inspected),
            test(MARKED_INSPECTED, samples.marked, samples.inspected),
        )
        return self._verdict("length", group, tests, samples.sizes)

    def sex(self, fish: Fish, rows: Mask, group: str) -> Selectivity:
        samples = sex_samples(fish, rows)
        marked, inspected, as_marked, as_inspected, unmarked = map(
            _females_and_males,
            (samples.marked, samples.inspected, samples.as_marked, samples.as_inspected, samples.unmarked),
        )

        def test(
            label: str, table: list[Numbers], columns: list[str], apart: dict[str, Numbers], *whole: Sample
        ) -> HypothesisTest:
            """Chi-square on `table` if the samples were wholly sexed, or else t on those set `apart`."""
            if any(sample.is_subsample for sample in whole) or np.min(table) < 0:
                return _two_sample_test(f"Sex, {label} (t test)", np.array([*apart.values()]), [*apart])
            return chi_square(
                f"Sex, {label}", np.transpose(table), rows=["Females", "Males"], columns=columns, rng=self.rng
            )

        tests = (
            test(
                MARKED_RECAPTURED,
                [as_marked, marked - as_marked],
                ["Recaptured", "Not recaptured"],
                {"Marked": marked, "Recaptured": as_marked},
                *(samples.marked, samples.as_marked),
            ),
            test(
                INSPECTED_RECAPTURED,
                [as_inspected, unmarked],
                ["Marked", "Unmarked"],
                {"Unmarked": unmarked, "Recaptured": as_inspected},
                *(samples.inspected, samples.as_inspected),
            ),
            test(
                MARKED_INSPECTED,
                [marked, inspected],
                ["Marked", "Inspected"],
                {"Marked": marked, "Inspected": inspected},
                *(samples.marked, samples.inspected),
            ),
        )
        return self._verdict("sex", group, tests, samples.sizes)

    def _verdict(
        self, trait: str, group: str, tests: tuple[HypothesisTest, ...], sizes: list[int]
    ) -> Selectivity:
        # With all three samples in hand, a test is undefined only if nothing varies, which is no difference.
        p = [1.0 if (value := deciding_p(test)) is None else value for test in tests]
        shown = tests if self.name == "three-test" else (tests[0], tests[2])
        if not all(sizes):
            return Selectivity(trait, group, shown, None, None, "it could not be tested", False, (1, 2))
        if self.name == "three-test":
            case, rule = three_test_case(p, sizes, self.alpha)
        else:
            case, rule = ("I", "II", "III", "IV")[2 * (p[0] < self.alpha) + (p[2] < self.alpha)], None
        return Selectivity(trait, group, shown, case, rule, *_CASES[self.name, case])


def three_test_case(p: list[float], sizes: list[int], alpha: float) -> tuple[str, str | None]:
    """The case and rule, from p for M vs R, C vs R and M vs C, and the sizes of M, C and R."""
    second_selective, first_selective, events_differ = (value < alpha for value in p)
    if second_selective or first_selective or not events_differ:
        return ("I", "II", "III", "IV")[second_selective + 2 * first_selective], None
    marked, inspected, recaptured = sizes
    second_suspect = (recaptured < _FEW_TO_TEST or marked < 100) and p[0] <= NOT_LARGE_P
    first_suspect = (recaptured < _FEW_TO_TEST or inspected < 100) and p[1] <= NOT_LARGE_P
    return (("I", "A"), ("II", "B"), ("III", "C"), ("IV", "D"))[second_suspect + 2 * first_suspect]


def testable_lengths(fish: Fish, measured: Numbers | None = None) -> Numbers:
    """The lengths to compare. Where most fish are known only by class, each stands at its class's start.

    `measured` stands in for the fish's `length`.
    """
    measured = fish.length if measured is None else measured
    classed = fish.classed
    if fish.total(classed) <= fish.total(~np.isnan(fish.length)):
        return measured
    lengths = np.where(np.isnan(measured), fish.length_min, measured)
    classes = set(zip(fish.length_min[classed].tolist(), fish.length_max[classed].tolist(), strict=True))
    for low, high in sorted(classes, reverse=True):
        lengths[(lengths >= low) & (lengths < high)] = low
    return lengths


def length_samples(fish: Fish, rows: Mask) -> Samples:
    """Event 2's sample is of the fish that it measured. One measured twice has its stratum's length."""
    measured_here = np.where(np.isnan(fish.seen_length), np.nan, fish.length)
    return samples_of(fish, rows, testable_lengths(fish), testable_lengths(fish, measured_here))


def sex_samples(fish: Fish, rows: Mask) -> Samples:
    """A female is 1 and a male 0."""
    at_marking, seen = (
        np.where(sex == "", np.nan, sex == "F")
        for sex in (np.where(fish.first, fish.seen_sex, fish.marking_sex), fish.seen_sex)
    )
    return samples_of(fish, rows, at_marking, seen)


def kolmogorov_smirnov(one: Sample, other: Sample) -> tuple[float, float]:
    """The greatest distance between two samples' distributions, and its asymptotic p."""
    grid = np.unique(np.concatenate([one.values, other.values]))
    distance = float(np.abs(one.cumulative(grid) - other.cumulative(grid)).max())
    return distance, float(kolmogorov(distance * math.sqrt(one.size * other.size / (one.size + other.size))))


def hides_selectivity(fish: Fish, rows: Mask, verdict: Selectivity, limit: float) -> bool:
    """Whether M vs R by length, and a sharper test in place of C vs R, both have p of `limit` or less.

    C vs R sees little where most of C is R, as above a weir, or where event 2 measured only some fish.
    There every recapture is set against the unmarked fish. A handful of those cannot clear event 1.
    """
    if verdict.trait != "length" or not all_p_within(verdict.tests[:1], limit):
        return False
    samples = length_samples(fish, rows)
    is_mostly_marked = samples.as_inspected.handled > _MOSTLY_MARKED * samples.inspected.handled
    if not (samples.unmarked.size and (samples.inspected.is_subsample or is_mostly_marked)):
        return False
    if is_mostly_marked and samples.unmarked.size < _FEW_TO_TEST:
        return True
    return kolmogorov_smirnov(samples.as_marked, samples.unmarked)[1] <= limit


def _females_and_males(sample: Sample) -> Numbers:
    females = round(float(sample.values @ sample.weights) / max(float(sample.weights.sum()), 1) * sample.size)
    return np.array([females, sample.size - females])


def cumulative_shares(lengths: Numbers, count: Numbers, samples: list[Mask]) -> tuple[Numbers, list[Numbers]]:
    """The distinct lengths, and each sample's share of fish at or under each."""
    grid = np.unique(lengths[np.logical_or.reduce(samples)])
    shares = []
    for sample in samples:
        at_length = np.bincount(np.searchsorted(grid, lengths[sample]), count[sample], grid.size)
        shares.append(at_length.cumsum() / max(at_length.sum(), 1))
    return grid, shares


def _two_sample_test(name: str, counts: Numbers, samples: list[str]) -> HypothesisTest:
    """Student's t on the share of females in two samples, each a row of (females, males)."""
    table = CountTable(("Females", "Males"), tuple(samples), tuple(map(tuple, counts.T.tolist())))
    sizes = counts.sum(axis=1)
    df = int(sizes.sum()) - 2
    if not sizes.all() or df < 1 or not counts.sum(axis=0).all():
        return HypothesisTest(name, None, None, None, table=table)
    shares = counts[:, 0] / sizes
    # Two samples of one sex each have no spread within them; half a fish keeps t finite.
    variance = max(float(sizes @ (shares * (1 - shares))), 0.5) / df
    t = float(shares[0] - shares[1]) / math.sqrt(variance * (1 / sizes).sum())
    return HypothesisTest(name, t, df, float(2 * stdtr(df, -abs(t))), table=table)
