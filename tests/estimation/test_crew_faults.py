"""Practices that meet in one season, and faults of the records. Expected values are a simulated truth."""

import re

import numpy as np
import pandas as pd
import pytest

from benchmarks.calibration.crews import Crew, simulate
from tests.estimation.test_crew_practice import F, M, estimate, messages, tagged, unmarked


def season(seed=1, **crew):
    recorded = simulate(Crew(**crew), np.random.default_rng(seed))
    return pd.DataFrame(recorded.fish), recorded


@pytest.mark.parametrize("rules", [{}, {"correct_growth": True}])
def test_a_kype_is_taken_from_the_males_alone(rules):
    fish, _ = season(kype=80, favors_size=(0.8, 0.8))
    result = estimate(fish, rules=rules)
    without = estimate(season(favors_size=(0.8, 0.8))[0])
    for sex in "FM":
        corrected, true = (
            each.counted.length[each.counted.unmarked & (each.counted.sex == sex)].mean()
            for each in (result, without)
        )
        assert corrected == pytest.approx(true, abs=2)
    assert all(re.search(r"\d mm", each.name) and "." not in each.name for each in result.strata)
    if not rules:
        assert result.length_shift.by_sex == pytest.approx((0, 80), abs=2)
        assert "each sex by itself" in messages(result)["length_shift"]


def test_a_shift_that_the_sexes_share_has_one_correction():
    result = estimate(season(length_shift=-35)[0])
    assert (result.length_shift.by_sex, len(result.account.conversions)) == (None, 1)


def misread_subsample():
    """Of 1,000 fish of each sex, 400 were marked and a fifth of those sexed, a quarter of the males wrongly.

    Event 2 saw half of the females and two fifths of the males, which the tests cannot tell.
    """
    rows = [unmarked(300, **F), unmarked(240, **M)]
    for name, fish, called, true, seen in (("a", 80, F, F, 0.5), ("b", 20, F, M, 0.4), ("c", 60, M, M, 0.4)):
        for kind, number, first in (("s", fish, called), ("u", 4 * fish, {})):
            again = round(number * seen)
            rows += tagged(f"{name}{kind}r", again, first, true) + tagged(
                f"{name}{kind}", number - again, first
            )
    return rows


def test_a_misread_subsample_cannot_clear_event_2():
    result = estimate(misread_subsample())
    # Event 2's own sex ratio would give 1,111.
    assert (result.model, result.females.estimate) == ("pooled", pytest.approx(1000, rel=0.01))
    assert any("each sex is estimated by itself" in note for note in result.assumptions)


def test_the_error_of_misreading_grows_with_the_fish_that_a_subsample_stands_for():
    females = estimate(misread_subsample()).alternatives["by-sex"].groups[0]
    # Of 80 marked males that were sexed, 32 came back to show that a quarter were misread. Each is for five.
    expected = 5 * (0.25 * 0.75 * 80 * 48 / 32) ** 0.5 / 0.75
    assert females.errors["misread sex"][0] == pytest.approx(expected)


def test_females_reallocated_at_a_weir_set_no_floor_under_their_interval():
    fish, _ = season(run=2000, caught=(0.97, 0.15), misread=(0.25, 0.05), favors_males=(0, -0.8))
    females = estimate(fish).females
    assert females.lower < females.estimate - 1.5 * females.se


@pytest.mark.parametrize("unsexed", ["female carcasses", "small carcasses", "small at marking"])
def test_recaptures_show_the_sex_of_the_unsexed(unsexed):
    fish, truth = season(run=20_000, favors_males=(1.2, 1.2), unsexed=unsexed)
    result = estimate(fish)
    assert result.estimate == pytest.approx(truth.run, abs=2.5 * result.se)
    assert result.females.estimate == pytest.approx(truth.females, rel=0.08)
    assert "for the total and the females" in messages(result)["unsexed_differ"]


def test_with_batch_marks_the_unsexed_widen_the_total_by_sex():
    """Of 1,000 fish of each sex, each event took a fifth of the females and three fifths of the males."""
    rows = [{"event": 1, "count": 200, **F}, {"event": 1, "count": 600, **M}]
    rows += [unmarked(40, recaptured=1, **F), unmarked(360, recaptured=1, **M)]
    rows += [unmarked(40, **F), unmarked(240, **M), unmarked(120, condition="decayed")]
    result = estimate([{"condition": "ripe", **row} for row in rows])
    assert result.alternatives["by-sex"].upper < 2000 < result.upper
    assert result.females.lower < 1000 < result.females.upper
    assert "may bias the total" in messages(result)["unsexed_differ"]


def test_reversed_sex_codes_are_not_a_misreading():
    fish, _ = season(run=600)
    fish.loc[fish.event == 2, "sex"] = fish.sex.map({"F": "M", "M": "F"})
    result = estimate(fish)
    assert result.warnings[0].code == "sex_codes_reversed"
    assert "sex_misread" not in messages(result)


def test_a_crew_that_calls_every_fish_female_has_not_reversed_its_codes():
    rows = [*tagged("a", 10, F, F), *tagged("b", 60, F, M), unmarked(50, **F), unmarked(300, **M)]
    assert "sex_misread" in messages(estimate(rows))


@pytest.mark.parametrize(("event", "unit", "has_tags"), [(2, 10, True), (1, 25.4, True), (2, 10, False)])
def test_lengths_in_other_units_are_not_a_shift(event, unit, has_tags):
    fish, _ = season(run=600, secondary_mark=True)
    fish.loc[fish.event == event, "length"] /= unit
    result = estimate(fish if has_tags else fish.drop(columns="tag"))
    assert result.warnings[0].code == "length_units"
    assert f"Check event {event}" in result.warnings[0].message
    assert "length_shift" not in messages(result)


def test_rows_entered_twice_are_named():
    fish, _ = season(dated=True)
    second = fish[fish.event == 2]
    day = second[second.tag.notna()].date.mode()[0]
    for copied, words in ((second, "event 2 has"), (second[second.date == day], f"on {day:%Y-%m-%d} has")):
        first = estimate(pd.concat([fish, copied])).warnings[0]
        assert first.code == "rows_duplicated"
        assert f"{words} an exact copy, {len(copied):,} in all" in first.message


def test_real_repeats_are_neither_copies_nor_placeholders():
    fish, _ = season(run=500, passes=10, caught=(0.3, 0.9))
    assert fish.tag.value_counts().max() > 5
    for recorded in (fish, fish.drop(columns="length")):
        assert not {"rows_duplicated", "tag_on_many_fish"} & set(messages(estimate(recorded)))


@pytest.mark.parametrize(
    ("tag", "lengths"),
    [("NT", [600] * 6), ("9999", [600] * 6), ("1", range(400, 700, 50)), ("1", [600] * 30)],
)
def test_a_value_that_stands_for_no_tag_is_named(tag, lengths):
    rows = [*tagged("a", 20, {}, {}), *({"event": 2, "tag": tag, "length": each} for each in lengths)]
    assert f"(tag {tag})" in messages(estimate(rows))["tag_on_many_fish"]


def test_huggins_warns_of_a_selective_trait_that_is_no_covariate():
    fish, _ = season(favors_size=(0.8, 0.8))
    bare, fitted = (estimate(fish, model="huggins", covariates=each) for each in (None, ["length"]))
    assert "Name length" in messages(bare)["covariate_left_out"]
    assert "covariate_left_out" not in messages(fitted)
    assert "Huggins (no covariate) *" in str(bare)
    assert "Huggins (length) *" in str(fitted)


def test_capture_that_peaks_at_a_middle_length_is_named_and_allowed_for():
    fish, truth = season(seed=2, run=5000, size_curve="peak", favors_size=(0.8, 0.8))
    result = estimate(fish)
    assert "middle_lengths_favored" in messages(result)
    assert result.alternatives["pooled"].upper < truth.run < result.upper
    remedy = estimate(fish, model="huggins", covariates=["length", "length-squared"])
    assert "middle_lengths_favored" not in messages(remedy)
