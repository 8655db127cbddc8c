import datetime

import pytest

from tests.imports.reading import question_of, rows_of, settled, unread_numbers
from tests.imports.resaving import as_xlsx


def picked(rows, *names):
    return [tuple(map(values.get, names)) for values in rows]


def test_a_workbook_with_titles_a_blank_header_and_blocks_beside_and_below():
    june = [datetime.date(2024, 6, day) for day in (1, 2)]
    rows = [
        ["Bear Creek weir"],
        [],
        ["", 2019, 2020, "Average", "", "Goal", 5000],
        ["Pre 1-Jun", 12, 3, 7.5],
        [june[0], 10, 20, 15],
        [june[1], "-", 40, 40],
        ["Total", 22, 63],
        [],
        ["Peak", 10, 40],
    ]
    reading = settled("counts", as_xlsx(Daily=rows))
    assert picked([row.values for row in reading.rows], "date", "count") == [
        ("2019-06-01", 10),
        ("2019-06-02", None),
        ("2020-06-01", 20),
        ("2020-06-02", 40),
    ]
    assert unread_numbers(reading) == [1, 4, 7, 9]
    assert reading.unused_columns == ["Average", "Goal", "5000"]
    assert "total of 63 for “2020”, but the rows that were read add up to 60" in " ".join(
        reading.findings.notes
    )


def test_a_column_a_species_leaves_out_running_sums_and_totals():
    content = "Date,Sockeye,,Coho,,Total\n,Daily,Cum,Daily,Cum,\n2024-07-01,5,5,1,1,6\n2024-07-02,7,12,0,1,7"
    assert picked(rows_of("counts", content), "species", "count") == [
        ("sockeye", 5),
        ("sockeye", 7),
        ("coho", 1),
        ("coho", 0),
    ]


def test_columns_of_adults_and_jacks_are_not_counted_again_in_their_total():
    rows = rows_of("counts", "Date,King adults,King jacks,King total\n2024-07-01,5,2,7")
    assert picked(rows, "species", "maturity", "count") == [("chinook", "adult", 5), ("chinook", "jack", 2)]


def test_males_females_and_jacks_add_up():
    rows = rows_of("counts", "Date,Males,Females,Jacks,Total\n2024-07-01,5,5,1,11")
    assert picked(rows, "maturity", "count") == [(None, 5), (None, 5), ("jack", 1)]


def test_a_catch_beside_its_recaptures_is_no_total():
    rows = rows_of("trap-catch", "Date,Catch,Recaps\n2024-05-01,50,2")
    assert picked(rows, "kind", "count") == [(None, 50), ("recaptured", 2)]


def test_a_total_that_its_parts_do_not_add_up_to_is_asked_about():
    content = "Date,Sockeye,Coho,Count\n2024-07-01,5,2,8"
    assert "“Count” may hold the same fish" in question_of("counts", content).text
    assert picked(rows_of("counts", content, {"map:Count": "ignore"}), "count") == [(5,), (2,)]


def test_a_blank_leap_day_in_a_column_a_year():
    rows = rows_of("counts", "date,2023,2024\n28-Feb,1,2\n29-Feb,,3")
    assert picked(rows, "date") == [("2023-02-28",), ("2024-02-28",), ("2024-02-29",)]


@pytest.mark.parametrize(
    "header", ["upper_date,upper_live,,lower_date,lower_live", "upper,,,lower,\nDate,Live,,Date,Live"]
)
def test_tables_side_by_side_are_reaches(header):
    rows = rows_of("surveys", f'{header}\n2024-10-01,"1,590",,2024-10-02,7\n2024-10-09,not surveyed,,,')
    assert picked(rows, "reach", "date", "live", "not_surveyed") == [
        ("upper", "2024-10-01", 1590, None),
        ("upper", "2024-10-09", None, "not surveyed"),
        ("lower", "2024-10-02", 7, None),
    ]


def test_one_table_continued_beside_itself():
    rows = rows_of("counts", "Date,Count,Date,Count\n2024-06-30,1,2024-07-30,2\n,,2024-07-31,3")
    assert picked(rows, "count") == [(1,), (2,), (3,)]


def test_a_mapping_can_say_what_a_column_is_of():
    answers = {"map:North": "live,reach:North fork", "map:C": "live,reach:South fork"}
    rows = rows_of("surveys", "date,North,South\n2024-10-01,4,5", answers)
    assert picked(rows, "reach", "live") == [("North fork", 4), ("South fork", 5)]


def test_a_second_table_under_another_title_is_asked_about():
    content = "Sockeye\ndate,count\n2024-07-01,5\n\nCoho\ndate,count\n2024-07-01,9"
    assert question_of("counts", content).key == "table-at-5"
    assert unread_numbers(settled("counts", content, {"table-at-5": "skip"})) == [1, 5, 6, 7]
    assert picked(rows_of("counts", content, {"rows": "6-"}), "count") == [(9,)]


def test_subtotals_are_listed_and_not_counted():
    reading = settled(
        "counts", "date,species,count\n2024-07-01,coho,5\n2024-07-01,Daily total,5\n2024-07-02,coho,1"
    )
    assert (reading.values("count"), unread_numbers(reading)) == ([5, 1], [3])


def test_a_total_is_compared_with_the_cells_as_corrected():
    content = "date,count\n2024-07-01,5\n2024-07-02,about 4\nTotal,9"
    assert "add up to" not in " ".join(
        settled("counts", content, {"value:count:about 4": "4"}).findings.notes
    )


def test_a_last_row_with_no_label_is_a_total_only_if_it_adds_up():
    content = "date,count\n2024-07-01,5\n2024-07-02,1\n,"
    assert unread_numbers(settled("counts", content + "6")) == [4]
    assert question_of("counts", content + "7").key == "blank-date"


def test_blank_dates_are_filled_from_above_only_when_the_user_says():
    content = "date,length\n2024-07-01,600\n,610"
    assert "Row 3" in question_of("fish", content).text
    assert picked(rows_of("fish", content, {"blank-date": "above"}), "date") == [("2024-07-01",)] * 2


def test_two_length_columns_are_asked_about():
    content = "date,MEF (mm),Fork length (cm)\n2024-07-01,600,65"
    assert list(question_of("fish", content).choices) == ["MEF (mm)", "Fork length (cm)"]
    for answers in ({"map:fork length (cm)": "length"}, {"column:length": "Fork length (cm)"}):
        assert picked(rows_of("fish", content, answers), "length", "length_type") == [(650, "FL")]


def test_a_length_in_an_unknown_unit_is_asked_about():
    assert question_of("fish", "date,Length (hands)\n2024-07-01,6").key == "column:length"


@pytest.mark.parametrize(
    "content",
    [
        "sampleDate,Species,Sex,Length,Weight,Length.Measurement.Type,Fresh.Water.Age,Salt.Water.Age,Age.Error,"
        "cardNo,fishNum,Gear,ASLProjectType,Location\n"
        "2001-07-14,sockeye,female,555,NA,mid-eye to fork of tail,1,3,NA,4,17,weir,escapement,Bear Creek",
        "SAMPLE_DATE,SAMPLE_YEAR,PROJECT_NAME,LOCATION,GEAR,SPECIES,SEX,LENGTH_TYPE,LENGTH_MM,FW_AGE,SW_AGE,"
        "AGE_EUROPEAN,AGE_ERROR_CODE,WEIGHT\n14-JUL-01,2001,Escapement,Bear Creek,Weir,420,2,2,555,1,3,13,,",
    ],
    ids=["SASAP", "Southeast"],
)
def test_agencies_age_sex_and_length_layouts(content):
    names = ("date", "site", "species", "sex", "length", "length_type", "age")
    assert picked(rows_of("fish", content), *names) == [
        ("2001-07-14", "Bear Creek", "sockeye", "F", 555, "MEF", "1.3")
    ]


@pytest.mark.parametrize(
    "content", ["date,count\n2024-07-01,1,590", "date,count,note\n2024-07-01,1,590,\n2024-07-02,4,"]
)
def test_an_unquoted_thousands_mark_is_not_read_as_one_fish(content):
    assert "Row 2 has" in question_of("counts", content).text


def test_ditto_marks_do_not_swallow_rows():
    content = 'date,count,comment\n2024-07-01,1,"\n2024-07-02,2,"\n2024-07-03,3,'
    assert question_of("counts", content).key == "quotes"
    assert picked(rows_of("counts", content, {"quotes": "marks"}), "count") == [(1,), (2,), (3,)]


def test_a_sheet_a_year_is_read_together_unless_one_is_named():
    content = as_xlsx(**{year: [["date", "count"], [f"{year}-07-01", 1]] for year in ("2023", "2024")})
    assert picked(rows_of("counts", content), "date") == [("2023-07-01",), ("2024-07-01",)]
    assert picked(rows_of("counts", content, {"sheet": "2024"}), "date") == [("2024-07-01",)]


def test_an_encoding_that_cannot_be_told_is_asked_about():
    content = "date,count,site\n2024-07-01,1,Озерная".encode("cp1251")
    assert question_of("counts", content).key == "encoding"
    assert rows_of("counts", content, {"encoding": "cp1251"})[0]["site"] == "Озерная"
    assert rows_of("counts", "date,count,site\n2024-07-01,1,Rivière".encode("cp1252"))[0]["site"] == "Rivière"


def test_a_mark_file():
    content = "/* Bear Creek;\n two lines */\n0110 12;\n/* tag 7 */ 1100 -2;"
    assert picked(rows_of("histories", content, name="run.inp"), "history", "count") == [
        ("0110", 12),
        ("1200", 2),
    ]


def test_a_mark_file_with_groups_or_covariates_is_asked_about():
    content = "011 1 0 612;\n110 0 1 580;"
    assert question_of("histories", content).key == "groups"
    assert sum(values["count"] for values in rows_of("histories", content, {"groups": "2"})) == 2


def test_histories_that_lost_their_leading_zeros_are_asked_about():
    assert question_of("histories", "history\n1010\n11").key == "short-histories"
    assert rows_of("histories", "history\n1010\n11", {"short-histories": "pad"})[1]["history"] == "0011"


def test_a_column_of_ones_and_twos_is_not_always_an_occasion():
    reading = settled("histories", "tag,sex,clip,week_1,week_2\nA,1,0,1,0\nB,2,1,1,2")
    assert (reading.values("history"), reading.unused_columns) == (["10", "12"], ["clip"])
    assert question_of("histories", "tag,a,b\nA,1,0\nB,1,3\nC,0,1").key == "value:capture:3"


def test_a_serial_number_is_not_taken_for_a_batchs_size():
    content = "Number,date,length\n" + "".join(f"{number},2024-07-01,600\n" for number in range(1, 6))
    assert question_of("fish", content).key == "map:Number"
    assert settled("fish", content.replace("Number", "Fish #")).unused_columns == ["Fish #"]


def test_a_fish_files_columns_of_ones_and_zeros_are_no_occasions():
    assert settled("fish", "date,scanned\n2024-07-01,1\n2024-07-01,0").unused_columns == ["scanned"]


@pytest.mark.parametrize(
    ("content", "answers", "dates"),
    [
        ("Year,Julian date,count\n2023,60,1\n2024,60,2", {}, ["2023-03-01", "2024-02-29"]),
        ("DOY,count\n365,1\n001,2\nTotal,3", {"year": "2023"}, ["2023-12-31", "2024-01-01"]),
        ("jday,count\n2023182,1\n2024-182,2", {}, ["2023-07-01", "2024-06-30"]),
        ("Julian day,2023,2024\n365,1,2\n366,,3", {}, ["2023-12-31", "2024-12-30", "2024-12-31"]),
        ("Year,Day,count\n2023,182,1", {"map:Day": "day_of_year"}, ["2023-07-01"]),
        ("Year,Julian,count\n2023,182,1", {"map:Julian": "date"}, ["2023-07-01"]),
        ("Date,Julian,count\n2023-07-04,1,1", {}, ["2023-07-04"]),
        ("Julian date,count\n2023-07-04,1", {}, ["2023-07-04"]),
    ],
)
def test_days_of_the_year(content, answers, dates):
    assert settled("counts", content, answers).values("date") == dates


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Julian,count\n182,1", "day 182 has no year"),
        ("year,Julian,count\n2023,366,1", "2023 has no day 366"),
        ("year,Julian,count\n2023,0,1", "is not a day of the year"),
        ("year,date,count\n2023,182,1", "map the column to day_of_year"),
    ],
)
def test_days_of_the_year_that_cannot_be_placed(content, cause):
    assert cause in question_of("counts", content).text
