"""Sheets that are read together, tables that run across the page, and the rows that an estimate is for."""

import pytest

from tests.imports.reading import fish_by, question_of, reading_of, settled
from tests.imports.resaving import as_xlsx

EARLY, LATE = [["2025-07-13", 1], ["2025-07-14", 20]], [["2025-07-15", 300], ["2025-07-16", 4000]]


def sheet(rows, header="Coho"):
    return [["Date", header], *rows]


def fish(content, answers=None):
    return sum(fish_by(settled("counts", content, answers)).values())


def by_remedy(content):
    return {
        each.label: fish(content, each.applied_to({})) for each in question_of("counts", content).remedies
    }


def test_sheets_of_other_things_are_passed_over():
    book = as_xlsx(
        A=sheet(EARLY), B=sheet(LATE, "Silvers"), Water=sheet(EARLY, "Temp"), Odd=sheet(EARLY + LATE, "Xyz")
    )
    assert (fish(book), fish(book, {"sheet": "1/b"}), fish(book, {"sheet": "B"})) == (4321, 4321, 4300)


def test_a_summary_sheet_is_never_added_to_its_weeks_unasked():
    found = by_remedy(as_xlsx(A=sheet(EARLY), B=sheet(LATE), Season=sheet(EARLY + LATE)))
    assert (found["Only Season"], found["All but Season"]) == (4321, 4321)


def test_a_sheet_with_no_header_is_not_lost():
    book = as_xlsx(A=sheet(EARLY), B=LATE)
    answers = {}
    for question in reading_of("counts", book).findings.questions:
        answers = question.remedies[0].applied_to(answers)
    assert fish(book, answers) == 4321


def test_a_sheets_name_gives_its_year_species_or_place():
    days = [["30-Dec", 1], ["2-Jan", 2]]
    years = settled("counts", as_xlsx(**{"2021": sheet(days), "Run of 2023": sheet(days)}))
    assert years.values("date") == ["2021-12-30", "2022-01-02", "2023-12-30", "2024-01-02"]
    winter = settled("counts", as_xlsx(A=sheet(days[:1]), B=sheet(days[1:])), {"year": "2021"})
    assert winter.values("date") == ["2021-12-30", "2022-01-02"]
    species = as_xlsx(Kings=sheet(EARLY, "Count"), Chum=sheet(EARLY, "Count"))
    assert fish_by(settled("counts", species), "species") == {"chinook": 21, "chum": 21}
    places = as_xlsx(**{"Dog Creek": sheet(EARLY, "Count"), "Red Lake": sheet(EARLY, "Count")})
    reading = settled("counts", places, {"sheet": "all", "sheet-names": "site"})
    assert fish_by(reading, "site", "species") == {("Dog Creek", None): 21, ("Red Lake", None): 21}


def test_a_faulty_row_is_named_and_left_out_on_its_own_sheet_alone():
    book = as_xlsx(A=sheet(EARLY), B=sheet([["soon", 300], LATE[1]]))
    assert question_of("counts", book).text.startswith("Row 2 of “B”, column “Date”")
    assert by_remedy(book) == {"Leave out row 2 of “B”": 4021}


def test_dates_across_the_top_with_labels_totals_and_a_second_block():
    content = (
        "Bear "
        "Creek\nSite,Species,2025-07-13,2025-07-14,Total\nUpper,Coho,1,20,21\n,Chum,3,4,7\nLower,Coho,50,600,650\n"
        "Total,,54,624,678\n"
    )
    assert fish_by(settled("counts", content), "site", "species") == {
        ("Upper", "coho"): 21,
        ("Upper", "chum"): 7,
        ("Lower", "coho"): 650,
    }
    assert fish(content, {"skip-rows": "D"}) == 54
    assert (
        fish("Date,2025-07-13,2025-07-14\nCoho,1,20\nTemp,9,9\n\nDate,2025-07-15,2025-07-16\nCoho,300,4000")
        == 4321
    )


def test_dates_that_lost_their_format_across_the_top():
    assert settled("counts", "Species,45852,45853,45854\nCoho,1,2,3").values("date")[0] == "2025-07-14"


def test_a_row_of_two_dates_is_no_header():
    assert (
        fish("Set,Checked,Count,Hours\n2025-07-13,2025-07-14,5,24\nTotal,,5,24", {"map:Checked": "date"}) == 5
    )


# Chapman's estimate from 99, 99 and 9 is 999, and a trap's from 99, 9 and 100 is 1,000.
@pytest.mark.parametrize(
    ("method", "header", "wanted", "other", "expected"),
    [
        ("petersen", "marked,inspected,recaptured", "99,99,9", "50,50,5", 999),
        ("trap", "released,recaptured,unmarked", "99,9,100", "50,5,70", 1000),
        ("schnabel", "history,count", "11,20|10,80|01,80", "11,7", 100 * 100 / 21),
        ("two-event", "event,recap,count", "1,no,99|2,no,90|2,yes,9", "1,no,70", 999),
        ("passage", "count", "7", "70", 7),
    ],
)
@pytest.mark.parametrize(
    ("column", "own", "others", "option"),
    [
        ("Year", "2025", "2024", "--year=2025"),
        ("Sample date", "2025-07-13", "2024-07-13", "--year=2025"),
        ("Species", "Coho", "Chum", "--species=silver"),
        ("Location", "Upper", "Lower", "--site=upper"),
        ("Reach", "Upper", "Lower", "--reach=Upper"),
    ],
)
def test_every_method_honors_every_filter(
    estimate, method, header, wanted, other, expected, column, own, others, option
):
    rows = [f"{column},{header}", f"{others},{other}", *(f"{own},{row}" for row in wanted.split("|"))]
    if method == "passage" and column != "Sample date":
        rows = [
            f"{'13-Jul' if column == 'Year' else '2025-07-13'},{row}" if at else f"date,{row}"
            for at, row in enumerate(rows)
        ]
    assert estimate(
        method, "\n".join(rows), option, "--replicates=0" if method != "two-event" else "--replicates=100"
    )["estimate"] == pytest.approx(expected)


def test_composition_and_auc_honor_the_filters(estimate):
    ages = "date,site,age\n2024-07-13,A,1.2\n2025-07-13,A,1.3\n2025-07-13,B,1.4"
    assert [each["name"] for each in estimate("composition", ages, "--year=2025", "--site=A")["strata"]] == [
        "1.3"
    ]
    surveys = "date,site,live\n" + "".join(
        f"2025-09-{day},{site},{live}\n" for site in "AB" for day, live in (("01", 0), (11, 50), (21, 0))
    )
    assert estimate("auc", surveys, "--stream-life=10", "--site=A")["estimate"] == pytest.approx(50)


@pytest.mark.parametrize("slip", range(5))
def test_a_stray_year_is_asked_about_wherever_it_stands(weirlog, estimate, slip):
    content = "date,count\n" + "".join(
        f"{2052 if at == slip else 2025}-07-1{at},{10**at}\n" for at in range(5)
    )
    for options in ((), ("--year", 2025)):
        assert f"The year of row {slip + 2} is 2052" in weirlog("estimate passage FILE", content, *options)[2]
    assert estimate("passage", content, "--answer", "stray-years=correct")["estimate"] == 11_111


def test_a_stray_year_in_a_file_of_many_is_a_warning(estimate):
    days = ["2023-07-10", "2023-07-11", "2025-07-10", "2021-07-11", "2025-07-12"]
    result = estimate("passage", "date,count\n" + "".join(f"{day},5\n" for day in days), "--year", 2025)
    assert "row 5 is 2021" in next(
        each["message"] for each in result["warnings"] if each["code"] == "stray_year"
    )


def test_rows_of_one_survey_are_added_only_when_the_user_says(weirlog, estimate):
    content = "date,pool,live\n" + "".join(
        f"2025-09-{day},{pool},{live}\n" for day, live in (("01", 0), (11, 50), (21, 0)) for pool in "ab"
    )
    assert weirlog("estimate auc FILE --stream-life 10", content)[0] == 2
    for answer, expected in (("add", 100), ("average", 50)):
        assert estimate("auc", content, "--stream-life=10", f"--answer=repeated-surveys={answer}")[
            "estimate"
        ] == pytest.approx(expected)
