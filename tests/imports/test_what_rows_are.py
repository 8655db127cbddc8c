"""Files in which a label says what a row is: another kind of fish, a total, a year or part of an hour."""

import pytest

from tests.imports.reading import fish_by, question_of, reading_of, settled, unread_numbers

FIRST, SECOND = (12, 30, 21, 8), (3, 5, 2, 4)
BOTH = [one + other for one, other in zip(FIRST, SECOND, strict=True)]


def long_table(header, labelled):
    rows = [
        f"2024-07-{13 + day},{label},{counts[day]}" for day in range(4) for label, counts in labelled.items()
    ]
    return "\n".join([f"Date,{header}", *rows])


@pytest.mark.parametrize(
    ("form", "labels", "field", "expected"),
    [
        ("surveys", ("L", "D"), (), {"live": 71, "dead": 14}),
        ("surveys", ("a", "d"), (), {"live": 71, "dead": 14}),
        ("counts", ("IN", "OUT"), ("kind",), {"passed_up": 71, "passed_down": 14}),
        ("counts", ("C", "E"), ("basis",), {"counted": 71, "estimated": 14}),
        ("trap-catch", ("U", "M"), ("kind",), {"unmarked": 71, "recaptured": 14}),
        ("counts", ("North bank", "South bank"), ("method",), {"North bank": 71, "South bank": 14}),
    ],
)
def test_plain_labels_are_read_under_any_header(form, labels, field, expected):
    reading = settled(form, long_table("Xyz,Count", dict(zip(labels, (FIRST, SECOND), strict=True))))
    assert fish_by(reading, *field) == expected
    assert not any(balance.differences for balance in reading.balances)


def test_males_and_unknowns_under_sex_are_no_recaptures():
    reading = settled("trap-catch", long_table("Sex code,Count", {"U": FIRST, "M": SECOND}))
    assert fish_by(reading, "kind") == {None: 85}


def test_other_words_that_tell_rows_apart_are_asked_about():
    content = long_table("Result,Count", {"Let go": FIRST, "To the truck": SECOND})
    assert question_of("counts", content).key == "map:Result"
    answers = {"map:Result": "kind", "value:kind:Let go": "passed_up", "value:kind:To the truck": "removed"}
    assert fish_by(settled("counts", content, answers), "kind") == {"passed_up": 71, "removed": 14}


@pytest.mark.parametrize(
    ("form", "header", "labels"),
    [
        ("counts", "Bank,Count", ("Left", "Right", "L+R")),
        ("counts", "Gate,Count", ("1", "2", "All")),
        ("counts", "Species,Count", ("Coho", "Chum", "Salmonids")),
        ("surveys", "Reach,Live", ("Lower", "Upper", "Mill Creek")),
    ],
)
def test_a_label_that_sums_the_others_is_their_total(form, header, labels):
    reading = settled(form, long_table(header, dict(zip(labels, (FIRST, SECOND, BOTH), strict=True))))
    assert (reading.balances[0].read, unread_numbers(reading)) == (85, [4, 7, 10, 13])


def test_a_total_with_a_slip_is_asked_about():
    content = long_table("Reach,Live", {"Lower": FIRST, "Upper": SECOND, "Mill": (*BOTH[:3], 13)})
    question = question_of("surveys", content)
    assert settled("surveys", content, {question.key: "skip"}).balances[0].read == 85
    assert settled("surveys", content, {question.key: "keep"}).balances[0].read == 171


def test_a_total_of_some_of_the_reaches_is_asked_about():
    content = long_table("Reach,Live", {"A": FIRST, "B": SECOND, "Lower total": BOTH, "C": SECOND})
    assert settled("surveys", content, {question_of("surveys", content).key: "skip"}).balances[0].read == 99


def test_small_counts_that_add_up_by_chance_are_all_read():
    content = long_table("Species,Count", {"Coho": [1] * 4, "Chum": [1] * 4, "Pink": [2] * 4})
    assert settled("counts", content).balances[0].read == 16


def test_a_total_under_dates_across_the_top(estimate):
    table = "Live\nReach,2024-09-13,2024-09-23,2024-10-03\nA,0,20,0\nB,0,10,0\nBoth,0,{},0"
    assert estimate("auc", table.format(30), "--stream-life=10")["estimate"] == 30
    options = ("--stream-life=10", "--map=Both=ignore")
    assert estimate("auc", table.format(31), *options)["estimate"] == 30


def test_sums_of_weeks_among_the_dates():
    content = "Date,Chum\n2024-07-13,9\n2024-07-14,8\nWk 28,17\n2024-07-15,7\n2024-07-16,6\nWk 29,13\nYTD,30"
    assert settled("counts", content).balances[0].read == 30


def test_another_species_dates_are_no_gaps(estimate):
    rows = [f"2024-07-{13 + day},{FIRST[day]},,2024-08-{13 + day},{SECOND[day]}" for day in range(4)]
    beside = "\n".join(["Date,Sockeye,,Date,Coho", *rows])
    below = "Date,Species,Count\n" + "\n".join(
        f"2024-{month}-{13 + day},{name},{counts[day]}"
        for month, name, counts in (("07", "sockeye", FIRST), ("08", "coho", SECOND))
        for day in range(4)
    )
    for content in (beside, below):
        assert estimate("passage", content, "--species=sockeye")["estimate"] == 71
        assert estimate("passage", content, "--species=coho")["estimate"] == 14


def test_a_column_of_years_is_known_by_its_values():
    rows = "2021,2016,F\n2021,2017,M\n2022,2017,F\n2022,2017,F"
    assert fish_by(settled("fish", f"Came back,Brood,Sex\n{rows}"), "year") == {2021: 2, 2022: 2}
    assert question_of("fish", f"Came back,Went out,Sex\n{rows}").key == "column:year"


@pytest.mark.parametrize(("minutes", "warned"), [(15, True), (60, False)])
def test_counts_of_part_of_each_hour_are_no_complete_count(estimate, minutes, warned):
    rows = [f"2024-07-{day},{hour},{minutes},3" for day in (13, 14) for hour in range(24)]
    content = "\n".join(["Date,Hr,Mins watched,Sockeye", *rows])
    result = estimate("passage", content)
    assert (result["estimate"], result["lower"] is None) == (144, warned)
    assert ("not expanded" in str(result["warnings"])) == warned
    assert ("not expanded" in str(settled("counts", content).findings.notes)) == warned


def test_rows_that_are_no_redds_can_be_left_out_and_never_become_fish():
    content = "Date,Reach,Seen as\n" + "\n".join(
        f"2024-10-13,A,{what}" for what in ("Redd", "Redd", "Scrape", "Redd")
    )
    last = reading_of("surveys", content).findings.questions[0].remedies[-1]
    for answers in (last.answers, {"value:counted:Scrape": "-"}):
        assert fish_by(settled("surveys", content, answers)) == {"redds": 3}


def test_ages_over_a_traps_counts_are_life_stages():
    reading = settled("trap-catch", "Date,Coho 0+,Coho 1+\n2024-05-13,4,9\n2024-05-14,7,2")
    assert fish_by(reading, "maturity", "method") == {("fry", None): 11, ("smolt", None): 11}


def test_a_second_observers_counts_are_named_as_repeats():
    reading = settled("surveys", long_table("Observer,Live", {"AB": FIRST, "CD": FIRST}))
    assert any("another observer" in note for note in reading.findings.notes)
