"""Two-event designs: from counts, with radio tags, and from fish with the model left to Weirlog."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from benchmarks.calibration.study import Design, Method, Season
from estimation import RadioGroup, petersen, simulate_two_event, two_event

# The run, the fish marked and the fish inspected.
Stratum = tuple[int, int, int]
# A marking period's share of the marks, the chance that a fish stays, and the fish given radio tags.
Period = tuple[float, float, int]


def _counted(strata: Sequence[Stratum], rng: np.random.Generator) -> Season:
    run, marked, inspected = np.transpose(strata)
    recaptured = rng.hypergeometric(marked, run - marked, inspected)
    return Season(int(run.sum()), recaptured, partial(petersen, marked, inspected, recaptured))


def _counts(*strata: Stratum) -> Design:
    return partial(_counted, strata)


def _lost_river_females(rng: np.random.Generator) -> Season:
    return _counted([(int(rng.integers(10_000, 24_000, endpoint=True)), 283, 257)], rng)


def _with_replacement(run: int, marked: int, inspected: int, rng: np.random.Generator) -> Season:
    recaptured = rng.binomial(inspected, marked / run)
    return Season(run, [recaptured], partial(petersen, marked, inspected, recaptured, replacement=True))


def _radio_tagged(strata: Sequence[Stratum], periods: Sequence[Period], rng: np.random.Generator) -> Season:
    """Marked fish that leave are no part of the run. The radio-tagged fish are among the marked."""
    run, marked, inspected = np.transpose(strata)
    weights, staying, tracked = map(np.array, zip(*periods, strict=True))
    released = rng.multinomial(marked, weights / weights.sum())
    stayed = rng.binomial(released, staying)
    by_period, stayed_by_period, marks = released.sum(axis=0), stayed.sum(axis=0), stayed.sum(axis=1)
    tracked_stayed = rng.hypergeometric(stayed_by_period, by_period - stayed_by_period, tracked)
    radio = [RadioGroup(*period) for period in zip(tracked_stayed, tracked, by_period, strict=True)]
    recaptured = rng.hypergeometric(marks, run - marks, inspected)
    return Season(int(run.sum()), recaptured, partial(petersen, marked, inspected, recaptured, radio=radio))


def _from_fish(run: int, rate: float, rng: np.random.Generator, **violations: float) -> Season:
    """Each violation has two strata: the sexes, the halves of the run by length, or those by arrival."""
    fish = simulate_two_event(run, marking_rate=rate, inspection_rate=rate, rng=rng, **violations).fish
    recaptures = fish[(fish["event"] == 2) & (fish["mark"] != "")]
    halves = {
        "sex_selectivity": recaptures["sex"] == "F",
        "size_selectivity": recaptures["length"] < 620,
        "poor_mixing": recaptures["mark"].str.startswith("L"),
    }
    thinner = [int(half.sum()) for violation, half in halves.items() if violation in violations]
    # Ages bear only on composition, which takes time and leaves the interval as it is.
    estimate = partial(two_event, fish.drop(columns="age"), replicates=0, rng=rng)
    return Season(run, [len(recaptures), *thinner], estimate)


CHAPMAN = Method(
    "Chapman",
    {
        "5,000 fish, 70 marked, 70 inspected": _counts((5000, 70, 70)),
        "20,000 fish, 200 marked, 250 inspected": _counts((20_000, 200, 250)),
        "15,000 fish, 283 marked, 257 inspected": _counts((15_000, 283, 257)),
        "200 fish, 40 marked, 30 inspected": _counts((200, 40, 30)),
        "100,000 fish, 2,000 marked, 400 inspected": _counts((100_000, 2000, 400)),
        "9,000 fish, 330 marked, 410 inspected": _counts((9000, 330, 410)),
        "1,000 fish, 900 marked, 60 inspected": _counts((1000, 900, 60)),
        "13,000 fish, 750 marked, 2,900 inspected": _counts((13_000, 750, 2900)),
    },
)

LOST_RIVER = Method(
    "Chapman, 283 marked and 257 inspected",
    {"Runs spread evenly from 10,000 to 24,000": _lost_river_females},
    seasons=10_000,
    judged_from=0,
)

BAILEY = Method(
    "Bailey",
    {
        "5,000 fish, 100 marked, 100 inspected": partial(_with_replacement, 5000, 100, 100),
        "5,000 fish, 150 marked, 180 inspected": partial(_with_replacement, 5000, 150, 180),
        "300 fish, 60 marked, 70 inspected": partial(_with_replacement, 300, 60, 70),
        "2,000 fish, 400 marked, 600 inspected": partial(_with_replacement, 2000, 400, 600),
    },
)

STRATIFIED = Method(
    "Stratified",
    {
        "4 equal strata, very thin": _counts(*[(5000, 100, 100)] * 4),
        "3 strata, the largest very thin": _counts((20_000, 200, 200), *[(3000, 250, 250)] * 2),
        "2 sexes, as at the Lost River": _counts((14_675, 283, 257), (9010, 328, 410)),
        "4 equal strata": _counts(*[(4000, 150, 140)] * 4),
        "12 equal strata": _counts(*[(2000, 100, 110)] * 12),
        "4 strata, the largest thin": _counts((30_000, 400, 400), *[(2000, 250, 250)] * 3),
        "4 strata, the smallest thin": _counts((500, 50, 55), *[(8000, 500, 500)] * 3),
        "6 strata of 1,000 to 6,000 fish": _counts(*[(1000 * k, 100 * k, 100) for k in range(1, 7)]),
        "3 strata at a weir that marks 80%": _counts(*[(800, 640, 50)] * 3),
        "3 large strata": _counts((4000, 600, 700), (9000, 900, 1200), (5000, 800, 900)),
    },
)

_LOST_RIVER_PERIODS = [(157, 12 / 19, 19), (470, 14 / 18, 18), (171, 12 / 14, 14)]
RADIO = Method(
    "Radio-corrected",
    {
        "Very thin; 30 radio tags, 75% stay": partial(_radio_tagged, [(15_000, 200, 200)], [(1, 0.75, 30)]),
        "2 sexes and 3 periods, as at the Lost River": partial(
            _radio_tagged, [(14_675, 370, 257), (9010, 428, 410)], _LOST_RIVER_PERIODS
        ),
        "15 radio tags, 60% stay": partial(_radio_tagged, [(10_000, 300, 300)], [(1, 0.6, 15)]),
        "40 radio tags, 95% stay": partial(_radio_tagged, [(10_000, 500, 500)], [(1, 0.95, 40)]),
        "4 strata; 60 radio tags, 80% stay": partial(_radio_tagged, [(3000, 200, 200)] * 4, [(1, 0.8, 60)]),
        "20 radio tags, 70% stay": partial(_radio_tagged, [(10_000, 1500, 1500)], [(1, 0.7, 20)]),
        "3 periods of 30 radio tags, 40% to 90% stay": partial(
            _radio_tagged, [(10_000, 1500, 1500)], [(1, 0.4, 30), (3, 0.7, 30), (1, 0.9, 30)]
        ),
    },
)

_MILD = {"sex_selectivity": 1.5, "size_selectivity": 0.25, "poor_mixing": 1.5}
AUTOMATIC = Method(
    "Automatic choice",
    {
        "Size selectivity, 5% caught": partial(_from_fish, 4000, 0.05, size_selectivity=0.5),
        "No violation, 4% caught": partial(_from_fish, 4000, 0.04),
        "No violation, 10% caught": partial(_from_fish, 4000, 0.10),
        "Sex selectivity, 10% caught": partial(_from_fish, 4000, 0.10, sex_selectivity=2.5),
        "Size selectivity, 10% caught": partial(_from_fish, 4000, 0.10, size_selectivity=0.5),
        "Poor mixing, 10% caught": partial(_from_fish, 4000, 0.10, poor_mixing=3),
        "All three mildly, 15% caught": partial(_from_fish, 4000, 0.15, **_MILD),
        "Sex selectivity, 15% of 10,000 caught": partial(_from_fish, 10_000, 0.15, sex_selectivity=2.5),
        "Size selectivity, 15% of 10,000 caught": partial(_from_fish, 10_000, 0.15, size_selectivity=0.5),
        "Poor mixing, 15% of 10,000 caught": partial(_from_fish, 10_000, 0.15, poor_mixing=3),
    },
)
