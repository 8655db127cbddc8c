"""Designs for what else the field adds: batch marks, fish that fall back, and counts that are in error."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from benchmarks.calibration.study import Design, Method, Season
from estimation import Estimate, EstimationError, area_under_curve, schnabel_from_counts, simulate_trap, trap


def _batch_marked(
    run: int, catchability: Sequence[float], marking: Sequence[float], rng: np.random.Generator
) -> Season:
    """`marking` is the share of each occasion's new fish that get a mark. The rest go back without one."""
    at_large, rows = 0, []
    for chance, share in zip(catchability, marking, strict=True):
        again, new = rng.binomial([at_large, run - at_large], chance)
        marked = rng.binomial(new, share)
        rows.append((again + new, again, again + marked))
        at_large += marked
    caught, recaptured, released = np.transpose(rows).tolist()
    return Season(run, [sum(recaptured)], partial(schnabel_from_counts, caught, recaptured, released))


def _fell_back(
    river: Mapping[str, Any], tracked: int, options: Mapping[str, Any], rng: np.random.Generator
) -> Season:
    season = simulate_trap(**river, rng=rng)
    available = int(rng.binomial(tracked, river["available"])), tracked
    counts = (season.released, season.recaptured, season.unmarked)
    recaptures = np.nansum(season.recaptured.reshape(len(season.released), -1), axis=1)
    return Season(season.total, recaptures, partial(trap, *counts, available=available, **options, rng=rng))


def _carlson(tracked: int, **river: Any) -> Design:
    return partial(_fell_back, river, tracked, {"replicates": 0})


def _spline(tracked: int, **river: Any) -> Design:
    return partial(_fell_back, river, tracked, {"model": "spline", "replicates": 4000})


def _with_an_interval(estimate: Callable[[], Estimate]) -> Estimate:
    """A lone repeat can agree to the fish by chance, and the result then says that it has no interval."""
    if not (result := estimate()).interval:
        raise EstimationError("No error is known.", code="no_interval")
    return result


def _surveyed(
    run: int,
    cv: float,
    rng: np.random.Generator,
    *,
    every: int = 7,
    reaches: int = 1,
    repeated: Sequence[int] = (),
    life_cv: float = 0,
) -> Season:
    """Fish come over about two months and stay 12 days on average, and observers see 70% of them.

    The CV is found from the surveys numbered in `repeated`, or else is given.
    """
    arrival = rng.normal(35 + rng.uniform(0, every), 10, run)
    death, reach = arrival + rng.gamma(9, 12 / 9, run), rng.integers(reaches, size=run)
    days = np.arange(0, 92, every)
    passes = [(day, each) for day in (*days, *days[list(repeated)]) for each in range(reaches)]
    present = np.array([((arrival <= day) & (day < death) & (reach == r)).sum() for day, r in passes])
    counts = np.round(0.7 * present * rng.gamma(cv**-2, cv**2, len(passes)))
    life = 12 * rng.lognormal(0, life_cv)
    estimate = partial(
        area_under_curve,
        [np.datetime64("2026-09-01") + day for day, _ in passes],
        counts,
        reaches=[f"Reach {each}" for _, each in passes],
        stream_life=life,
        stream_life_se=life * life_cv,
        efficiency=0.7,
        count_cv=None if repeated else cv,
    )
    return Season(run, [0], partial(_with_an_interval, estimate))


SCHNABEL_FROM_COUNTS = Method(
    "Schnabel from counts",
    {
        "1,000 fish, 4 occasions, 2% caught": partial(_batch_marked, 1000, [0.02] * 4, [1] * 4),
        "430 fish, 14 occasions, as at Gordy Lake": partial(_batch_marked, 430, [0.027] * 14, [1] * 14),
        "90 fish, 20 occasions, 9% caught": partial(_batch_marked, 90, [0.09] * 20, [1] * 20),
        "2,000 fish, catches of 1% to 10%": partial(
            _batch_marked, 2000, [0.1, 0.01, 0.03, 0.01, 0.06], [1] * 5
        ),
        "1,500 fish, half of the new fish marked": partial(_batch_marked, 1500, [0.08] * 6, [0.5] * 6),
        "400 fish, marked on 2 occasions of 8": partial(_batch_marked, 400, [0.25] * 8, [1, 1] + [0] * 6),
    },
)

CARLSON_WITH_FALL_BACK = Method(
    "Carlson with fall-back",
    {
        "40 a release; 60% of 66 pass": _carlson(66, available=0.6, released=40),
        "200 a release; 60% of 66 pass": _carlson(66, available=0.6),
        "200 a release; 70% of 15 pass": _carlson(15, available=0.7),
        "1,000 a release; 95% of 40 pass": _carlson(40, available=0.95, released=1000),
        "100 a release, half caught; 60% of 100 pass": _carlson(
            100, available=0.6, released=100, efficiency=0.5
        ),
    },
)

SPLINE_WITH_FALL_BACK = Method(
    "Spline with fall-back",
    {
        "40 a release; 60% of 66 pass": _spline(66, available=0.6, released=40),
        "200 a release, recaptures over 2; 60% of 66 pass": _spline(
            66, available=0.6, strata=8, travel=(0.7, 0.3)
        ),
        "200 a release; 70% of 15 pass": _spline(15, available=0.7),
        "1,000 a release; 95% of 40 pass": _spline(40, available=0.95, released=1000),
        "100 a release, half caught; 60% of 100 pass": _spline(
            100, available=0.6, released=100, efficiency=0.5
        ),
    },
    seasons=200,
)

AREA_UNDER_CURVE = Method(
    "Area under the curve",
    {
        "2,000 fish; a CV of 20% given": partial(_surveyed, 2000, 0.2),
        "200 fish; a CV of 30% given": partial(_surveyed, 200, 0.3),
        "A CV of 25% given, every 10 days": partial(_surveyed, 2000, 0.25, every=10),
        "A CV of 20%; every survey repeated": partial(_surveyed, 2000, 0.2, repeated=range(14)),
        "A CV of 20%; 3 surveys repeated": partial(_surveyed, 2000, 0.2, repeated=(4, 6, 8)),
        "A CV of 20%; 1 survey repeated": partial(_surveyed, 2000, 0.2, repeated=(6,)),
        "A CV of 35%; 4 reaches, 2 surveys repeated": partial(
            _surveyed, 2000, 0.35, reaches=4, repeated=(5, 7)
        ),
        "A CV of 25%; 3 surveys repeated; stream life known to 10%": partial(
            _surveyed, 2000, 0.25, repeated=(4, 6, 8), life_cv=0.1
        ),
    },
    judged_from=0,
)
