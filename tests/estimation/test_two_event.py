import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import ks_2samp, ttest_ind

from estimation import CountingRules, EstimationError, darroch, simulate_two_event, two_event
from estimation.experiment.selectivity import three_test_case
from tests.estimation.published_two_event import LOST_RIVER_RADIO, batches, coquille, lost_river
from tests.shared_files import shared_file


def codes(result):
    return {warning.code for warning in result.warnings}


def named(result):
    return {test.name: test for test in result.tests}


def test_the_lost_river_reaches_by_sex_through_its_own_diagnostics():
    result = two_event(lost_river(), protocol="two-test", radio=LOST_RIVER_RADIO, rng=1)
    assert (result.model, result.selectivity[1].case) == ("by-sex", "IV")
    assert [result.estimate, *(s.estimate for s in result.strata)] == pytest.approx(
        [23_685.2, 14_675.5, 9_009.7], abs=0.05
    )
    published = {
        "Equal probability of capture in event 2, by time": 5.96,
        "Sex, M vs R": 4.32,
        "Sex, M vs C": 9.11,
        "Equal probability of capture in event 2, by time (females)": 1.12,
        "Equal probability of capture in event 2, by time (males)": 5.32,
        "Equal probability of capture in event 1, by time (females)": 2.14,
        "Equal probability of capture in event 1, by time (males)": 2.01,
    }
    assert {name: round(named(result)[name].statistic, 2) for name in published} == published
    assert {"lopsided_marks", "missing_length", "few_recaptures"} <= codes(result)
    assert "Model     by-sex" in str(result)


def test_the_three_test_protocol_pools_the_lost_river():
    result = two_event(lost_river(), rng=1)
    assert (result.model, result.selectivity[1].case) == ("pooled", "II")
    assert named(result)["Sex, C vs R"].p == pytest.approx(0.149, abs=5e-4)
    assert result.composition_sources[0].events == (1,)
    assert result.composition.by_sex[0].proportion == pytest.approx(370 / 798)


@pytest.mark.parametrize(
    ("year", "published"),
    [(2001, [12_511.6, 12_331.1, 11_329.6, 11_320.5]), (2002, [13_674.9, 13_520.8, 12_185.2, 12_360.6])],
)
def test_the_coquille_alternatives(year, published):
    result = two_event(coquille(year), rules=CountingRules(min_length=600), length_breaks=[800, 1000], rng=1)
    estimates = [model.estimate for model in result.alternatives.values()]
    assert estimates[:4] == pytest.approx(published, abs=0.05)
    assert estimates[4:] == [None, None]


def test_paxson_lake_matches_the_agency():
    events = [
        pd.read_csv(shared_file(f"agency-files/paxson-event-{n}.csv"), skiprows=1, dtype=str) for n in "12"
    ]
    names = {"Event": "event", "Tag Number": "tag", "Fork Length (mm)": "length", "Recap": "recaptured"}
    fish = pd.concat(events).rename(columns=names).query("event in ['1', '2']")[list(names.values())]
    assert two_event(fish, replicates=0).model == "by-length"
    rules = CountingRules(min_length=345, keep_duplicate_tags=True, correct_growth=True)
    result = two_event(fish, rules=rules, length_breaks=[400], replicates=0)
    assert result.estimate == pytest.approx(116_416.88, abs=0.005)
    (growth,) = result.account.conversions
    assert (growth.intercept, growth.slope) == pytest.approx((5.52507, 0.972783), abs=1e-5)


@pytest.mark.parametrize(
    ("p", "sizes", "expected"),
    [
        ([0.5, 0.5, 0.5], [500, 500, 50], ("I", None)),
        ([0.01, 0.5, 0.01], [500, 500, 50], ("II", None)),
        ([0.5, 0.01, 0.5], [500, 500, 50], ("III", None)),
        ([0.01, 0.01, 0.5], [500, 500, 50], ("IV", None)),
        ([0.15, 0.15, 0.01], [500, 500, 50], ("I", "A")),
        ([0.15, 0.5, 0.01], [500, 500, 20], ("II", "B")),
        ([0.15, 0.15, 0.01], [90, 500, 40], ("II", "B")),
        ([0.5, 0.15, 0.01], [500, 500, 20], ("III", "C")),
        ([0.15, 0.15, 0.01], [500, 500, 20], ("IV", "D")),
    ],
)
def test_the_three_test_cases_and_rules(p, sizes, expected):
    assert three_test_case(p, sizes, 0.1) == expected


def test_length_tests_agree_with_scipy():
    fish = simulate_two_event(5000, size_selectivity=0.2, rng=1).fish
    lengths = [fish.length[rows] for rows in (fish.event == 1, (fish.event == 2) & (fish.mark != ""))]
    test, expected = named(two_event(fish, replicates=0))["Length, M vs R"], ks_2samp(*lengths)
    assert test.statistic == pytest.approx(expected.statistic)
    # With ties the p is asymptotic, as in R; scipy assumes that there are none.
    assert test.p == pytest.approx(expected.pvalue, abs=0.04)


def test_sex_read_on_a_subsample_is_compared_by_a_t_test():
    fish = [*batches(200, 30, 10, sex="F"), *batches(100, 40, 10, sex="M"), {"event": 2, "count": 400}]
    expected = ttest_ind([1] * 200 + [0] * 100, [1] * 30 + [0] * 40)
    test = named(two_event(fish, replicates=0))["Sex, M vs C (t test)"]
    assert (test.statistic, test.p) == pytest.approx((expected.statistic, expected.pvalue))


def test_fish_of_unknown_sex_stay_in_a_stratified_estimate():
    fish = [*batches(300, 300, 10, sex="F"), *batches(600, 600, 200, sex="M"), *batches(30, 52, 0)]
    result = two_event(fish, replicates=0)
    assert (result.model, "shared_among_strata" in codes(result)) == ("by-sex", True)
    counts = [(s.details["marked"], s.details["inspected"]) for s in result.strata]
    assert counts == [(310, 322), (620, 630)]


def test_length_breaks_fall_where_capture_changes_and_keep_seven_recaptures():
    fish = [
        row
        for mm in range(500, 700, 10)
        for row in batches(*([50, 50, 2], [80, 80, 32])[mm >= 620], length=mm)
    ]
    assert [s.name for s in two_event(fish, replicates=0).strata] == ["Under 620 mm", "620 mm and over"]
    thin = two_event([*batches(400, 400, 2, length=500), *batches(40, 40, 20, length=700)], replicates=0)
    assert (thin.model, "cannot_stratify" in codes(thin)) == ("pooled", True)


def stratified_season(recaptures, never_recovered, unmarked):
    days = ["2025-10-01", "2025-10-08"]
    rows = [{"event": 2, "date": day, "count": count} for day, count in zip(days, unmarked, strict=True)]
    for mark, row, unseen in zip("AB", recaptures, never_recovered, strict=True):
        rows.append({"event": 1, "mark": mark, "count": sum(row) + unseen})
        rows += [
            {"event": 2, "mark": mark, "date": day, "count": n} for day, n in zip(days, row, strict=True)
        ]
    return rows


def test_darroch_is_recommended_when_all_three_consistency_tests_reject():
    table = [[90, 10], [5, 30]], [200, 400], [300, 700]
    result = two_event(stratified_season(*table), rng=1)
    assert (result.model, result.chosen, result.consistency[0].verdict) == (
        "darroch",
        "darroch-by-time",
        "fails",
    )
    assert result.estimate == pytest.approx(darroch(*table).estimate)


def test_a_weir_that_was_fish_tight_for_a_time_gets_darroch_on_its_boundary():
    result = two_event(stratified_season([[90, 40], [5, 60]], [200, 800], [0, 60]), rng=1)
    assert (result.model, "boundary" in codes(result)) == ("darroch", True)
    # The first stratum was all marked; 60 unmarked fish stand for the second's 65 recaptures.
    assert result.estimate == pytest.approx(330 + 865 * (1 + 60 / 65), rel=0.01)


def test_a_singular_table_keeps_the_pooled_estimate_and_says_why():
    fish = stratified_season([[60, 20], [15, 5]], [100, 400], [100, 700])
    result = two_event(fish, rng=1)
    assert (result.model, "darroch_not_fitted" in codes(result)) == ("pooled", True)
    with pytest.raises(EstimationError, match="too alike"):
        two_event(fish, model="darroch")


def test_the_biologist_can_override_the_model_or_keep_a_close_pooled_estimate():
    options = {"protocol": "two-test", "replicates": 0}
    overridden = two_event(lost_river(), model="pooled", **options)
    assert (overridden.model, overridden.recommended) == ("pooled", "by-sex")
    assert overridden.estimate == pytest.approx(799 * 668 / 19 - 1)
    assert two_event(lost_river(), keep_pooled_within=0.09, **options).recommended == "by-sex"
    assert two_event(lost_river(), keep_pooled_within=0.10, **options).recommended == "pooled"


def test_composition_from_a_selective_event_carries_a_warning():
    """Recaptures have event 1's sex ratio and not event 2's, so event 2 was even and event 1 was not."""
    lines = [
        (1, 0, "F", 100),
        (1, 0, "M", 300),
        (2, 1, "F", 20),
        (2, 1, "M", 60),
        (2, 0, "F", 380),
        (2, 0, "M", 340),
    ]
    fish = pd.DataFrame(lines, columns=["event", "recaptured", "sex", "count"])
    warned = {
        event: "composition_selective" in codes(two_event(fish, composition_events=[event], replicates=100))
        for event in (1, 2)
    }
    assert warned == {1: True, 2: False}


def test_removals_come_off_the_estimate_to_give_spawners():
    assert two_event(batches(100, 100, 20), removed=60).spawners == pytest.approx(424.762, abs=0.001)


def test_no_recaptures_gives_a_result_with_a_warning():
    result = two_event(batches(100, 50, 0, sex="F", length=600))
    assert (result.model, result.upper, codes(result)) == ("pooled", None, {"no_recaptures"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("violation", "pooled_is_biased"),
    [
        ({}, False),
        ({"tag_loss": 0.2}, False),
        ({"size_selectivity": 0.5}, True),
        ({"sex_selectivity": 2.5}, True),
        ({"poor_mixing": 3}, True),
    ],
)
def test_the_recommended_model_finds_a_simulated_run(violation, pooled_is_biased):
    rates = {"marking_rate": 0.2, "inspection_rate": 0.2}
    seasons = [simulate_two_event(rng=seed, **rates, **violation) for seed in range(12)]
    results = [two_event(season.fish, replicates=0, rng=1) for season in seasons]
    assert np.mean([result.estimate for result in results]) == pytest.approx(10_000, rel=0.05)
    assert (np.mean([r.alternatives["pooled"].estimate for r in results]) < 9_000) == pooled_is_biased
    assert np.mean([r.composition.by_sex[0].proportion for r in results]) == pytest.approx(0.5, abs=0.03)
    assert np.mean([r.composition.by_age[0].proportion for r in results]) == pytest.approx(0.7, abs=0.03)


def maybe(*values):
    return st.sampled_from([None, *values])


any_fish = st.fixed_dictionaries(
    {
        "event": st.sampled_from([1, 2]),
        "count": maybe(0, 1, 1, 9, 400),
        "date": maybe("2025-09-01", "2025-09-03", "2025-09-20"),
        "location": maybe("Weir", "Lake"),
        "tag": maybe("1", "2", "TL"),
        "mark": maybe(None, "A", "B"),
        "recaptured": maybe(None, True, False),
        "sex": maybe("F", "M"),
        "length": maybe(400, 600, 800),
        "length_min": maybe(None, 500),
        "length_type": maybe("FL", "MEF"),
        "age": maybe("1.1", "2.1"),
        "fate": maybe(None, "carcass"),
    }
)


@settings(max_examples=100)
@given(
    st.lists(any_fish, max_size=25),
    st.sampled_from(["two-test", "three-test"]),
    maybe([500, 700]),
    st.booleans(),
)
def test_any_table_gives_a_finite_result_or_a_clear_error(rows, protocol, breaks, radio):
    options = {"protocol": protocol, "length_breaks": breaks, "radio": LOST_RIVER_RADIO if radio else ()}
    try:
        result = two_event([*batches(900, 5, 0, mark="C")[:1], *rows], replicates=20, rng=1, **options)
    except EstimationError as error:
        assert error.code in ("no_fish", "more_recaptures_than_marked")
        return
    json.dumps(result.to_dict(), allow_nan=False)
    account = result.account
    assert account.handled[0] - sum(removal.event_1 for removal in account.removed) == account.marked
    assert account.handled[1] - sum(removal.event_2 for removal in account.removed) == account.inspected
    for model in (model for model in result.alternatives.values() if not model.unavailable):
        assert model.lower <= model.estimate * (1 + 1e-9) and model.estimate <= (model.upper or np.inf)
        for name in ("marked", "inspected", "recaptured"):
            assert sum(stratum.details[name] for stratum in model.strata) == getattr(account, name)
    assert str(result)
