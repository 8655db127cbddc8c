"""Two-event estimates when crews work as crews do. Expected values are by hand, or a simulated truth."""

import json

import numpy as np
import pytest
from scipy.stats import ttest_rel

from benchmarks.calibration.crews import Crew, simulate
from estimation import CountingRules, EstimationError, huggins, petersen, tag_loss, two_event
from tests.estimation.published_two_event import batches


def estimate(rows, *, rules=None, **options):
    return two_event(rows, rules=CountingRules(**rules or {}), **{"replicates": 0, "rng": 1, **options})


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def tagged(name, number, first, second=None):
    """So many tagged fish as event 1 recorded them, and as event 2 did if it saw them."""
    tags = [{"tag": f"{name}{index}"} for index in range(number)]
    return [{"event": 1, **tag, **first} for tag in tags] + [
        {"event": 2, **tag, **second} for tag in tags if second is not None
    ]


def unmarked(count, **alike):
    return {"event": 2, "count": count, **alike}


F, M = {"sex": "F"}, {"sex": "M"}


def weir_that_favored_males(*, recaptures_sexed, unmarked_sexed):
    """Of 1,000 fish of each sex it marked 200 females and 600 males. Event 2 saw half of every kind."""
    rows = [unmarked(round(600 * (1 - unmarked_sexed)))]
    for sex, marks in ((F, 200), (M, 600)):
        sexed = round(marks / 2 * recaptures_sexed)
        rows += tagged(f"{sex['sex']}a", marks // 2, sex) + tagged(f"{sex['sex']}b", sexed, sex, sex)
        rows += tagged(f"{sex['sex']}c", marks // 2 - sexed, sex, {})
        rows.append(unmarked(round((1000 - marks) / 2 * unmarked_sexed), **sex))
    return rows


@pytest.mark.parametrize(("recaptures", "others"), [(0.1, 0.1), (1, 0.1), (0, 0.1), (0, 1), (1, 1)])
def test_the_sex_ratio_is_true_whichever_fish_event_2_sexed(recaptures, others):
    result = estimate(weir_that_favored_males(recaptures_sexed=recaptures, unmarked_sexed=others))
    assert result.females.estimate == pytest.approx(1000, rel=0.005)
    assert result.females.estimate == result.composition.by_sex[0].fish
    assert "unsexed_differ" not in messages(result)


def test_a_subsample_is_tested_and_described_by_its_own_fish():
    result = estimate(weir_that_favored_males(recaptures_sexed=0.1, unmarked_sexed=0.1))
    test = next(test for test in result.tests if test.name.startswith("Sex, C vs R"))
    assert test.table.counts == ((40, 10), (20, 30))
    assert [group.n for group in result.composition.by_sex] == [50, 50]


def test_strata_by_sex_allow_for_the_subsample_that_sized_them():
    rows = weir_that_favored_males(recaptures_sexed=0.1, unmarked_sexed=0.1)
    females = estimate(rows).alternatives["by-sex"].strata[0]
    # 600 unmarked fish are shared by 60, two thirds of them female, and each stands for two in the run.
    sharing = 2 * 600 * (0.9 * 2 / 9 / 60) ** 0.5
    assert females.se == pytest.approx(np.hypot(petersen(200, 500, 100).se, sharing), rel=0.01)


def misread_at_the_weir(males_seen):
    """Of 1,000 fish of each sex, 400 are marked, and a quarter of the males among them are called female."""
    rows = [
        *tagged("a", 200, F),
        *tagged("b", 200, F, F),
        unmarked(300, **F),
        unmarked(round(600 * males_seen), **M),
    ]
    for call, marks in ((F, 100), (M, 300)):
        seen = round(marks * males_seen)
        rows += tagged(f"{call['sex']}c", seen, call, M) + tagged(f"{call['sex']}d", marks - seen, call)
    return rows


@pytest.mark.parametrize("males_seen", [0.5, 0.2])
def test_misread_sex_is_mended_whether_or_not_event_2_was_even(males_seen):
    result = estimate(misread_at_the_weir(males_seen))
    assert result.females.estimate == pytest.approx(1000, rel=0.005)
    assert result.alternatives["by-sex"].strata[0].details["marked"] == 400
    assert (result.sex_readings.female_then_male, result.sex_readings.male_then_female) == (
        100 * males_seen,
        0,
    )


def test_both_readings_are_reported_and_the_biologist_may_choose():
    later, earlier = (estimate(misread_at_the_weir(0.5), sex_from_event=event) for event in (2, 1))
    assert (
        later.sex_readings.females == earlier.sex_readings.females == pytest.approx((1250, 1000), rel=0.005)
    )
    assert earlier.females.estimate == pytest.approx(1250, rel=0.005)
    assert "12.5% of the 400 fish" in messages(later)["sex_misread"]
    assert "gives 999 females where event 1's would give 1,249" in messages(later)["sex_misread"]
    assert (
        "still rests on event 1's"
        in messages(estimate(misread_at_the_weir(0.5), composition_events=[1]))["sex_misread"]
    )
    with pytest.raises(EstimationError, match="1 or 2"):
        estimate(misread_at_the_weir(0.5), sex_from_event=3)


def test_a_slip_in_sex_is_reported_without_a_warning():
    result = estimate(
        [*tagged("a", 99, F, F), *tagged("b", 100, M, M), *tagged("c", 1, F, M), unmarked(200, **F)]
    )
    assert "sex_misread" not in messages(result)
    assert "1 of the 200 fish" in result.assumptions[-1]


def remeasured(shift):
    rng = np.random.default_rng(1)
    first = rng.normal(600, 40, 40).round()
    second = first + shift + rng.normal(0, 4, 40).round()
    rows = [row for i in range(40) for row in tagged(f"{i}-", 1, {"length": first[i]}, {"length": second[i]})]
    return [*rows, unmarked(50, length=570, location="unmarked")], first, second


def test_lengths_that_shift_are_corrected_unless_kept():
    rows, first, second = remeasured(-30)
    result, kept = estimate(rows), estimate(rows, rules={"keep_lengths": True})
    assert result.length_shift.p == pytest.approx(ttest_rel(first, second).pvalue)
    assert result.counted.length[-1] == pytest.approx(np.polyval(np.polyfit(second, first, 1), 570))
    assert (kept.counted.length[-1], "left as measured" in messages(kept)["length_shift"]) == (570, True)
    steady = estimate(remeasured(0)[0])
    assert (steady.counted.length[-1], "length_shift" in messages(steady)) == (570, False)


def test_a_mistyped_length_neither_hides_a_shift_nor_tilts_its_line():
    result = estimate([*tagged("slip", 1, {"length": 610}, {"length": 5800}), *remeasured(-30)[0]])
    assert (result.length_shift.pairs, result.counted.length[-1]) == (40, pytest.approx(600, abs=2))


def seined_twice(**unmarked_fish):
    again = [row for row in tagged("b", 10, {}, {}) if row["event"] == 2]
    return [*tagged("a", 60, {}), *tagged("b", 40, {}, {}), *again, unmarked(75, **unmarked_fish)]


BAILEY, CHAPMAN = 100 * 126 / 51, 101 * 116 / 41 - 1


@pytest.mark.parametrize(
    ("rows", "answer", "expected", "warned"),
    [
        (seined_twice(), None, BAILEY, True),
        (seined_twice(fate="carcass"), None, BAILEY, True),
        (seined_twice(new_mark="DORSAL"), None, CHAPMAN, False),
        (seined_twice(fate="broodstock"), None, CHAPMAN, False),
        ([*seined_twice(), unmarked(15, repeat=True)], None, CHAPMAN, False),
        ([*seined_twice(), unmarked(1, repeat=True)], None, 100 * 127 / 51, True),
        (seined_twice(), True, CHAPMAN, False),
        (seined_twice(new_mark="DORSAL"), False, BAILEY, False),
        (batches(100, 125, 50), False, BAILEY, False),
    ],
)
def test_bailey_is_used_where_an_unmarked_repeat_could_not_be_known(rows, answer, expected, warned):
    result = estimate(rows, rules={"unmarked_get_mark": answer})
    assert (result.estimate, "unmarked_repeats" in messages(result)) == (pytest.approx(expected), warned)
    assert result.replacement == (expected != CHAPMAN)


def test_a_sample_with_repeats_may_outnumber_the_run():
    season = simulate(Crew(run=200, passes=6, caught=(0.5, 0.95)), np.random.default_rng(1))
    result = estimate(season.fish)
    assert result.account.inspected > season.run
    assert result.females.lower < season.females < result.females.upper


def double_tagged(**mark):
    """Each tag stays with a chance of 0.8, and event 2 sees a quarter of 2,000 fish."""
    rows = [*tagged("a", 160, mark), *tagged("b", 40, mark, mark), unmarked(337)]
    for index in range(400):
        tags = {"tag": f"c{index}", "second_tag": f"d{index}"}
        rows.append({"event": 1, **tags, **mark})
        one = [
            {"tag": tags["tag"]},
            {"tag": tags["second_tag"]},
            {"tag": "TL", "second_tag": tags["second_tag"]},
        ]
        if index < 96:
            rows.append({"event": 2, **mark, **(tags if index < 64 else one[index % 3])})
    return [*rows, unmarked(14, **mark), unmarked(13)]


def test_double_tags_correct_the_estimate_as_the_summary_method_does():
    result, expected = estimate(double_tagged()), tag_loss(200, 400, 500, 40, 64, 32)
    assert (result.estimate, result.se) == (expected.estimate, expected.se)
    assert (result.estimate, result.tag_loss.rate) == pytest.approx((2000, 0.2))
    assert "from about 2,206 to 2,000" in messages(result)["tag_loss"]


def test_every_model_is_corrected_for_lost_tags():
    season = simulate(
        Crew(tag_loss=0.3, double_tagged=0.5, dated=True, caught=(0.5, 0.5)), np.random.default_rng(1)
    )
    models = estimate(season.fish).alternatives
    fitted = [model.estimate for model in models.values() if not model.unavailable]
    assert {"huggins", "darroch-by-time"} <= {name for name, model in models.items() if model.estimate}
    assert fitted == pytest.approx([season.run] * len(fitted), rel=0.1)


def test_secondary_marks_need_no_correction_even_beside_double_tags():
    result = estimate(double_tagged(mark="LLOP"))
    assert (result.estimate, "tag_loss" in messages(result)) == (pytest.approx(601 * 501 / 151 - 1), False)
    marks = {"mark": "LLOP"}
    result = estimate(
        [*tagged("a", 60, marks), *tagged("b", 36, marks, marks), unmarked(4, **marks), unmarked(50)]
    )
    assert "Tag loss was 10.0% (SE 4.7%) among 40 recaptures" in result.assumptions[0]


def test_second_tags_that_event_2_never_entered_are_not_taken_as_lost():
    rows = [row if row["event"] == 1 else {**row, "second_tag": None} for row in double_tagged()]
    result = estimate(rows)
    assert (result.estimate, "tag_loss_unknown" in messages(result)) == (
        pytest.approx(601 * 501 / 137 - 1),
        True,
    )


def test_unchecked_tag_loss_is_an_assumption_and_no_warning():
    result = estimate([*tagged("a", 80, {}), *tagged("b", 20, {}, {}), unmarked(80)])
    assert "if 5% were, the estimate would be about 461" in result.assumptions[0]
    assert not any("tag" in code for code in messages(result))


@pytest.mark.parametrize(
    ("unsexed", "words"), [("bright", "in condition"), ("decayed", "in condition"), ("small", "are smaller")]
)
def test_unsexed_fish_that_differ_are_named_and_allowed_for(unsexed, words):
    season = simulate(Crew(unsexed=unsexed), np.random.default_rng(1))
    result = estimate(season.fish)
    assert words in messages(result)["unsexed_differ"]
    assert result.females.lower < season.females < result.females.upper


def test_the_other_events_reading_shows_unsexed_fish_to_differ():
    rows = [*tagged("a", 100, F, F), *tagged("b", 60, M, M), *tagged("c", 40, {}, M)]
    rows += [
        *tagged("d", 100, F),
        *tagged("e", 60, M),
        *tagged("f", 40, {}),
        unmarked(100, **F),
        unmarked(100, **M),
    ]
    result = estimate(rows)
    assert "taken from event 2 alone" in messages(result)["unsexed_differ"]
    assert result.composition.by_sex[0].proportion == pytest.approx(0.5)


def test_huggins_stands_among_the_alternatives_and_can_be_chosen():
    fish = simulate(Crew(favors_size=(0.8, 0.8)), np.random.default_rng(1)).fish
    first, tag = fish["event"] == 1, fish["tag"]
    distinct = first | np.isnan(tag)
    histories = np.column_stack([first, ~first | np.isin(tag, tag[~first])])[distinct]
    traits = {name: fish[name][distinct] for name in ("sex", "length")}
    result, chosen = estimate(fish), estimate(fish, model="huggins", covariates=["length", "sex"])
    assert "length" in result.recommended
    assert result.alternatives["huggins"].estimate == pytest.approx(
        huggins(histories, length=traits["length"]).estimate
    )
    assert (chosen.model, chosen.se) == ("huggins", pytest.approx(huggins(histories, **traits).se))
    assert chosen.composition.estimate == pytest.approx(chosen.estimate)


def test_huggins_says_why_it_cannot_be_fitted():
    assert estimate(batches(100, 100, 20), model="huggins").estimate == pytest.approx(500)
    with pytest.raises(EstimationError, match="Drop the covariate"):
        estimate(batches(100, 100, 20), model="huggins", covariates=["length"])
    with pytest.raises(EstimationError, match="each fish once"):
        estimate(seined_twice(), model="huggins")
    with pytest.raises(EstimationError, match="no covariate 'girth'"):
        estimate(batches(100, 100, 20), covariates=["girth"])


@pytest.mark.parametrize("seed", range(40))
def test_any_mixture_of_practices_in_a_tiny_season_gives_a_sound_result_or_a_clear_error(seed):
    rng = np.random.default_rng(seed)

    def any_of(**choices):
        return {name: values[rng.integers(len(values))] for name, values in choices.items()}

    crew = any_of(
        run=[12, 40, 200],
        caught=[(0.3, 0.3), (0.99, 0.5), (0.5, 0.99)],
        sampled=[(1, 1), (1, 0.2), (0.2, 1), (1, 0)],
        recaptures_sampled=[None, 0, 1],
        misread=[(0, 0), (0.4, 0.1), (1, 0), (1, 1)],
        length_shift=[0, -40],
        passes=[1, 4],
        tag_loss=[0, 0.2, 0.8],
        double_tagged=[0, 0.3, 1],
        unsexed=["", "small", "decayed"],
        favors_males=[(0, 0), (2, 2)],
        **dict.fromkeys(("dated", "aged", "secondary_mark"), (False, True)),
    )
    options = any_of(
        model=[None, None, "huggins", "by-sex", "darroch"],
        sex_from_event=[1, 2],
        protocol=["two-test", "three-test"],
    )
    fish, rules = simulate(Crew(**crew), rng).fish, any_of(unmarked_get_mark=[None, None, True, False])
    try:
        result = estimate(fish, rules=rules, replicates=20, **options)
    except EstimationError as error:
        assert error.code in ("no_fish", "model_unavailable", "more_recaptures_than_marked")
        return
    assert json.dumps(result.to_dict(), allow_nan=False) and str(result)
    for fit in filter(None, (result, result.females)):
        assert 0 < fit.lower <= fit.estimate * (1 + 1e-9) and fit.estimate <= (fit.upper or np.inf) * (
            1 + 1e-9
        )
