import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from estimation import EstimationError, huggins
from tests.shared_files import shared_file


def fish(**by_sex):
    """Each sex's fish of the histories 11, 10 and 01."""
    rows = [
        (history, sex)
        for sex, counts in by_sex.items()
        for history, count in zip(("11", "10", "01"), counts, strict=True)
        for _ in range(count)
    ]
    histories, sex = map(np.array, zip(*rows, strict=True))
    return histories, sex


def petersen_variance(both, first, second):
    return (both + first) * (both + second) * first * second / both**3


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("covariates", "expected"),
    [
        ([], (49_535.5, 3628.6, -3702.34)),
        (["sex"], (49_382.3, 3616.4, -3695.83)),
        (["length", "length-squared"], (59_207.5, 9364.2, -3575.33)),
    ],
)
def test_the_mille_lacs_pike_agree_with_the_petersen_package(covariates, expected):
    rows = pd.read_csv(shared_file("peers/more-models/huggins-mille-lacs-pike.csv"))
    pike = rows[(rows["event"] == 1) | rows["tag"].isna()]
    again = pike["tag"].isna() | pike["tag"].isin(rows["tag"][rows["event"] == 2])
    histories = np.column_stack([pike["event"] == 1, again])
    result = huggins(histories, sex=pike["sex"], length=pike["length (in)"], covariates=covariates)
    assert (result.estimate, result.se, result.log_likelihood) == pytest.approx(expected, rel=2e-5)
    assert result.weights.sum() == pytest.approx(result.estimate)
    assert result.to_dict()["covariates"] == covariates


def test_by_sex_it_is_petersens_estimate_for_each_sex():
    histories, sex = fish(M=(20, 80, 80), F=(15, 135, 45))
    result = huggins(histories, sex=sex)
    females = result.total_of(sex == "F")
    assert (result.estimate, females.estimate) == pytest.approx((1100, 600))
    assert females.se**2 == pytest.approx(petersen_variance(15, 135, 45))
    assert result.se**2 == pytest.approx(females.se**2 + petersen_variance(20, 80, 80))
    assert 195 < females.lower < 600 < females.upper and not result.warnings


def test_unsexed_fish_are_like_the_others_of_their_history_and_widen_the_se():
    histories, sex = fish(M=(20, 80, 80), F=(15, 135, 40))
    whole = huggins(histories, sex=sex)
    unsexed = (histories == "01") & (np.arange(len(sex)) % 4 > 0)
    part = huggins(histories, sex=np.where(unsexed, "", sex))
    assert part.estimate == pytest.approx(whole.estimate) and part.unmeasured == 90
    females = np.where(unsexed, np.nan, sex == "F")
    assert part.total_of(females).estimate == pytest.approx(550)
    assert part.total_of(females).se > whole.total_of(sex == "F").se
    assert codes(part) == {"unmeasured_fish"}
    pooled = huggins(histories)
    assert pooled.total_of(females).estimate == pytest.approx(pooled.total_of(sex == "F").estimate)
    assert pooled.total_of(females).se > pooled.total_of(sex == "F").se


def test_a_row_with_a_count_is_as_that_many_fish():
    histories, sex = fish(M=(20, 80, 30), F=(15, 135, 10), U=(0, 0, 90))
    females = np.where(sex == "U", np.nan, sex == "F")
    rows, counts = np.unique(np.char.add(histories, sex), return_index=True, return_counts=True)[1:]
    for covariates in ([], ["sex"]):
        singly = huggins(histories, sex=sex, covariates=covariates).total_of(females)
        batched = huggins(histories[rows], counts, sex=sex[rows], covariates=covariates)
        found = batched.total_of(females[rows])
        assert (found.estimate, found.se, found.lower) == pytest.approx(
            (singly.estimate, singly.se, singly.lower)
        )


def test_a_stray_length_is_warned_of_and_the_unit_does_not_matter():
    rng = np.random.default_rng(1)
    length = rng.normal(600, 60, 4000)
    caught = rng.random((4000, 2)) < expit(-1.5 + (length[:, None] - 600) / 100)
    caught, length = caught[caught.any(axis=1)], length[caught.any(axis=1)]
    result = huggins(caught, length=length)
    assert result.lower < 4000 < result.upper and not result.warnings
    assert huggins(caught, length=length / 25.4).estimate == pytest.approx(result.estimate)
    length[np.flatnonzero(~caught[:, 1])[0]] = 60
    assert codes(huggins(caught, length=length)) == {"heavy_weights"}


def test_a_sex_that_the_weir_never_missed_is_a_boundary_and_no_error():
    histories, sex = fish(M=(20, 80, 80), F=(30, 70, 0))
    result = huggins(histories, sex=sex)
    assert result.estimate == pytest.approx(600) and codes(result) == {"boundary"}


@pytest.mark.parametrize(
    ("by_sex", "options", "code"),
    [
        ({"M": (20, 80, 80), "F": (0, 50, 50)}, {}, "separation"),
        ({"M": (20, 80, 80), "F": (0, 0, 50)}, {}, "separation"),
        ({"M": (0, 80, 80), "F": (0, 50, 50)}, {}, "no_recaptures"),
        ({"M": (20, 80, 80)}, {}, "constant_covariate"),
        ({"M": (20, 80, 0), "F": (9, 9, 0), "U": (0, 0, 50)}, {}, "missing_covariate"),
        ({"M": (20, 80, 80)}, {"covariates": ["length"]}, "missing_covariate"),
        ({"M": (20, 80, 80)}, {"covariates": ["girth"]}, "impossible_input"),
        ({"M": (20, 80, 80)}, {"covariates": ["length-squared"]}, "impossible_input"),
        ({"M": (1, 1, 1)}, {"length": [500, 0, 600]}, "impossible_input"),
    ],
)
def test_a_model_that_the_fish_cannot_fix_is_refused(by_sex, options, code):
    histories, sex = fish(**by_sex)
    with pytest.raises(EstimationError) as refusal:
        huggins(histories, sex=sex, **options)
    assert refusal.value.code == code


@pytest.mark.parametrize("histories", [["11", "00"], ["11", "101"], [[1, 1], [1, 2]], [[1, 1], [1]], 7])
def test_malformed_histories_are_refused(histories):
    with pytest.raises(EstimationError, match="Give each fish the history"):
        huggins(histories)
