"""Old fish that are known only by their year go everywhere that fish go, and get no day on the way."""

import csv
import io
import re
import uuid
import zipfile
from collections import Counter

import pytest

from tests.fixtures.copies import Installation, Running
from tests.fixtures.projects import client_of, enter
from tests.imports.storing import column, imported, stored
from weirlog.analysis.results import cautions_of
from weirlog.exports.formats import FORMATS
from weirlog.exports.making import make_file
from weirlog.imports.undoing import undo
from weirlog.jobs.models import Job, JobError
from weirlog.jobs.work import work_now
from weirlog.projects.services import create_season
from weirlog.records.definitions import FORMS
from weirlog.records.errors import RecordError
from weirlog.records.rows import record_csv, record_rows
from weirlog.records.services import Author, writing
from weirlog.records.signing_off import days_of

SAMPLES = [
    {"sex": "F", "length": 845, "age": "1.4", "tag": "1", "scale_card": "7", "scale_number": 1},
    {"sex": "F", "length": 810, "age": "1.4", "tag": "1", "scale_card": "7", "scale_number": 2},
    {"sex": "M", "length": 690, "age": "1.3", "tag": "3", "mark_given": "LLOP", "fate": "mortality"},
    {"sex": "M", "length": 3000, "age": "1.2", "adipose_clipped": True, "head_tag": "55"},
    {"sex": "F", "length": 400, "tag": "3", "recaptured": True, "marks_seen": ["RUOP"]},
]
A_DAY_OF_1998 = re.compile(r"1998-\d\d-\d\d|\d (Jan|Jul|Dec) 1998|\bNone\b(?! yet| of)|\bNaT\b")


def enter_old(season, lines=SAMPLES, **event):
    with writing(season, Author(None, "import")) as writer:
        sheet = writer.create("capture_event", event)
        fish = [
            writer.create("fish", {"capture_event": sheet.id, "species": "coho", **each}) for each in lines
        ]
    return sheet, fish


def runs_of(season):
    work_now()
    assert not Job.objects.exclude(error="").exists()
    assert [each.problem for each in season.analyses.filter(failed=True)] == []
    return {each.kind: each.latest_run for each in season.analyses.all()}


def left_out(run):
    return [each.message for each in cautions_of(run) if each.code == "undated_fish"]


@pytest.fixture
def old(project):
    return create_season(project, 1998, "weir", "coho")


def test_they_count_in_composition_and_the_charts_by_day_say_that_they_lack_them(old):
    enter_old(old)
    runs = runs_of(old)
    assert {group["age"]: group["n"] for group in runs["composition"].result["by_age"]} == {
        "1.2": 1,
        "1.3": 1,
        "1.4": 2,
    }
    assert (runs["sampling"].headline["estimate"], runs["sampling"].result["days"]) == (5, [])
    assert left_out(runs["sampling"])[0].startswith("5 fish have a year but no date")
    assert days_of(old) == []
    assert "Tag 1 was given to 2 fish, on an unknown day." in [flag.message for flag in old.flags.all()]


def test_weir_samples_by_week_say_that_they_leave_them_out(old, site):
    day = enter(old, "weir_day", date="1998-08-20", site=site.id)
    enter(old, "weir_count", weir_day=day.id, species="coho", count=100)
    enter(old, "fish", weir_day=day.id, species="coho", age="2.1", tag="3", recaptured=True)
    enter(old, "fish", weir_day=day.id, species="coho", age="2.1")
    enter(old, "punch_period", date="1998-08-01", end_date="1998-08-30", mark="LUOP")
    enter_old(old)
    assert left_out(runs_of(old)["composition"])[0].startswith("4 fish have a year but no date")


@pytest.mark.parametrize("recovery_date", [None, "1998-09-01"])
def test_a_two_event_estimate_needs_no_day(project, people, recovery_date):
    season = create_season(project, 1998, "two_event", "coho")
    enter_old(season, [{"count": 199, "mark_given": "LLOP"}], stage="marking")
    seen = [{"count": 120, "recaptured": False}, {"count": 29, "recaptured": True, "marks_seen": ["LLOP"]}]
    enter_old(season, seen, stage="recovery", date=recovery_date)
    run = runs_of(season)["two_event"]
    assert run.headline["estimate"] == pytest.approx(200 * 150 / 30 - 1)
    assert run.result["marked_by_day"] == [] and left_out(run)
    page = client_of(people.viewer).get(f"{season.get_absolute_url()}analysis/two-event/")
    assert page.status_code == 200 and "no date" in page.text


def test_an_open_population_and_old_smolts(project):
    carcasses = create_season(project, 1998, "open_population", "coho")
    enter_old(carcasses, occasion=1)
    runs_of(carcasses)
    smolts = create_season(project, 1999, "smolt_trap", "coho")
    enter_old(smolts, [{"length": 90, "age": "1.0", "maturity": "smolt"}, {"length": 600, "age": "1.1"}])
    assert [group["age"] for group in runs_of(smolts)["composition"].result["by_age"]] == ["1.0"]


@pytest.mark.slow
def test_no_page_file_or_json_shows_a_day(old, people):
    _, fish = enter_old(old)
    runs_of(old)
    client, start = client_of(people.admin), old.get_absolute_url()
    waiting, seen = [start, f"{start}records/fish/", f"{start}records/capture-events/new/"], set()
    while waiting:
        page = client.get(address := waiting.pop(), follow=True)
        assert page.status_code == 200, address
        if not page.streaming and "html" in page["Content-Type"]:
            assert not [line for line in page.text.splitlines() if A_DAY_OF_1998.search(line)], address
            links = set(re.findall(f'href="({start}[^"?#]*)"', page.text)) - seen
            seen |= links
            waiting += [link for link in links if not re.search("/(setup|import|planning)/|/new/", link)]
    assert f"{start}records/fish/{fish[0].id}/" in seen
    assert "845" in client.get(f"{start}records/fish/").text
    listed = client.get("/api/v1/projects/bear-creek/seasons/1998/fish/").json()["results"]
    assert [each["date"] for each in listed] == [None] * 5
    files = {}
    for name in FORMATS:
        try:
            make_file(old, name, {}, stream := io.BytesIO())
        except JobError:
            continue
        files[name] = content = stream.getvalue()
        if zipfile.is_zipfile(stream):
            bundle = zipfile.ZipFile(stream)
            content = b"".join(
                bundle.read(part) for part in bundle.namelist() if part.endswith(("csv", "document.xml"))
            )
        assert not A_DAY_OF_1998.search(content.decode()), name
    assert files.keys() >= {"docx", "xlsx", "csv", "archive", "asl-southeast", "asl-sasap", "heads"}
    rows = csv.DictReader(io.StringIO(files["asl-southeast"].decode()))
    assert {(row["SAMPLE_DATE"], row["SAMPLE_YEAR"]) for row in rows} == {("", "1998")}


def test_they_travel_to_tablets_and_in_an_archive(old, people):
    running = Running(people)
    laptop, server = (Installation(old, people, running) for _ in range(2))
    laptop.backup()
    enter_old(old)
    server.load(laptop.archive())
    assert server.live("fish", "date") == [None] * 5
    pulled = server.sync(str(uuid.uuid4()), [])["records"]
    assert [record["values"]["date"] for record in pulled] == [None] * 6


def test_only_a_file_may_leave_the_date_out_and_a_desk_can_correct_or_date_them(old, people):
    with pytest.raises(RecordError, match="Date is missing"):
        enter(old, "capture_event")
    sheet, _ = enter_old(old)
    client, address = (
        client_of(people.crew),
        f"{old.get_absolute_url()}records/capture-events/{sheet.id}/edit/",
    )
    assert client.post(address, {"base_version": 1, "crew": "A. Crew"}).status_code == 302
    assert column(old.project, "capture_event", "crew") == ["A. Crew"]
    client.post(address, {"base_version": 2, "date": "1998-08-20"})
    assert column(old.project, "fish", "date") == ["1998-08-20"] * 5
    assert "Date is missing" in client.post(address, {"base_version": 3}).text


OLD_FILE = """date,year,species,sex,length,age
,1998,coho,F,845,1.4
,1998,coho,F,845,1.4
1999-08-02,1999,coho,M,690,1.3
,1999,coho,M,560,1.2
"""


def test_a_file_of_them_is_stored_once_and_undone(project):
    as_undated = {"set:sampled_at": "weir_day", "weir-fish": "all"}
    first = imported(project, "fish", OLD_FILE, as_undated)
    again = imported(project, "fish", OLD_FILE, as_undated)
    fish = stored(project, "fish")
    assert Counter((each["year"], each["date"]) for each in fish) == {
        (1998, None): 2,
        (1999, None): 1,
        (1999, "1999-08-02"): 1,
    }
    assert column(project, "weir_day", "date") == ["1999-08-02"]
    assert column(project, "capture_event", "gear") == ["weir", "weir"]
    for upload in (again, first):
        undo(upload, None)
    assert stored(project, "fish") == stored(project, "capture_event") == []


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_imports_back_the_same(old, other_season, kind):
    enter(old, "fish", capture_event=enter(old, "capture_event", date="1998-08-01").id, species="coho")
    enter_old(old, gear="seine")
    workbook = io.BytesIO()
    if kind == "xlsx":
        make_file(old, "xlsx", {}, workbook)
    for project in (old.project, other_season.project):
        for name, layout in (("capture_event", "capture-events"), ("fish", "fish")):
            content = workbook.getvalue() if kind == "xlsx" else "".join(record_csv(old, FORMS[name]))
            imported(project, layout, content)
        copy = project.seasons.get(year=1998)
        assert Counter(each["date"] for each in stored(project, "fish")) == {None: 5, "1998-08-01": 1}
        assert len(list(record_rows(copy, FORMS["capture_event"]))) == 2


def test_batches_of_each_sex_are_stored_apart(project):
    content = "Year,Species,Age,Males,Females\n1998,coho,1.1,30,22\n1998,coho,2.1,,5"
    imported(project, "fish", content, {"map:Males": "count,sex:M", "map:Females": "count,sex:F"})
    batches = sorted((fish["sex"], fish["age"], fish["count"]) for fish in stored(project, "fish"))
    assert batches == [("F", "1.1", 22), ("F", "2.1", 5), ("M", "1.1", 30)]
