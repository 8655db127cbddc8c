import datetime

import pytest

from tests.imports.reading import one_column, question_of, rows_of, settled
from tests.imports.resaving import as_xlsx


def dates_of(*cells, header="date", answers=None):
    return settled(
        "counts", f"{header}\tcount\n" + "".join(f"{cell}\t1\n" for cell in cells), answers
    ).values("date")


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2023-06-15",
            "2023/6/15",
            "20230615",
            "6/15/2023",
            "6/15/23",
            "15.06.2023",
            "15-Jun-23",
            "15JUN2023",
        ),
        *("June 15th, 2023", "Thu 15 June 2023", "June, 15 2023 00:00:00", "2023-06-15T10:30:29Z", "45092"),
    ],
)
def test_spellings_of_a_date(text):
    assert dates_of(text) == ["2023-06-15"]


def test_a_date_that_reads_two_ways_is_asked_about():
    question = question_of("counts", "date,count\n6/7/2023,1\n6/8/2023,2")
    assert question.key == "date-order"
    assert "Row 2" in question.text and "6 July 2023 or 7 June 2023" in question.text
    assert dates_of("6/7/2023", answers={"date-order": "dmy"}) == ["2023-07-06"]


def test_the_order_of_dates_comes_from_another_date_or_the_header():
    assert dates_of("6/7/2023", "13/7/2023") == ["2023-07-06", "2023-07-13"]
    assert dates_of("6/7/2023", header="Date (mm/dd/yyyy)") == ["2023-06-07"]
    assert dates_of("7-Jul", header="Date (mm/dd)", answers={"year": "2019"}) == ["2019-07-07"]


@pytest.mark.parametrize(
    "cells",
    [
        ["6/13/2023", "14/6/2023"],
        ["6/1/2023", "6/2/2023", "6/3/2023", "6/4/2023", "16/5/2023"],
        ["23-06-14", "23-06-15", "23-06-16"],
    ],
    ids=["mixed", "one slip", "year first"],
)
def test_doubtful_evidence_of_the_order_is_not_trusted(cells):
    assert question_of("counts", "date,count\n" + ",1\n".join(cells) + ",1").key == "date-order"


@pytest.mark.parametrize("text", ["6/31/2023", "2023-02-29", "soon"])
def test_an_impossible_date_names_its_row_and_column(text):
    question = question_of("counts", f"Date,count\n2023-06-01,4\n{text},5")
    assert question.text.startswith(f"Row 3, column “Date”: “{text}” is not a date")


def test_a_year_comes_from_a_column_or_an_option():
    assert question_of("counts", "date,count\n26-Jun,1").key == "year"
    assert rows_of("counts", "year,date,count\n1999,26-Jun,1")[0]["date"] == "1999-06-26"
    assert rows_of("counts", "Year,Month,Day,Count\n1999,6,2,1")[0]["date"] == "1999-06-02"
    assert dates_of("30-Dec", "2-Jan", answers={"year": "2019"}) == ["2019-12-30", "2020-01-02"]


def test_a_workbooks_stand_in_year_is_asked_about():
    content = as_xlsx(Data=[["year", "date", "count"], [1999, datetime.date(2024, 6, 26), 4]])
    assert question_of("counts", content).key == "years"
    assert rows_of("counts", content, {"years": "column"})[0]["date"] == "1999-06-26"


def test_times_of_day():
    cells = ["8:05", "0805", "8:05 PM", "12:10 am", "0.75", "noon"]
    assert one_column("fish", "time", cells, "time") == ["08:05", "08:05", "20:05", "00:10", "18:00", "12:00"]


def test_zero_and_not_counted_stay_apart():
    cells = ["0", "", "NA", "-", "n/a", "not counted", "weir out", "#REF!"]
    assert one_column("counts", "count", cells, "count") == [0] + [None] * 7
    assert "count" not in rows_of("counts", "date,count,comment\n2024-07-01,0,Present but not counted")[0]


@pytest.mark.parametrize("text", ["12.5", "about 40", "no fish", "1e999", "####", "5-10", ">100"])
def test_a_count_that_is_no_whole_number_is_asked_about(text):
    content = f"date,count\n2024-07-01,{text}"
    assert question_of("counts", content).key == f"value:count:{text}"
    assert rows_of("counts", content, {f"value:count:{text}": "7"})[0]["count"] == 7


def test_a_filled_in_count_never_becomes_thousands():
    assert question_of("counts", "date,count\n2024-07-01,12.333").key == "decimal"


@pytest.mark.parametrize(
    ("header", "cell", "millimetres"),
    [
        ("Length (in)", "20", 508),
        ("length_in", "20", 508),
        ("Length in cm", "61.5", 615),
        ("FL-cm ", "61,5", 615),
        ("Length in mm", "615", 615),
        ("MEF", "61.5 cm", 615),
    ],
)
def test_lengths_take_the_unit_that_the_header_or_cell_names(header, cell, millimetres):
    assert one_column("fish", header, [cell], "length") == [millimetres]


def test_other_units():
    assert one_column("fish", "Weight (lbs)", ["2"], "weight") == [pytest.approx(907.18474)]
    assert one_column("weir-days", "Water temp (°F)", ["50"], "water_temperature") == [10]


def test_lengths_that_look_like_centimetres_get_a_note():
    assert "names no unit" in settled("fish", "date,length\n2024-07-01,61").findings.notes[0]


def test_spellings_of_sex_and_species():
    assert one_column("fish", "Sex", ["f", "Male", "1", "2", "U", "?"], "sex") == [
        "F",
        "M",
        "M",
        "F",
        None,
        None,
    ]
    cells = ["King", "410", "Chinook Salmon", "RED", "silver", "humpy", "dog", "Steelhead trout"]
    expected = ["chinook"] * 3 + ["sockeye", "coho", "pink", "chum", "steelhead"]
    assert one_column("fish", "Species", cells, "species") == expected


@pytest.mark.parametrize(
    ("field", "text"), [("sex", "J"), ("sex", "M?"), ("species", "Sokeye"), ("species", "999")]
)
def test_an_unknown_code_is_asked_about(field, text):
    assert question_of("fish", f"date,{field}\n2024-07-01,{text}").key == f"value:{field}:{text}"


def test_sex_counted_from_zero_is_not_read_as_adfg_codes():
    assert question_of("fish", "date,sex\n2024-07-01,1\n2024-07-01,0").key == "value:sex:1"


def test_spellings_of_an_age():
    cells = ["1.3", "13", "1,3", "03", "1.10", "1.X", "R.3", "E3", "NA"]
    assert one_column("fish", "age", cells, "age") == [
        "1.3",
        "1.3",
        "1.3",
        "0.3",
        "1.10",
        "1.x",
        "x.3",
        None,
        None,
    ]
    assert one_column("fish", "age", ["1.2", "E3"], "age_error") == [None, "3"]
    assert one_column("fish", "FW_AGE\tSW_AGE", ["1\t3", "\t2", "\t"], "age") == ["1.3", "x.2", None]
    assert one_column("fish", "age", ["3", "4"], "age") == ["3", "4"]


def test_ages_in_a_doubtful_notation_are_asked_about():
    for cells in ("42\n2024-07-01,52", "13\n2024-07-01,3"):
        assert question_of("fish", f"date,age\n2024-07-01,{cells}").key == "ages"
    assert one_column("fish", "age", ["42", "53"], "age", {"ages": "gilbert-rich"}) == ["1.2", "2.2"]


def test_tags_stay_text():
    assert one_column("fish", "Tag #", ["0123", "10-1", "8501.0", "no tag"], "tag") == [
        "0123",
        "10-1",
        "8501",
        None,
    ]
    assert rows_of("fish", "date,tag\n2024-07-01,TL") == [
        {"date": "2024-07-01", "tag_lost": True, "recaptured": True}
    ]


@pytest.mark.parametrize("tag", ["1-Oct", "9.85121E+14", datetime.date(2024, 10, 1)])
def test_a_tag_that_a_spreadsheet_spoiled_is_asked_about(tag):
    question = question_of("fish", as_xlsx(Data=[["date", "tag"], ["2024-07-01", tag]]))
    assert "spreadsheet" in question.text


def test_a_code_for_a_missing_count_is_asked_about():
    text, key = "date,count\n2023-06-15,-999\n2023-06-16,-2", "value:count:-999"
    assert "code for a missing value" in question_of("counts", text).text
    assert settled("counts", text, {key: ""}).values("count") == [None, -2]
    assert settled("counts", text, {key: "-999"}).values("count") == [-999, -2]
