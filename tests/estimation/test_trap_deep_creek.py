"""Deep Creek coho smolts (Eskelin 2004), with each value worked out afresh from the thesis's tables."""

import datetime
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from estimation import Release, TrapCheck, efficiency_model, smolt_adult, trap_season

DATA = Path(__file__).parents[2] / "weirlog/demo/data/deep-creek"
TRAP_MOVED = datetime.date(2001, 6, 22)


def checks(year):
    days = pd.read_csv(DATA / f"daily-catch-{year}.csv", parse_dates=["date"])
    return [TrapCheck(day.date + pd.Timedelta(hours=8), day.unmarked) for day in days.itertuples()]


def releases(year):
    trials = pd.read_csv(DATA / f"efficiency-trials-{year}.csv", parse_dates=["date"])
    return [
        Release(
            trial.date + pd.Timedelta(hours=12 if trial.release_time == "12:00" else 24),
            trial.released,
            trial.recaptured,
            f"{'Noon' if trial.release_time == '12:00' else 'Midnight'}, {trial.distance_m} m",
        )
        for trial in trials.itertuples()
    ]


def season(year, **options):
    return trap_season(checks(year), releases(year), replicates=0, rng=1, **options)


def codes(result):
    return {warning.code for warning in result.warnings}


def test_the_morning_catch_of_a_release_day_belongs_to_the_stratum_before():
    catches = [stratum.details["unmarked"] for stratum in season(2002).strata]
    assert catches == [1175, 1340, 949, 1215, 1871, 1426, 1394, 712, 290, 187, 101]


@pytest.mark.parametrize(
    ("group", "simple", "carlson", "se"),
    [
        ("Midnight, 400 m", 34_861.4, 33_826.1, 2_084.9),
        ("Midnight, 1500 m", 38_416.5, 36_888.2, 2_861.1),
        ("Noon, 400 m", 59_514.2, 55_301.4, 5_672.5),
        ("Noon, 1500 m", 66_704.9, 58_654.4, 8_950.2),
    ],
)
def test_each_treatment_group_of_2002(group, simple, carlson, se):
    by_carlson = season(2002, min_recaptures=0).groups[group]
    assert (by_carlson.estimate, by_carlson.se) == pytest.approx((carlson, se), abs=0.05)
    by_simple = season(2002, min_recaptures=0, model="simple").groups[group]
    assert by_simple.estimate == pytest.approx(simple, abs=0.05)


def test_all_four_groups_of_2002():
    result = season(2002)
    assert (result.estimate, result.se) == pytest.approx((40_371.2, 1_529.4), abs=0.05)
    assert season(2002, model="simple").estimate == pytest.approx(40_782.1, abs=0.05)
    assert "groups_differ" in codes(result)


def test_appendix_c_follows_once_the_fish_of_24_june_are_dropped():
    without = [replace(c, unmarked=0) if (c.time.month, c.time.day) == (6, 24) else c for c in checks(2002)]
    noon = trap_season(without, releases(2002), model="simple", min_recaptures=0).groups["Noon, 400 m"]
    assert noon.estimate == pytest.approx(59_132.4, abs=0.05)
    assert noon.se**2 == pytest.approx(31_683_688, abs=1)


def test_the_midnight_groups_of_2001_with_a_break_and_the_first_two_releases_pooled():
    groups = season(2001, model="simple", min_recaptures=2, break_after=[TRAP_MOVED]).groups
    assert groups["Midnight, 400 m"].members[0] == ("1", "2")
    assert groups["Midnight, 400 m"].estimate == pytest.approx(30_915, abs=0.5)
    assert groups["Midnight, 1500 m"].estimate == pytest.approx(41_594, abs=0.5)


def test_the_noon_group_of_2001_with_no_recapture_has_no_simple_estimate():
    noon = season(2001, model="simple", min_recaptures=0, break_after=[TRAP_MOVED]).groups["Noon, 1500 m"]
    assert (noon.estimate, noon.upper) == (None, None)
    assert "no_recaptures" in codes(noon)


def test_efficiency_changed_over_2002_in_every_group_but_one():
    groups = season(2002).groups
    assert [name for name, group in groups.items() if group.tests[0].p > 0.05] == ["Midnight, 400 m"]


@pytest.mark.parametrize(
    ("marked", "adults", "counts", "estimate", "se"),
    [(7412, 2003, (1485, 190), 57_672.9, 3_835.2), (2538, 2002, (6164, 377), 41_408.9, 1_901.3)],
)
def test_smolt_adult(marked, adults, counts, estimate, se):
    sampled = pd.read_csv(DATA / f"adults-{adults}.csv")
    assert (sampled.marked.sum() + sampled.unmarked.sum(), sampled.marked.sum()) == counts
    result = smolt_adult(marked, *counts)
    assert (result.estimate, result.se) == pytest.approx((estimate, se), abs=0.05)


def test_the_daily_clips_of_2002_fall_two_short_of_the_published_marks():
    assert pd.read_csv(DATA / "daily-catch-2002.csv").adipose_clipped.sum() == 7410


def test_the_interaction_is_significant_only_if_overdispersion_is_ignored():
    trials = pd.read_csv(DATA / "efficiency-trials-2002.csv")
    covariates = {
        "time": trials.release_time,
        "turbidity": trials.turbidity_class,
        "distance": trials.distance_m,
    }
    fit = efficiency_model(
        trials.released, trials.recaptured, covariates, interactions=[("time", "turbidity")]
    )
    terms = {term.name: term for term in fit.terms}
    interaction = terms["time × turbidity"]
    assert (interaction.wald, terms["distance"].wald) == pytest.approx((6.58, 0.17), abs=0.005)
    assert fit.dispersion == pytest.approx(4.46, abs=0.005)
    assert interaction.binomial_p < 0.05 < interaction.p
    assert codes(fit) == {"overdispersed"}
