import subprocess
import sys

import pytest

from tests.imports.reading import SAMPLES
from tests.imports.storing import column
from tests.shared_files import shared_file
from weirlog.projects.models import Project

PETERSEN = "marked,inspected,recaptured\n100,100,20\n"


def test_read_prints_clean_csv_and_lists_the_rest(weirlog):
    content = "Bear Creek\nWhen,Sex,Len (cm),FW,SW,Boat\n7/15/24,female,61.2,1,3,a\n7/16/24,,,,2,b\n"
    status, printed, errors = weirlog("read fish FILE --map When=date --species red", content)
    assert (status, printed.splitlines()) == (
        0,
        [
            "date,species,tag,sex,length,age,half_read_age",
            "2024-07-15,sockeye,,F,612,1.3,",
            "2024-07-16,sockeye,,,,,x.2",
        ],
    )
    assert "Columns not used: “Boat”" in errors and "row 1: above the header" in errors
    assert weirlog("read fish FILE", printed)[1] == printed


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("read counts FILE", "date,count\n6/7/2023,1", "Give --date-order"),
        ("read counts FILE", "date,count\n7-Jul,1", "Give --year"),
        ("read counts FILE", "date,xyz\n2023-06-07,1", "Give --map xyz=count"),
        ("read counts FILE --map x=count", "date,count\n2023-06-07,1", "no column “x”"),
        ("read counts FILE --map count=x", "date,count\n2023-06-07,1", "no field “x”"),
        (
            "read fish FILE",
            "date,sex\n2023-06-07,J",
            "Row 2, column “sex”: “J” is not a known sex. Correct it, or",
        ),
        ("estimate petersen FILE", "marked,inspected,recaptured\n10,100,20", "Row 2, column recaptured"),
        ("estimate petersen FILE", "marked,inspected,recaptured\n-1,100,20", "Row 2, column “marked”"),
        ("estimate darroch FILE", "4,1,9\n1,,9\n20,30,0", "Row 2, column B is blank"),
        ("estimate darroch FILE --pool-rows 9", "4,1,9\n1,4,9\n20,30,0", "--pool-rows needs"),
        ("estimate passage FILE", "date,count\n2023-06-07,1\n2023-06-07,2", "Row 3, column date"),
        ("estimate passage FILE", "date,coho,chum\n2023-06-07,1,2", "Give --species"),
        (
            "estimate trap FILE",
            "released,recaptured_0,recaptured_2,unmarked\n9,1,1,9",
            "no column recaptured_1",
        ),
        ("estimate auc FILE --stream-life 0", "date,live\n2023-06-07,1", "stream life"),
    ],
)
def test_bad_input_exits_2_and_names_the_remedy(weirlog, command, content, message):
    status, printed, errors = weirlog(command, content)
    assert (status, printed) == (2, "")
    assert message in errors and ("data.csv" in errors or "--pool" in errors)


def test_read_keeps_text_from_running_as_a_formula(weirlog):
    printed = weirlog("read counts FILE", "date,count,comment\n2024-07-01,-2,=1+1")[1]
    assert printed.endswith(",-2,'=1+1\n")
    assert weirlog("read counts FILE", printed)[1] == printed


def test_a_missing_file_or_form_is_named(weirlog):
    assert "absent.csv: No such file" in weirlog("read counts absent.csv")[2]
    assert "Use one of: counts, fish" in weirlog("read boats FILE")[2]


@pytest.mark.process
def test_read_and_estimate_start_no_django():
    script = (
        "import sys; from weirlog.cli import main; "
        f"assert main(['read', 'counts', {str(SAMPLES / 'counts.csv')!r}]) == 0; "
        "assert main(['estimate', 'petersen', '-']) == 0; assert 'django' not in sys.modules"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=PETERSEN, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert "Estimate  484.8" in done.stdout


def test_petersen_by_stratum_leaves_out_the_totals_row(estimate):
    content = "Stratum;Marked;Examined;Recaps\nA;100;100;20\nB;100;100;20\nTotal;200;200;40"
    assert estimate("petersen", content)["estimate"] == pytest.approx(2 * (101 * 101 / 21 - 1))


def test_two_event_counts_a_lost_tag_as_a_recapture(estimate):
    marks = "".join(f"1,{tag}\n" for tag in range(100))
    content = "event,tag\n" + marks + "".join(f"2,{tag}\n" for tag in [*range(19), "TL", *[""] * 80])
    result = estimate("two-event", content, "--alpha", 0.05, "--protocol", "two-test", "--replicates", 100)
    assert (result["model"], result["estimate"]) == ("pooled", pytest.approx(101 * 101 / 21 - 1))
    assert result["reasons"]


@pytest.mark.parametrize(
    "content",
    [
        "40,10,150\n10,40,150\n250,400,0",
        "40 10 150\n10 40 150\n250 400",
        "Bear Creek\nWeek,1,2,Never seen,Total\n1,40,10,150,200\n2,10,40,150,200\nUnmarked,250,400,,650",
    ],
)
def test_darroch_takes_a_bare_or_a_labelled_table(estimate, content):
    # A square table has a closed form: the odds against being marked are 4 and 9.
    assert estimate("darroch", content)["estimate"] == pytest.approx(200 * 5 + 200 * 10, rel=1e-4)


def test_darroch_pools_by_groups_or_by_runs(estimate):
    content = "20,5,75\n20,5,75\n10,40,150\n250,400,0"
    for pooling in ("1,1,2", "1-2"):
        assert estimate("darroch", content, "--pool-rows", pooling)["estimate"] == pytest.approx(
            3000, rel=1e-4
        )


def test_jolly_seber_gives_steep_creeks_escapement(estimate):
    content = shared_file("studies/steep-creek-1996/capture-histories.csv").read_text()
    assert estimate("jolly-seber", content, "--replicates", 0)["estimate"] == pytest.approx(477.4, abs=0.05)


def test_schnabel_reads_histories_in_each_layout(estimate):
    for content in ("history,count\n11,20\n10,80\n01,80", "/* two samples */ 11 20;\n10 80;\n01 80;"):
        assert estimate("schnabel", content)["estimate"] == pytest.approx(100 * 100 / 21)


def test_trap_models_and_the_seed(estimate):
    content = "stratum,released,recaptured,unmarked\n1,99,19,400\n2,119,29,900"
    first, again = (estimate("trap", content, "--seed", 5) for _ in range(2))
    assert first == again and first["estimate"] == pytest.approx(400 * 5 + 900 * 4)
    assert estimate("trap", content, "--model", "simple")["estimate"] == pytest.approx(
        400 * 99 / 19 + 900 * 119 / 29
    )


def test_the_spline_takes_jumps_and_blank_weeks(estimate):
    content = shared_file("peers/trap-junction-city-2003.csv").read_text()
    result = estimate("trap", content, "--model", "spline", "--jump-after", "22,39", "--replicates", 2000)
    assert result["estimate"] == pytest.approx(5_790_978, rel=0.03)


def test_composition_is_weighted_by_an_abundance_file(estimate, tmp_path):
    (tmp_path / "run.csv").write_text("Stratum,Estimate,SE\nearly,100,5\nlate,300,9")
    content = "stratum,age\nearly,1.2\nearly,1.2\nlate,1.3\nlate,1.2"
    result = estimate("composition", content, "--abundance", tmp_path / "run.csv")
    assert [(each["name"], each["estimate"]) for each in result["strata"]] == [("1.2", 250), ("1.3", 150)]


def test_auc_sums_the_reaches(estimate):
    result = estimate("auc", (SAMPLES / "surveys.csv").read_text(), "--stream-life", 10, "--efficiency", 0.5)
    assert result["estimate"] == pytest.approx((1500 + 200) / 0.5)


def test_passage_fills_a_blank_day_of_one_year(estimate):
    content = "date,2023,2024\n1-Jul,9,10\n2-Jul,9,10\n3-Jul,9,NA\n4-Jul,9,30\n5-Jul,9,30"
    assert estimate("passage", content, "--year", 2024)["estimate"] == 100


def test_import_needs_create_and_a_dry_run_stores_nothing(weirlog, transactional_db):
    content = (SAMPLES / "counts.csv").read_text()
    assert "Give --create" in weirlog("import bear-creek counts FILE", content)[2]
    status, printed, _ = weirlog("import bear-creek counts FILE --create --dry-run", content)
    assert (status, Project.objects.count()) == (0, 0)
    assert "2024 Sockeye, Passed up: 4 rows, 13,658 fish" in printed
    assert (
        weirlog("import bear-creek counts FILE --create", content + "2024-07-32,Upper weir,coho,,1")[0] == 2
    )
    assert Project.objects.count() == 0
    assert "Weir counts: 6 added" in weirlog("import bear-creek counts FILE --create", content)[1]
    assert "Weir counts: 0 added, 6 already there" in weirlog("import bear-creek counts FILE", content)[1]
    assert column(Project.objects.get(), "weir_count", "count") == [1250, 0, 3, None, 12408, 17]


def two_events(first, second):
    return "event,tag\n" + "".join(
        f"{event},{tag}\n" for event, tags in ((1, first), (2, second)) for tag in tags
    )


@pytest.mark.parametrize("no_tag", ["0", "N"])
def test_a_placeholder_for_no_tag_is_not_one_fish_caught_many_times(estimate, no_tag):
    result = estimate("two-event", two_events(range(1, 100), [*range(1, 20), *[no_tag] * 80]))
    assert result["estimate"] == pytest.approx(100 * 100 / 20 - 1)


@pytest.mark.parametrize(("tags", "code"), [(["700"], "unknown_tags"), (["X"] * 6, "tag_on_many_fish")])
def test_tags_that_event_1_does_not_explain_are_named(estimate, tags, code):
    result = estimate("two-event", two_events(range(1, 100), [*range(10, 20), *tags, *[""] * 80]))
    assert f"(tag {tags[0]})" in next(w["message"] for w in result["warnings"] if w["code"] == code)


def test_a_row_for_both_sexes_is_not_a_third_stratum(estimate):
    table = "stratum,marked,inspected,recaptured\nF,99,99,9\nM,49,99,9\nBoth sexes,148,198,18\n"
    assert estimate("petersen", table)["estimate"] == pytest.approx(999 + 499)


def test_a_year_picks_a_whole_winter(estimate):
    days = ("2019-12-31", 1), ("2020-01-01", 2), ("2020-12-30", 10), ("2020-12-31", 20), ("2021-01-01", 40)
    table = "date,count\n" + "".join(f"{date},{fish}\n" for date, fish in days)
    assert estimate("passage", table, "--year", 2020)["estimate"] == 70


def test_a_tag_with_two_histories_is_asked_about(weirlog):
    status, _, errors = weirlog("estimate schnabel FILE", "tag,a,b,c\n1,1,0,0\n1,0,1,0\n3,0,1,1\n")
    assert (status, "Rows 2 and 3 both have tag “1”" in errors) == (2, True)


def test_the_unmarked_and_the_recaptured_make_up_the_inspected(estimate):
    assert estimate("petersen", "marked,unmarked,recaptured\n99,90,9\n")["estimate"] == pytest.approx(999)


def test_a_named_week_that_is_missing_from_a_trap_table_is_unknown(estimate):
    weeks = "".join(f"Week {week},99,9,100\n" for week in (1, 2, 4))
    result = estimate("trap", "stratum,released,recaptured,unmarked\n" + weeks)
    assert result["estimate"] == pytest.approx(3000)
    assert "Week 3" in next(w["message"] for w in result["warnings"] if w["code"] == "unknown_catch")
