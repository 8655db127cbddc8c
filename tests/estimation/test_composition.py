import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from estimation import EstimationError, composition
from estimation.ages import brood_year, total_age
from tests.shared_files import shared_file


def codes(result):
    return {warning.code for warning in result.warnings}


def test_matches_dsftools():
    fish, abundance, expected = (
        pd.read_csv(shared_file(f"peers/composition-simulated{part}.csv"))
        for part in ("", ".abundance", ".dsftools")
    )
    totals = {row.stratum: (row.estimate, row.se) for row in abundance.itertuples()}
    result = composition(age=fish.age, length=fish.length, stratum=fish.stratum, abundance=totals)
    assert [group.age for group in result.by_age] == ["1", "2", "3", "4", "5"]
    for column in expected.columns[1:]:
        tolerance = 0.02 if column.startswith("se") else 1e-4
        found = [getattr(group, column) for group in result.by_age]
        assert found == pytest.approx(list(expected[column]), rel=tolerance), column
    assert codes(result) == {"no_stratum"}


@pytest.mark.parametrize(("finite_population", "se"), [(False, 0.0366), (True, 0.0304)])
def test_steep_creeks_share_of_age_1_1(finite_population, se):
    result = composition(
        age=["1.1", "2.1"], count=[108, 40], abundance=477, finite_population=finite_population
    )
    assert result.by_age[0].proportion == pytest.approx(0.73, abs=0.005)
    assert result.by_age[0].se_proportion == pytest.approx(se, abs=5e-5)


def test_coquilles_age_4_fish_carry_the_variance_of_abundance():
    sample = {"age": [2, 3, 4, 5, 6], "count": [7, 219, 383, 16, 4], "finite_population": False}
    known, estimated = (composition(**sample, abundance=(12_511.6, se)).by_age[2] for se in (0, 1646))
    assert estimated.fish == pytest.approx(7618, abs=1)
    assert (known.se_fish, estimated.se_fish) == pytest.approx((244, 1031), abs=1)


def test_a_fish_is_left_out_only_of_the_tables_that_need_what_it_lacks():
    result = composition(
        age=["1.1", "1.10", "1.x", None, ""],
        sex=["F", None, "M", "male", "F"],
        length=[600, None, 500, 0, 700],
    )
    assert [(group.age, group.proportion) for group in result.by_age] == [("1.1", 0.5), ("1.10", 0.5)]
    assert [(group.sex, group.n, group.mean_length) for group in result.by_sex] == [
        ("F", 2, 650),
        ("M", 2, 500),
    ]
    assert [(group.sex, group.age, group.n) for group in result.by_age_and_sex] == [("F", "1.1", 1)]
    assert (result.overall.mean_length, result.overall.se_length) == pytest.approx((600, 100 / 3**0.5))
    assert result.estimate is None
    assert result.by_age[0].fish is None


def test_a_jack_read_as_a_float_keeps_its_european_age():
    assert [group.age for group in composition(age=[2.0, 2.1, np.nan]).by_age] == ["2.0", "2.1"]


def test_strata_are_weighted_by_abundance_and_not_by_sample_size():
    sample = {"sex": ["F", "M", "F", "M"], "stratum": ["early"] * 2 + ["late"] * 2, "count": [10, 90, 80, 20]}
    assert composition(**sample, abundance={"early": 9000, "late": 1000}).by_sex[0].fish == pytest.approx(
        1700
    )
    pooled = composition(**sample)
    assert pooled.by_sex[0].proportion == pytest.approx(0.45)
    assert codes(pooled) == {"strata_not_weighted"}


def test_a_stratum_with_no_sample_keeps_its_fish_and_warns():
    result = composition(sex=["F", "M"], count=[30, 10], stratum=[1, 1], abundance={1: 400, 2: 200})
    assert [group.fish for group in result.by_sex] == pytest.approx([450, 150])
    assert codes(result) == {"stratum_not_sampled"}


def test_a_census_has_no_sampling_error():
    females = composition(sex=["F", "M"], count=[30, 10], abundance=40).by_sex[0]
    assert (females.fish, females.se_fish, females.se_proportion) == (30, 0, 0)


def test_standard_errors_match_the_spread_of_simulated_samples():
    rng = np.random.default_rng(1)
    stratum = np.repeat([0, 1], 80)
    groups = []
    for _ in range(300):
        older = rng.random(160) < np.array([0.3, 0.7])[stratum]
        lengths = rng.normal(550 + 80 * older + 40 * stratum, 30)
        totals = {0: (rng.normal(8000, 900), 900), 1: (rng.normal(3000, 500), 500)}
        groups.append(composition(age=3 + older, length=lengths, stratum=stratum, abundance=totals).by_age[1])
    for value, se in (("proportion", "se_proportion"), ("fish", "se_fish"), ("mean_length", "se_length")):
        spread = np.std([getattr(group, value) for group in groups])
        assert np.mean([getattr(group, se) for group in groups]) == pytest.approx(spread, rel=0.12)


def test_european_ages_leave_out_the_winter_in_the_gravel():
    assert [total_age(age) for age in ("1.3", "0.1", "2.0", "4")] == [5, 2, 3, 4]
    assert brood_year("1.1", 1996) == 1993
    with pytest.raises(EstimationError, match="not read in full"):
        total_age("1.x")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "No fish has"),
        ({"age": [None, "1.x"]}, "No fish has"),
        ({"age": ["old"]}, "not an age"),
        ({"sex": ["X"]}, "not a sex"),
        ({"length": [-5]}, "A length is"),
        ({"sex": ["F"], "count": [1.5]}, "whole number"),
        ({"sex": ["F"], "length": [1, 2]}, "differ in length"),
        ({"sex": ["F"] * 5, "abundance": 3}, "abundance of only 3"),
        ({"sex": ["F"], "abundance": (100, -1)}, "SE of an abundance"),
        ({"sex": ["F"], "stratum": ["a"], "abundance": {"b": 10}}, "Stratum a has fish but no abundance"),
        ({"sex": ["F"], "abundance": {"a": 10, "b": 10}}, "no fish has one"),
    ],
)
def test_impossible_input_names_its_cause(arguments, cause):
    with pytest.raises(EstimationError, match=cause):
        composition(**arguments)


FISH = st.tuples(
    st.sampled_from(["1.1", "2.1", "1.x", None]),
    st.sampled_from(["F", "M", None]),
    st.none() | st.floats(100, 1000),
    st.sampled_from("abc"),
)
TOTAL = st.tuples(st.floats(30, 1e6), st.floats(0, 1e6))


@pytest.mark.filterwarnings("error")
@given(st.lists(FISH, max_size=25), st.none() | st.fixed_dictionaries(dict.fromkeys("abc", TOTAL)))
def test_shares_add_to_one_and_fish_to_the_run(fish, abundance):
    age, sex, length, stratum = zip(("1.1", "F", 500, "a"), *fish, strict=True)
    result = composition(age=age, sex=sex, length=length, stratum=stratum, abundance=abundance)
    json.dumps(result.to_dict(), allow_nan=False)
    assert "proportion" in str(result)
    for groups in (result.by_age, result.by_sex, result.by_age_and_sex, result.by_length):
        assert sum(group.proportion for group in groups) == pytest.approx(1)
        if abundance:
            assert sum(group.fish for group in groups) == pytest.approx(result.estimate)
