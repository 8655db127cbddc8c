"""`weirlog estimate` for tag loss, Bailey, Schnabel's summaries, fall-back, pooled occasions and gaps."""

import re
from pathlib import Path

import pytest

from tests.shared_files import shared_file

# Simulated, with a known truth.
SEASONS = Path(__file__).parents[1] / "estimation" / "seasons"
SPARSE = (SEASONS / "sparse-weeks.csv").read_text()
TAG_LOSS = "marked_single,marked_double,inspected,recaptured_single,recaptured_both,recaptured_one\n"


def peer(name):
    return shared_file(f"peers/more-models/{name}.csv").read_text()


def test_tag_loss_of_the_metolius_kokanee(estimate):
    result = estimate("tag-loss", peer("tag-loss-metolius-kokanee"))
    found = [result[key] for key in ("estimate", "se", "retention", "retention_se")]
    assert found == pytest.approx([103_035.9, 8750.4, 0.7266, 0.0512], rel=1e-3)


def test_a_study_of_double_tags_alone_needs_no_columns_for_single_ones(estimate):
    content = "Marked double,Inspected,Recaptured both,Recaptured one\n500,400,64,32"
    assert estimate("tag-loss", content)["estimate"] == pytest.approx(2000)


def test_bailey_by_stratum_for_the_beaver_creek_grayling(estimate):
    result = estimate("petersen", peer("bailey-beaver-creek-grayling"), "--replacement")
    found = [part[key] for part in (result, *result["strata"]) for key in ("estimate", "se")]
    assert found == pytest.approx([16_747.6, 2150.3, 15_117.0, 2145.6, 1630.6, 143.1], abs=0.06)


def test_with_replacement_there_may_be_more_recaptures_than_marks(estimate):
    content = "marked,inspected,recaptured\n10,99,19"
    assert estimate("petersen", content, "--replacement")["estimate"] == 50


@pytest.mark.parametrize(
    ("name", "expected"),
    [("gordy-lake-sunfish", (429.6, 75.07, 422.97)), ("buckhorn-pike", (87.24, 5.268, 84.77))],
)
def test_schnabel_from_summaries_agrees_with_fsa(estimate, name, expected):
    result = estimate("schnabel", peer(f"schnabel-{name}"))
    found = result["estimate"], result["se"], result["schumacher_eschmeyer"]["estimate"]
    assert found == pytest.approx(expected, rel=2e-4)


def test_the_header_tells_a_schnabel_summary_from_histories(estimate):
    rows = "\n1,0\n1,1\n1,0\n1,1"
    assert estimate("schnabel", "Catch,Recaps" + rows)["strata"][-1]["marks_at_large"] == 2
    assert estimate("schnabel", "first,second" + rows)["strata"][-1]["marks_at_large"] == 4
    last_blank = "date,caught,recaptured,released\n2024-06-01,50,0,40\n2024-06-02,30,9,"
    assert estimate("schnabel", last_blank)["estimate"] == 40 * 30 / 10


def test_the_trap_takes_the_share_available(estimate):
    content = "stratum,released,recaptured,unmarked\n1,99,19,400"
    result = estimate("trap", content, "--available", "40/80")
    assert (result["estimate"], result["fall_back"]["share"]) == (1000, 0.5)


def test_a_flood_at_the_peak_is_warned_of_and_the_interval_holds_the_true_run(weirlog, estimate):
    content = (SEASONS / "flood-at-the-peak.csv").read_text()
    result = estimate("passage", content)
    assert result["estimate"] == 18_957 and result["lower"] < 26_428 < result["upper"]
    assert [warning["code"] for warning in result["warnings"]] == ["gap_at_peak"]
    assert "5,226 (28% of the total)" in weirlog("estimate passage FILE", content)[1]


def test_the_area_under_the_curve_takes_the_cv_of_a_count(estimate):
    content = "date,live\n2020-10-01,0\n2020-10-11,300\n2020-10-21,400\n2020-10-31,0"
    assert estimate("auc", content, "--stream-life", 10, "--count-cv", 0.2)["se"] == pytest.approx(100)


def test_the_remedies_for_a_doubtful_schnabel_summary_work(estimate):
    content = "day,caught,recaptured,marked\n30,50,0,40\n1,30,9,0"
    assert estimate("schnabel", content, "--map", "marked=released", "--map", "day=ignore")["estimate"] == 120


@pytest.mark.parametrize("pooling", ["1-2,3-4,5-6,7-8,9-10", "1,1,2,2,3,3,4,4,5,5"])
def test_sparse_weeks_pooled_in_pairs_give_a_weak_estimate(estimate, pooling):
    result = estimate("jolly-seber", SPARSE, "--pool-occasions", pooling, "--replicates", 0)
    assert (result["estimate"], round(result["lower"]), round(result["upper"])) == (
        pytest.approx(258.5),
        155,
        539,
    )
    assert result["warnings"][0]["code"] == "weak_estimate"


@pytest.mark.parametrize("tried", ["", "--pool-occasions 9-10"])
def test_the_pooling_proposed_for_sparse_weeks_works(weirlog, estimate, tried):
    status, _, errors = weirlog(f"estimate jolly-seber FILE {tried}", SPARSE)
    proposal = re.search("--pool-occasions .*", errors)[0].split()
    result = estimate("jolly-seber", SPARSE, *proposal, "--replicates", 0)
    assert status == 2 and "no_recaptures" not in [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("tag-loss FILE", TAG_LOSS + "10,50,100,20,5,5", "Row 2, column recaptured_single"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,,5,5", "Row 2 has marked_single but no recaptured_single"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,2,5,", "Row 2, column"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,2,0,0", "retention is unknown"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,2,5,5\n9,50,100,2,5,5", "Row 3: tag loss is estimated"),
        ("tag-loss FILE", TAG_LOSS, "data.csv"),
        ("schnabel FILE", "caught,recaptured\n5,0\n9,6", "more than the 5 marks then at large"),
        ("schnabel FILE", "caught,recaptured\n5,0\n2,3", "Row 3, column recaptured"),
        ("schnabel FILE", "caught,recaptured\n5,0\n2,\n4,1", "Row 3, column"),
        ("schnabel FILE", "caught,recaptured\n5,0", "a catch on two occasions"),
        ("schnabel FILE", "caught,released\n1,1\n2,1", "recaptured"),
        ("schnabel FILE", "caught,recaptured,released\n5,0,\n9,2,9", "Row 2, column released is blank"),
        ("schnabel FILE", "caught,recaptured,released\n5,0,6\n9,2,9", "6 released is more than the 5"),
        ("schnabel FILE", "caught,recaptured,marked\n5,0,5\n9,2,7", "--map marked=released"),
        ("schnabel FILE", "occasion,caught,recaptured\n1,5,0\n10,9,2\n2,9,2", "in order of time"),
        ("jolly-seber FILE --pool-occasions 9-11", SPARSE, "runs from 1 to 10"),
        ("jolly-seber FILE --pool-occasions 1-3,3-4", SPARSE, "do not overlap"),
        ("jolly-seber FILE --pool-occasions 1,2,1,2,3,3,4,4,5,5", SPARSE, "follow one another"),
        ("jolly-seber FILE --pool-occasions 1-5,6-10", SPARSE, "the pooling leaves 2"),
        ("jolly-seber FILE", "history\n1100\n0010\n0001", "No pooling of occasions mends"),
        ("petersen FILE --replacement", "marked,inspected,recaptured\n10,9,19", "Row 2, column recaptured"),
        ("petersen FILE --replacement", "marked,inspected,recaptured\n0,30,19", "than the 0 fish marked"),
    ],
    ids=lambda value: value[:40],
)
def test_bad_input_exits_2_and_names_the_cause(weirlog, command, content, message):
    status, printed, errors = weirlog(f"estimate {command}", content)
    assert (status, printed) == (2, "")
    assert message in errors
