"""Files that would give a wrong number if they were taken at their word. A bar stands for a line end."""

import pytest

STRATA = "stratum,marked,inspected,recaptured|M,100,100,20|F,50,50,10|"
TRAP = "year,species,stratum,released,recaptured,unmarked|2020,coho,1,99,9,500|"
AUC = "estimate auc FILE --stream-life 10"
RUNNING_TOTAL = "date,count|" + "".join(f"2024-07-{day:02},{day**2}|" for day in range(1, 13))


@pytest.mark.parametrize(
    ("command", "content", "cause"),
    [
        ("read counts FILE --map A=date --map B=count", "2024-07-01,10|2024-07-02,20", "Add a header"),
        ("estimate petersen FILE", "100,100,20", "Add a header"),
        ("estimate petersen FILE", STRATA + "Pooled,160,155,31", "count twice"),
        ("estimate trap FILE", TRAP + "2020,chum,2,99,9,300", "Give --species"),
        ("estimate trap FILE", "released,recaptured_0,recaptured,unmarked|99,6,9,500", "do not add up to 9"),
        ("estimate schnabel FILE", "history|110|000", "Row 3: the history 000 has no capture"),
        ("estimate schnabel FILE", "history|110|121", "Row 3: the history 121 has a capture after a 2"),
        (AUC, "date,reach,live|2024-09-01,A,0|2024-09-11,,100", "Row 3 has no reach"),
        (AUC, "date,live|2023-09-11,5|2024-09-01,5", "Give --year"),
    ],
)
def test_refused(weirlog, command, content, cause):
    status, _, errors = weirlog(command, content.replace("|", "\n"))
    assert (status, cause in errors) == (2, True), errors


@pytest.mark.parametrize(
    ("command", "content", "note"),
    [
        ("read counts FILE", RUNNING_TOTAL, "running total"),
        ("read counts FILE", "date,count|2024-07-01,5|2024-07-01,5", "row 3 are those of an earlier row"),
        ("read counts FILE", "date,count,notes|2024-07-01,0,Weir out", "tells of a missed count"),
        ("read counts FILE", "date,left bank,right bank|2024-07-01,5,4|2024-07-02,5,", "row 3, one part"),
        ("read fish FILE", "date,count|2024-07-01,12|2024-07-01,", "blank in row 3"),
        ("estimate petersen FILE", "m,c,r|100,100,20|50,50,10|150,150,30", "Row 4 is the sum"),
        ("estimate trap FILE", TRAP + "2021,coho,2,99,9,300", "taken as one study"),
        (AUC, "date,live|2024-09-01,5|2024-09-01,7", "averaged"),
    ],
)
def test_noted(weirlog, command, content, note):
    status, _, errors = weirlog(command, content.replace("|", "\n"))
    assert (status, note in errors) == (0, True), errors


@pytest.mark.parametrize(
    ("command", "content", "last_line"),
    [
        ("read fish FILE", "date,age|2024-07-01,1.30", "2024-07-01,,,,,1.3"),
        ("read histories FILE", "early,mid,late,total|1,1,0,2|0,1,1,2", ",011,1"),
    ],
)
def test_read_for_what_it_means(weirlog, command, content, last_line):
    assert weirlog(command, content.replace("|", "\n"))[1].splitlines()[-1] == last_line


@pytest.mark.parametrize(
    ("column", "usual", "second_day", "passed"),
    [
        # 10, 30 and 30 were counted, and the line from 10 to 30 gives the second day 20.
        ("status", "counted", "closed,0", 90),
        ("fish tight", "yes", "no,1", 90),
        ("kind", "up", "down,5", 70),
        ("species", "coho", "pink,4", 70),
    ],
)
def test_passage_reads_a_day_as_an_import_does(estimate, column, usual, second_day, passed):
    days = [f"{usual},10", second_day, f"{usual},30", f"{usual},30"]
    content = f"date,{column},count\n" + "".join(f"2024-07-0{n},{day}\n" for n, day in enumerate(days, 1))
    assert estimate("passage", content, "--species", "coho")["estimate"] == passed


def test_a_year_or_species_is_picked_from_a_table_of_strata(estimate):
    # 500 x (99 + 1) / (9 + 1), and 101 x 101 / 21 - 1.
    trap = (TRAP + "2021,coho,2,99,9,300").replace("|", "\n")
    assert estimate("trap", trap, "--year", "2020")["estimate"] == pytest.approx(5000)
    two = "species,m,c,r\ncoho,100,100,20\nchum,50,50,10"
    assert estimate("petersen", two, "--species", "coho")["estimate"] == pytest.approx(484.76, abs=0.01)


def test_a_darroch_table_headed_by_numbers_and_an_abbreviation(estimate):
    # With no mixing, 100 + 200 x 100 / 10 and 100 + 300 x 100 / 20.
    table = ",1,2,NR\n1,10,0,90\n2,0,20,80\nU,200,300,"
    assert estimate("darroch", table)["estimate"] == pytest.approx(3700)
