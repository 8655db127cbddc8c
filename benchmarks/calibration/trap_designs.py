"""Smolt-trap designs. Unless one says otherwise, 50,000 fish pass in 12 strata, and a tenth are caught."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from benchmarks.calibration.study import Design, Method, Season
from estimation import simulate_trap, trap

# High water moves the fish and spoils the trap at once, so pooling is biased.
_POOR_AT_THE_PEAK = (0.2, 0.2, 0.16, 0.12, 0.08, 0.06, 0.06, 0.08, 0.12, 0.16, 0.2, 0.2)
_BEST_AT_THE_PEAK = (0.06, 0.06, 0.1, 0.14, 0.18, 0.2, 0.2, 0.18, 0.14, 0.1, 0.06, 0.06)


def _season(river: Mapping[str, Any], options: Mapping[str, Any], rng: np.random.Generator) -> Season:
    season = simulate_trap(**river, rng=rng)
    by_delay = season.recaptured.reshape(len(season.released), -1)
    recaptures = np.nansum(by_delay, axis=1)[~np.isnan(by_delay).all(axis=1)]
    counts = (season.released, season.recaptured, season.unmarked)
    return Season(season.total, recaptures, partial(trap, *counts, **options, rng=rng))


def _carlson(*, pooled: bool = True, **river: Any) -> Design:
    return partial(_season, river, {"replicates": 0} | ({} if pooled else {"min_recaptures": 0}))


def _spline(**river: Any) -> Design:
    # A third of the usual draws: the limits are a little noisier, and no wider.
    return partial(_season, river, {"model": "spline", "replicates": 4000})


CARLSON = Method(
    "Carlson",
    {
        "20 a release": _carlson(released=20),
        "25 a release, poor at the peak": _carlson(released=25, efficiency=_POOR_AT_THE_PEAK),
        "50 a release": _carlson(released=50),
        "50 a release, no pooling": _carlson(released=50, pooled=False),
        "50 a release, efficiency SD 0.6": _carlson(released=50, efficiency_sd=0.6),
        "85 a release, poor at the peak": _carlson(released=85, efficiency=_POOR_AT_THE_PEAK),
        "70 a release, 30 strata": _carlson(released=70, strata=30),
        "30 a release, 4 strata, 1,000 fish, 25% caught": _carlson(
            released=30, strata=4, run=1000, efficiency=0.25
        ),
        "200 a release, 3 releases missed": _carlson(released=200, no_release=(3, 6, 7)),
        "1,000 a release": _carlson(released=1000),
    },
)

SPLINE = Method(
    "Spline",
    {
        "20 a release": _spline(released=20),
        "50 a release": _spline(released=50),
        "85 a release, poor at the peak": _spline(released=85, efficiency=_POOR_AT_THE_PEAK),
        "85 a release, best at the peak": _spline(released=85, efficiency=_BEST_AT_THE_PEAK),
        "85 a release, falling from 20% to 4%": _spline(released=85, efficiency=np.linspace(0.2, 0.04, 12)),
        "85 a release, halved half way": _spline(released=85, efficiency=(0.16,) * 6 + (0.08,) * 6),
        "200 a release, stopped at the peak, 2 releases missed": _spline(
            released=200, stopped=(6, 7), no_release=(3, 10)
        ),
        "200 a release, 8 strata, recaptures over 2": _spline(released=200, strata=8, travel=(0.7, 0.3)),
        "1,000 a release, efficiency SD 0.6": _spline(released=1000, efficiency_sd=0.6),
    },
    seasons=200,
)
