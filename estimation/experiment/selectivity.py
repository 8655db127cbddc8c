"""Tests for length and sex selectivity, and the case that each protocol makes of them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import kolmogorov, stdtr

from estimation.contingency import chi_square, deciding_p
from estimation.experiment.fish import Fish, Mask, Numbers
from estimation.results import CountTable, HypothesisTest

PROTOCOLS = ("three-test", "two-test")
MARKED_RECAPTURED, INSPECTED_RECAPTURED, MARKED_INSPECTED = "M vs R", "C vs R", "M vs C"
# With fewer of a sample's fish sexed than this, its sex ratio is an estimate and not a count.
_FULLY_SEXED = 0.9
# Under this many recaptures a test has little power, and up to this p it leaves doubt (Sheridan 2009).
_FEW_TO_TEST = 30
NOT_LARGE_P = 0.2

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
        lengths = testable_lengths(fish)
        samples = [
            sample & rows & ~np.isnan(lengths) for sample in (fish.first, fish.second, fish.recaptured)
        ]
        sizes = [fish.total(sample) for sample in samples]
        grid, shares = cumulative_shares(lengths, fish.count, samples)

        def test(label: str, a: int, b: int) -> HypothesisTest:
            name = f"Length, {label}"
            if not (sizes[a] and sizes[b] and grid.size > 1):
                return HypothesisTest(name, None, None, None)
            distance = float(np.abs(shares[a] - shares[b]).max())
            p = kolmogorov(distance * math.sqrt(sizes[a] * sizes[b] / (sizes[a] + sizes[b])))
            return HypothesisTest(name, distance, None, float(p))

        tests = (
            test(MARKED_RECAPTURED, 0, 2),
            test(INSPECTED_RECAPTURED, 1, 2),
            test(MARKED_INSPECTED, 0, 1),
        )
        return self._verdict("length", group, tests, sizes)

    def sex(self, fish: Fish, rows: Mask, group: str) -> Selectivity:
        samples = [sample & rows for sample in (fish.first, fish.second, fish.recaptured)]
        sexes = [fish.sex == sex for sex in "FM"]
        counts = np.array([[fish.total(sample & sex) for sex in sexes] for sample in samples])
        sizes = counts.sum(axis=1).tolist()
        subsampled = [
            size < _FULLY_SEXED * fish.total(sample) for size, sample in zip(sizes, samples, strict=True)
        ]
        marked, inspected, recaptured = counts

        def test(label: str, a: int, b: int, table: list[Numbers], columns: list[str]) -> HypothesisTest:
            if subsampled[a] or subsampled[b] or np.min(table) < 0:
                names = [("Marked", "Inspected", "Recaptured")[sample] for sample in (a, b)]
                return _two_sample_test(f"Sex, {label} (t test)", counts[[a, b]], names)
            return chi_square(
                f"Sex, {label}", np.transpose(table), rows=["Females", "Males"], columns=columns, rng=self.rng
            )

        tests = (
            test(
                MARKED_RECAPTURED, 0, 2, [recaptured, marked - recaptured], ["Recaptured", "Not recaptured"]
            ),
            test(INSPECTED_RECAPTURED, 1, 2, [recaptured, inspected - recaptured], ["Marked", "Unmarked"]),
            test(MARKED_INSPECTED, 0, 1, [marked, inspected], ["Marked", "Inspected"]),
        )
        return self._verdict("sex", group, tests, sizes)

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


def testable_lengths(fish: Fish) -> Numbers:
    """The lengths to compare. Where most fish are known only by class, each stands at its class's start."""
    classed = fish.classed
    if fish.total(classed) <= fish.total(~np.isnan(fish.length)):
        return fish.length
    lengths = np.where(classed, fish.length_min, fish.length)
    classes = set(zip(fish.length_min[classed].tolist(), fish.length_max[classed].tolist(), strict=True))
    for low, high in sorted(classes, reverse=True):
        lengths[(lengths >= low) & (lengths < high)] = low
    return lengths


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
