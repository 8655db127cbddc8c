"""`weirlog estimate` for tag loss, Bailey, Schnabel's summaries, fall-back, pooled occasions and gaps."""

import pytest

from tests.shared_files import shared_file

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
    ("command", "content", "message"),
    [
        ("tag-loss FILE", TAG_LOSS + "10,50,100,20,5,5", "Row 2, column recaptured_single"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,,5,5", "Row 2 has marked_single but no recaptured_single"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,2,5,", "Row 2, column"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,2,0,0", "retention is unknown"),
        ("tag-loss FILE", TAG_LOSS + "10,50,100,2,5,5\n9,50,100,2,5,5", "Row 3: tag loss is estimated"),
        ("tag-loss FILE", TAG_LOSS, "data.csv"),
        ("petersen FILE --replacement", "marked,inspected,recaptured\n10,9,19", "Row 2, column recaptured"),
        ("petersen FILE --replacement", "marked,inspected,recaptured\n0,30,19", "than the 0 fish marked"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(weirlog, command, content, message):
    status, printed, errors = weirlog(f"estimate {command}", content)
    assert (status, printed) == (2, "")
    assert message in errors
