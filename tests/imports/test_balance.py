"""Every column is read or set aside for a reason, or else the reader asks."""

from itertools import accumulate

import pytest

from tests.imports.reading import fish_by, question_of, reading_of, rows_of, settled
from weirlog.imports.cells.codes import Codebook
from weirlog.imports.description import describe

DAYS = [f"2025-07-{day}" for day in range(13, 21)]
TWO_DAYS = [DAYS[0]] * 3 + [DAYS[4]] * 5
A = [14, 33, 120, 87, 240, 61, 9, 18]  # 582
B = [3, 0, 41, 22, 57, 30, 2, 5]  # 160
C = [1, 0, 2, 0, 3, 1, 0, 0]  # 7
BOTH = [one + other for one, other in zip(A, B, strict=True)]
WARMTH = [11, 12, 12, 13, 14, 13, 12, 12]


def table(header, *columns, days=DAYS):
    columns = [
        column.split() * (8 // len(column.split())) if isinstance(column, str) else column
        for column in columns
    ]
    return "\n".join(
        [f"Date,{header}", *(",".join(map(str, row)) for row in zip(days, *columns, strict=True))]
    )


def total(reading):
    return sum(fish_by(reading).values())


def reasons(reading):
    return {column.name: column.aside for column in reading.columns if not column.meaning}


def answered(form, content, label):
    """The reading after the one question is given the answer with these words."""
    (question,) = reading_of(form, content).findings.questions
    return settled(form, content, next(r for r in question.remedies if label in r.label).applied_to({}))


@pytest.mark.parametrize(
    "header", ["Fish up", "# passed", "24 hr count", "dailycount", "Fish per day", "Anchor River", "Antal"]
)
def test_a_lone_count_is_found_beside_temperatures_and_gauges(header):
    assert total(settled("counts", table(f"{header},Water temp,Staff gauge 2", A, WARMTH, B))) == 582


@pytest.mark.parametrize(
    "headers",
    [
        "North bank,South bank",
        "AM,PM",
        "Coho M,Coho F",
        "Gate 1,Gate 2",
        "Coho 0+,Coho 1+",
        "Kings <660 mm,Kings >660 mm",
        "0:00,1:00",
        "Coho,Grayling",
        "Tagged,Untagged",
    ],
)
def test_columns_that_divide_the_fish_add_up(headers):
    assert total(settled("counts", table(headers, A, B))) == 742


@pytest.mark.parametrize(
    "headers",
    [
        "Count,Otter",
        "Sonar,Weir",
        "Count,Bear Creek",
        "Spring run,Fall run",
        "Day,Night",
        "Coho,Unknown species",
        "Kings,Kings by crew",
        "Count,Sampled",
        "Age 3,Age 4",
    ],
)
def test_a_column_that_could_hold_fish_is_asked_about_unless_a_total_settles_it(headers):
    content = table(headers, A, B)
    first = reading_of("counts", content).findings.questions[0].remedies[0]
    assert total(settled("counts", content, first.applied_to({}))) == 742
    assert total(settled("counts", table(f"{headers},Total", A, B, BOTH))) == 742


@pytest.mark.parametrize(
    ("header", "cells", "reason"),
    [
        ("Total", list(accumulate(A)), "a running total"),
        ("Hittil", list(accumulate(A)), "a running total"),
        ("Kopi", A, "repeats “Count”"),
        ("Nr", range(1, 9), "numbers the rows"),
        ("Uke", [28] + [29] * 7, "follows the calendar"),
        ("Vann", WARMTH, "varies too little"),
        ("Vann", [fish / 7 for fish in B], "holds fractions"),
        ("Otter", [0] * 8, "only zeros"),
        ("Hours counted", B, "effort"),
        ("Females", C, "among those of “Count”"),
        ("River trend", "up down", "water or weather"),
    ],
)
def test_a_column_is_set_aside_for_a_stated_reason(header, cells, reason):
    reading = settled("counts", table(f"Count,{header}", A, cells))
    assert (fish_by(reading, "kind"), reason in reasons(reading)[header]) == ({None: 582}, True)


def test_a_total_checks_its_parts_and_tells_their_species():
    reading = settled("counts", table("Males,Females,Coho,Otter", A, B, BOTH, [0] * 8))
    assert fish_by(reading, "species", "sex") == {("coho", "M"): 582, ("coho", "F"): 160}
    net = [up - down for up, down in zip(A, B, strict=True)]
    assert fish_by(settled("counts", table("Up,Down,Net", A, B, net)), "kind") == {
        "passed_up": 582,
        "passed_down": 160,
    }
    assert total(settled("counts", table("Males,Females,Wild,Hatchery", A, B, B, A))) == 742


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Way", "U D"), ("x", "US DS"), ("Direction", "+ -"), ("Upstream?", "Y N"), ("Notes", "up down")],
)
def test_up_and_down_are_a_direction_whatever_the_header(header, cells):
    assert fish_by(settled("counts", table(f"Count,{header}", A, cells)), "kind") == {
        "passed_up": 383,
        "passed_down": 199,
    }


def test_words_that_may_change_what_a_count_means_are_asked_about():
    assert question_of("counts", table("Count,Heading", A, "Lake Sea")).key == "value:kind:Lake"
    assert question_of("counts", table("Count,Seen", A, "milling stray odd dead")).key == "map:Seen"


def test_gear_under_count_type_is_the_method_and_a_direction_beside_a_kind_still_counts():
    assert fish_by(settled("counts", table("count,count_type", A, "weir sonar")), "method", "kind") == {
        ("weir", None): 383,
        ("sonar", None): 199,
    }
    reading = settled("counts", table("count,count_type,direction", A, "estimated", "up down"))
    assert fish_by(reading, "basis", "kind") == {
        ("estimated", "passed_up"): 383,
        ("estimated", "passed_down"): 199,
    }


@pytest.mark.parametrize("yes_or_no", ["TRUE FALSE", "1 0"])
def test_a_flag_on_a_measured_fish_adds_no_fish(yes_or_no):
    content = table("count,fork length,mort", "1", A, yes_or_no, days=TWO_DAYS)
    assert fish_by(settled("trap-catch", content), "kind") == {"dead": 4, None: 4}


def test_a_length_is_one_fish_however_many_columns_count():
    assert total(settled("trap-catch", table("FL,Plus count", A, C))) == 15
    assert sum("length" in row for row in rows_of("trap-catch", table("Catch,Morts,FL", A, B, WARMTH))) == 8


def test_fish_of_unknown_sex_are_a_third_part():
    reading = settled("counts", table("Coho male,Coho female,Coho unknown sex", A, B, C))
    assert fish_by(reading, "sex") == {"M": 582, "F": 160, None: 7}
    surveys = settled("surveys", table("Dead M,Dead F,Dead unk,Carcasses sampled", A, B, C, B))
    assert fish_by(surveys) == {"dead": 749}


def test_a_number_that_only_rises_in_a_list_of_fish_is_asked_about():
    assert total(answered("fish", table("Number,Length", sorted(A), "600"), "No")) == 8


def test_temperatures_in_a_column_of_values_are_not_read_as_fish():
    assert total(answered("counts", table("Parameter,Value", "Chinook Temp", A), "Leave out")) == 383


def test_a_second_date_column_does_not_split_the_table():
    reading = settled("counts", table("Species,Up,Date,Down", "coho", A, DAYS, B))
    assert fish_by(reading, "species", "kind") == {("coho", "passed_up"): 582, ("coho", "passed_down"): 160}
    assert total(settled("counts", table("Sockeye,Coho,Date,Temp", A, B, DAYS[::-1], WARMTH))) == 742


def test_tables_side_by_side_that_differ_on_the_same_days_are_asked_about():
    content = table("Count,Date,Count", A, DAYS, B)
    assert [total(answered("counts", content, label)) for label in ("add", "first", "last")] == [
        742,
        582,
        160,
    ]


def test_temperatures_gauges_comments_and_splits_never_cause_a_question():
    content = table(
        "Count,Temp,Temperature,Gauge,Origin,Time,Notes",
        A,
        "broken -999 500 12",
        WARMTH,
        "dry >3",
        "Mixed",
        "AM",
        ["x" * 6000] * 8,
    )
    reading = settled("counts", content)
    assert total(reading) == 582 and "“broken”, “-999”, “500”" in " ".join(reading.findings.notes)


def test_running_totals_alone_give_each_days_rise():
    assert settled("counts", table("Cumulative", list(accumulate(A)))).values("count") == A
    titled = "Cumulative counts\n" + table("Coho", list(accumulate(A)))
    assert settled("counts", titled).values("count") == A
    month = "date,count\n" + "".join(f"2025-07-{day:02},{day * day}\n" for day in range(1, 31))
    assert total(answered("counts", month, "to date")) == 900


def test_days_that_a_formula_filled_keep_their_total():
    reading = settled("counts", table("Count", [10, *["0.33333"] * 6, 5]))
    assert fish_by(reading, "basis") == {None: 15, "calculated": 2}
    assert total(answered("counts", table("Count", [1.5, 2.5] * 4), "Round")) == 16


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Redd no.", [3, 7, 8, 30, 15, 16, 21, 12]),
        ("Redd #", [1, 2, 3, 1, 2, 3, 4, 5]),
        ("Nest", [float(number) for number in range(101, 109)]),
        ("Redd", "a b c d e f g h"),
    ],
)
def test_a_row_a_redd(header, cells):
    assert fish_by(settled("surveys", table(f"{header},Pit", cells, A, days=TWO_DAYS))) == {"redds": 8}


def test_a_redd_that_is_seen_again_is_asked_about():
    content = table("Redd ID", "a b c a b d e f", days=TWO_DAYS)
    assert [total(answered("surveys", content, label)) for label in ("once", "another")] == [6, 8]


def test_a_surveys_columns_and_rows_say_what_was_counted():
    assert rows_of("surveys", table("Live M,Live F,Carcs,Old redds", A, B, C, C))[0] == {
        "date": DAYS[0],
        "live": 17,
        "dead": 1,
    }
    assert fish_by(settled("surveys", table("Status,Count", "live dead", A))) == {"live": 383, "dead": 199}
    reading = settled("surveys", table("coho_redds,sasu_redds", C, A))
    assert fish_by(reading, "species") == {("redds", "coho"): 7, ("redds", "sasu"): 582}


def test_a_count_that_rises_by_one_is_a_serial_number_only_among_single_fish():
    assert total(settled("counts", table("Count", range(1, 9)))) == 36
    content = table("Count,Sex", range(1, 9), "M F", days=DAYS[:1] * 8)
    assert [total(answered("counts", content, label)) for label in ("No", "Yes")] == [8, 36]
    assert total(settled("counts", table("Fish no.,Sex", A, "M F", days=TWO_DAYS))) == 582


def test_an_outage_never_becomes_a_zero():
    log = "date,time,species,notes\n2025-05-01,06:00,coho,\n2025-05-03,,,camera off\n2025-05-06,07:00,coho,"

    def days(**answers):
        rows = rows_of("counts", log, {name.replace("_", "-"): text for name, text in answers.items()})
        return {int(row["date"][-2:]): row.get("count") for row in rows}

    assert question_of("counts", log).key == "empty-days"
    assert days(empty_days="missed") == {1: 1, 3: None, 6: 1}
    assert days(empty_days="watched", missed_days="2025-05-04") == {1: 1, 2: 0, 3: None, 5: 0, 6: 1}


def test_recaptures_on_a_releases_row_under_other_headers():
    assert fish_by(settled("trap-releases", table("No. marked,Total recovered", A, C))) == {
        "released": 582,
        "recaptured": 7,
    }
    assert fish_by(answered("trap-releases", table("Released,Back", A, C), "Back"))["recaptured"] == 7


def test_a_batchs_size_under_a_loose_header_is_asked_about():
    assert total(answered("fish", table("Age,Fish sampled", "1.3", A), "Fish sampled")) == 582


def test_fish_with_a_year_and_no_date_and_a_second_tag():
    rows = rows_of("fish", "date,year,Tag 1,Tag 2\n2024-07-01,2024,0012,0013\nNA,1999,14,NT")
    assert rows == [
        {"date": "2024-07-01", "year": 2024, "tag": "0012", "second_tag": "0013"},
        {"year": 1999, "tag": "14"},
    ]
    assert rows_of("fish", "sex,length\nF,600", {"year": "1987"}) == [
        {"sex": "F", "length": 600, "year": 1987}
    ]


def test_the_balance_gives_each_difference_its_reason():
    content = (
        "date,coho,chum\nPre "
        "1-Jul,7,0\n2025-07-01,~40,2\n2025-07-02,10,3\n2025-07-03,100,0\n,9,0\nTotal,166,5"
    )
    answers = {"value:count:~40": "40", "skip-rows": "5", "map:chum": "ignore", "blank-date": "skip"}
    (balance,) = settled("counts", content, answers).balances
    assert (balance.in_file, balance.read) == (7 + 10 + 100 + 9 + 5, 50)
    assert sorted(amount for amount, _ in balance.differences) == [-100, -9, -7, -5, 40]


def test_a_files_questions_come_together():
    content = "When,Count,Otter,Sex\n6/7,about 40,3,F\n6/8,5,9,M"
    keys = [question.key for question in reading_of("counts", content).findings.questions]
    assert sorted(keys) == ["", "date-order", "value:count:about 40", "year"]


def test_one_answer_settles_more_faults_than_could_be_listed():
    content = "date,count\n" + "".join(f"2025-07-01,lots {number}\n" for number in range(100))
    assert len(reading_of("counts", content).findings.questions) == 11


def test_the_description_shows_the_grid_and_each_choice_in_it_can_be_made():
    content = table("Wild coho,Morts,Temp,Cum", A, C, WARMTH, list(accumulate(A))) + "\nTotal,582,7"
    description = describe(settled("counts", content), Codebook())
    (grid,) = description.tables
    assert [column.read_as or column.aside for column in grid.columns] == [
        "Date",
        "Count, Coho, Wild",
        "Count, Mortality",
        "Water temperature",
        "a running total",
    ]
    assert (grid.rows[0].cells[:2], grid.rows[-1].unread) == ([DAYS[0], "14"], "a total or other summary")
    assert description.days[:2] == [(DAYS[0], "Coho", 14), (DAYS[0], "Mortality", 1)]
    column = grid.columns[1]
    for choice in (choice for choice in column.choices if choice.startswith("count,")):
        reading = reading_of("counts", content, {column.key: choice}, try_remedies=False)
        shown = describe(reading, Codebook()).tables[0].columns[1]
        assert (shown.answer, shown.read_as) == (choice, column.choices[choice])
