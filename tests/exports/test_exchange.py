"""Exchange files have their owners' layouts, and read back to the same fish."""

import pytest

from tests.exports.files import csv_rows, enter_week, estimated, exported
from tests.fixtures.projects import enter
from tests.fixtures.studies import enter_study
from weirlog.cli import main
from weirlog.jobs.models import JobError
from weirlog.projects.services import create_season
from weirlog.records.services import Author, writing

pytestmark = pytest.mark.server


@pytest.fixture
def samples(season, weir_day):
    lines = [
        {"sex": "F", "length": 612, "age": "1.10", "scale_card": "007", "scale_number": 3, "weight": 2500},
        {"sex": "M", "length": 540, "length_type": "FL", "age": "x.1", "age_error": "3", "count": 2},
        {"sex": "M", "length": 700, "age": "4"},
        {"sex": "F", "count": 40},
        {"sex": "F", "length": 612, "recaptured": True},
    ]
    for line in lines:
        enter(season, "fish", weir_day=weir_day.id, species="coho", **line)


def test_the_southeast_layout(season, samples):
    content, notes = exported(season, "asl-southeast")
    assert content.decode().splitlines()[:3] == [
        "SAMPLE_DATE,SAMPLE_YEAR,PROJECT_NAME,LOCATION,GEAR,SPECIES,SEX,LENGTH_TYPE,LENGTH_MM,FW_AGE,SW_AGE,"
        "AGE_EUROPEAN,AGE_ERROR_CODE,WEIGHT",
        "2026-08-20,2026,Bear Creek,Main weir,Weir,430,2,2,612,1,10,1.10,,2500",
        "2026-08-20,2026,Bear Creek,Main weir,Weir,430,1,1,540,,1,,3,",
    ]
    # Listed, recaptures, batches and total ages: every one of the 45 fish is accounted for.
    assert [note.rpartition(": ")[2] for note in notes] == ["4.", "1.", "40.", "1."]


def test_the_sasap_layout(season, samples):
    assert exported(season, "asl-sasap")[0].decode().splitlines()[:3] == [
        "sampleDate,Species,Sex,Length,Weight,Length.Measurement.Type,Fresh.Water.Age,Salt.Water.Age,Age.Error,"
        "cardNo,fishNum,Gear,ASLProjectType,Location",
        "2026-08-20,coho,female,612,2500,mid-eye to fork of tail,1,10,,007,3,weir,escapement,Main weir",
        "2026-08-20,coho,male,540,,tip of snout to fork of tail,,1,regenerated,,,weir,escapement,Main weir",
    ]


@pytest.mark.parametrize("name", ["asl-southeast", "asl-sasap"])
def test_asl_reads_back(season, samples, name, tmp_path, capsys):
    (tmp_path / "asl.csv").write_bytes(exported(season, name)[0])
    assert main(["read", "fish", str(tmp_path / "asl.csv")]) == 0, capsys.readouterr().err
    rows = csv_rows(capsys.readouterr().out.encode())
    assert [[row[name] for name in ("species", "sex", "length", "length_type", "age")] for row in rows] == [
        ["coho", "F", "612", "MEF", "1.10"],
        *[["coho", "M", "540", "FL", ""]] * 2,
        ["coho", "M", "700", "MEF", ""],
    ]
    assert rows[1]["half_read_age"] == "x.1"


def test_the_list_of_heads_owns_up_to_clipped_fish_with_no_head_tag(season, weir_day):
    for head_tag in ("088123", None):
        enter(season, "fish", weir_day=weir_day.id, species="coho", adipose_clipped=True, head_tag=head_tag)
    content, notes = exported(season, "heads")
    (head,) = csv_rows(content)
    assert (head["head_tag"], head["statistical_week"], head["species_code"]) == ("088123", "34", "430")
    assert "no head tag, which are not listed: 1." in notes[1]


def test_daily_counts_keep_counted_and_filled_fish_apart(season, site, tmp_path, capsys):
    enter_week(season, site)
    content, _ = exported(season, "daily-counts")
    *_, before, flood, last = csv_rows(content)
    assert (before["count"], before["filled"], flood["count"]) == ("80", "", "")
    assert int(last["cumulative"]) == 460 + int(flood["filled"]) > 460
    result = estimated(capsys, tmp_path / "days.csv", content, "passage")
    assert result["estimate"] == int(last["cumulative"])


def test_a_tag_cannot_break_out_of_its_mark_comment(project):
    season = create_season(project, 2026, "open_population", "coho")
    for occasion, fate in ((1, "released"), (2, "sacrificed")):
        event = enter(season, "capture_event", date=f"2026-08-{occasion}1", occasion=occasion)
        enter(season, "fish", capture_event=event.id, species="coho", tag="01*/ 11 9; /*é", fate=fate)
    assert exported(season, "mark")[0].decode().splitlines()[-1] == "/* 01 / 11 9  / ? */ 11 -1;"


def test_the_spas_table(season, tmp_path, capsys):
    with writing(season, Author(None, "desk")) as writer:

        def sample(date, stage, *lines):
            event = writer.create("capture_event", {"date": date, "stage": stage})
            for line in lines:
                writer.create("fish", {"capture_event": event.id, "species": "coho", **line})

        def marked(count, mark):
            return {"count": count, "recaptured": True, "marks_seen": [mark]}

        sample("2026-08-01", "marking", {"count": 100, "mark_given": "LLOP"})
        sample("2026-08-11", "marking", {"count": 200, "mark_given": "RLOP"})
        sample("2026-09-01", "recovery", marked(30, "LLOP"), marked(10, "RLOP"), {"count": 140})
        sample("2026-09-11", "recovery", marked(10, "LLOP"), marked(50, "RLOP"), {"count": 280})
    content, notes = exported(season, "spas")
    assert content == b"30,10,60\r\n10,50,140\r\n140,280,0\r\n"
    assert notes[0] == "Rows: LLOP; RLOP; then the unmarked fish."
    # For a square table, Darroch's estimate is n' M^-1 a: (180, 340) times (15/7, 25/7).
    result = estimated(capsys, tmp_path / "spas.csv", content, "darroch")
    assert result["estimate"] == pytest.approx(1600, rel=1e-4)


def test_btspas_has_a_column_for_each_delay(project, site, tmp_path, capsys):
    season = create_season(project, 2026, "smolt_trap", "coho")
    release = {"site": site.id, "species": "coho", "mark": "UC", "released": 100}
    enter(season, "efficiency_release", date="2026-05-01", time="06:00", **release)
    for date, recaptured in ((1, 15), (2, 5), (3, 0)):
        check = enter(season, "trap_check", date=f"2026-05-0{date}", time="18:00", site=site.id)
        enter(season, "trap_catch", trap_check=check.id, species="coho", count=50)
        enter(
            season,
            "trap_catch",
            trap_check=check.id,
            species="coho",
            kind="recaptured",
            mark="UC",
            count=recaptured,
        )
    content, _ = exported(season, "btspas")
    assert content.decode().splitlines()[:2] == ["time,first_day,n1,m2_0,m2_1,u2", "1,2026-05-01,100,15,5,50"]
    assert estimated(capsys, tmp_path / "trap.csv", content, "trap")["estimate"] == pytest.approx(
        150 * 101 / 21
    )


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("asl-sasap", "No fish has been sampled"),
        ("heads", "No fish has a head tag"),
        ("daily-counts", "No weir day"),
        ("mark", "no open-population study"),
        ("spas", "do not differ in time"),
        ("btspas", "Enter trap checks"),
    ],
)
def test_a_file_that_the_records_cannot_give_is_refused(season, name, cause):
    enter_study(season, compute=False)
    with pytest.raises(JobError, match=cause):
        exported(season, name)
