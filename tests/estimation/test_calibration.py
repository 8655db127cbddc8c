"""A seeded slice of the calibration study, and checks on the study's own arithmetic."""

import pickle
from dataclasses import replace
from functools import cache
from itertools import cycle

import pytest
from scipy.stats import binom, hypergeom

from benchmarks.calibration import length_models, practice, tables
from benchmarks.calibration.__main__ import main
from benchmarks.calibration.methods import METHODS
from benchmarks.calibration.study import Coverage, Method, Season, measure
from estimation import Caution, Estimate, EstimationError, Interval

pytestmark = pytest.mark.slow

SEASONS = {"lost-river": 1000, "automatic": 5, "darroch": 15, "jolly-seber": 15, "carlson": 15, "spline": 2}
SEASONS |= {"huggins": 20, "carlson-fall-back": 15, "spline-fall-back": 1}
USUAL_SEASONS = 60


@cache
def sliced(name):
    seasons = SEASONS.get(name, USUAL_SEASONS)
    return seasons, [measure(METHODS[name], each, seasons=seasons, seed=1) for each in METHODS[name].designs]


@pytest.mark.parametrize("name", METHODS)
def test_the_leading_interval_is_within_chance_of_its_target(name):
    seasons, coverages = sliced(name)
    judged = [coverage for coverage in coverages if tables.is_judged(METHODS[name], coverage)]
    answered = [seasons - len(coverage.refusals) for coverage in judged]
    held = round(sum(count * coverage.leading for count, coverage in zip(answered, judged, strict=True)))
    assert sum(answered) >= 0.98 * seasons * len(judged) > 0
    least, most = tables.MEAN_TARGET
    assert binom.ppf(0.005, sum(answered), least) <= held <= binom.ppf(0.995, sum(answered), most)

    thinnest = min(coverages, key=lambda coverage: coverage.recaptures)
    # Counts of live fish have no recaptures to be thin in.
    assert name == "auc" or thinnest.warned >= (0.75 if name == "lost-river" else 0.9)


def test_the_simulated_coverage_agrees_with_the_exact_one():
    # Runs of 15,000: the normal interval holds 79%, and a warning goes with under 7 recaptures.
    coverage = measure(METHODS["chapman"], "15,000 fish, 283 marked, 257 inspected", seasons=2000, seed=1)
    recaptures = hypergeom(15_000, 283, 257)
    assert coverage.recaptures == pytest.approx(recaptures.mean(), abs=0.15)
    assert coverage.conventional == pytest.approx(0.79, abs=0.03)
    assert coverage.warned == pytest.approx(recaptures.cdf(6), abs=0.03)


def test_misses_warnings_and_refusals_are_each_counted():
    def answer(lower, upper, *codes):
        interval, warnings = Interval(lower, upper, "given"), tuple(Caution(code, "") for code in codes)
        return lambda: Estimate(method="given", estimate=lower, se=1, interval=interval, warnings=warnings)

    def refuse():
        raise EstimationError("Too few.", code="no_recaptures")

    held, unbounded = answer(50, 100, "boundary"), answer(90, None, "few_recaptures")
    answers = cycle([held, unbounded, answer(33, 99), answer(20, 80), answer(101, 202), refuse])
    method = Method("Given", {"design": lambda rng: Season(100, [9, 6], next(answers))})
    assert measure(method, "design", seasons=6, seed=1) == Coverage(
        recaptures=6,
        leading=0.4,
        too_low=0.4,
        too_high=0.2,
        conventional=0,
        width=3,
        warned=0.2,
        refusals=("no_recaptures",),
    )


@pytest.mark.parametrize(
    ("shares", "verdict"),
    [([0.91, 0.97], "met"), ([0.89, 0.99], "MISSED"), ([0.92, 0.93], "MISSED"), ([0.97, 0.98], "MISSED")],
)
def test_the_verdict_takes_the_mean_and_the_worst_of_the_designs_with_enough_recaptures(shares, verdict):
    thin = Coverage(2, 0.5, 0.5, 0, 0.5, 9, 1, ())
    coverages = [thin, *(replace(thin, recaptures=5, leading=share) for share in shares)]
    assert tables.summary_row(Method("Given", {}), coverages).endswith(f"| {verdict} |")


def test_crews_practices_are_within_chance_of_their_targets():
    scores = [
        practice.measure(group, name, seasons=2, seed=1)
        for group, designs in practice.PRACTICES.items()
        for name in designs
    ]
    seasons, (least, most) = 2 * len(scores), tables.MEAN_TARGET
    for held in (sum(2 * score.total for score in scores), sum(2 * score.females for score in scores)):
        assert binom.ppf(0.005, seasons, least) <= held <= binom.ppf(0.995, seasons, most)
    assert sum(2 * score.false_alarm for score in scores) <= practice.MOST_FALSE_ALARMS * seasons
    assert sum(2 * score.found for score in scores) >= 0.9 * seasons


def test_every_length_model_is_compared_on_every_design(capsys):
    main(["length-models", "--seasons", "1", "--processes", "1"])
    assert capsys.readouterr().out.count("| Length strata |") == len(length_models.DESIGNS)


@pytest.mark.process
def test_the_figures_do_not_depend_on_the_number_of_processes(capsys):
    printed = []
    for processes in "12":
        main(["bailey", "--seasons", "40", "--processes", processes])
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1]
    assert all(name in printed[0] for name in METHODS["bailey"].designs)


def test_every_design_can_be_sent_to_another_process():
    assert all(pickle.loads(pickle.dumps(method.designs)) for method in METHODS.values())
