"""The page, the API and the command."""

import datetime
import io
import threading
import zipfile

import docx
import pytest
from django.db import connection
from django.utils import timezone

from tests.exports.files import csv_rows, exported, styled
from tests.fixtures.browser import serious_faults
from tests.fixtures.projects import client_of, enter
from tests.fixtures.studies import enter_study
from weirlog.cli import main
from weirlog.exports.models import ExportFile
from weirlog.jobs.models import Job
from weirlog.jobs.work import work_now
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records
from weirlog.records.snapshot import snapshot

EXPORTS = "/api/v1/projects/bear-creek/seasons/2026/exports/"


def ask(client, name, **options):
    return client.post(EXPORTS, {"format": name, **options}, content_type="application/json")


@pytest.fixture
def command(monkeypatch, capsys):
    """`weirlog export` on the tests' database, which is open already."""
    monkeypatch.setattr("weirlog.commands.export.open_installation", lambda demo: None)
    return lambda *words: (main(["export", *map(str, words)]), capsys.readouterr().err)


@pytest.mark.browser
def test_one_click_saves_the_report(season, people, worker, open_page, undrawn):
    enter_study(season, compute=False)
    page = open_page(people.viewer, f"{season.get_absolute_url()}export/")
    with page.expect_download(timeout=90_000) as saving:
        page.get_by_role("form", name="Report in Word").get_by_role("button").click()
    assert saving.value.suggested_filename == "bear-creek-2026-report.docx"
    assert "999 fish" in styled(docx.Document(str(saving.value.path())), "Abstract")[0]
    page.reload()
    page.get_by_role("form", name="Heads for the tag lab").get_by_role("button").click()
    page.get_by_text("No fish has a head tag").wait_for()
    assert serious_faults(page) == []


def test_the_page_offers_what_suits_the_season_and_the_role(season, people):
    enter_study(season)
    viewer, biologist = (
        client_of(user).get(f"{season.get_absolute_url()}export/").text
        for user in (people.viewer, people.biologist)
    )
    assert 'value="spas"' in viewer and 'value="btspas"' not in viewer
    assert 'value="archive"' in biologist and 'value="archive"' not in viewer


@pytest.mark.server
def test_the_api_makes_a_file_as_a_job(season, weir_day, people):
    client = client_of(people.viewer)
    started = ask(client, "csv")
    address = started["Location"]
    assert (started.status_code, started.json()["state"]) == (202, "queued")
    assert ask(client, "csv").json()["id"] == started.json()["id"]
    assert "not ready" in client.get(f"{address}file/").json()["message"]
    work_now()
    download = client.get(client.get(address).json()["file"], headers={"Accept": "application/zip"})
    assert 'filename="bear-creek-2026-records.zip"' in download["Content-Disposition"]
    assert download.getvalue() == exported(season, "csv")[0]
    assert client_of(people.admin).get(f"{address}file/").status_code == 404


def test_the_archive_is_for_biologists(season, people):
    assert ask(client_of(people.crew), "archive").status_code == 403
    client = client_of(people.biologist)
    address = ask(client, "archive")["Location"]
    work_now()
    assert (
        "datapackage.json" in zipfile.ZipFile(io.BytesIO(client.get(f"{address}file/").getvalue())).namelist()
    )
    season.project.members.filter(user=people.biologist).update(role="viewer")
    assert client.get(f"{address}file/").status_code == 403


@pytest.mark.parametrize(
    ("name", "options", "remedy"),
    [
        ("pdf", {}, "Use one of: docx"),
        ("csv", {"week": 3}, "use: weekly"),
        ("mark", {"species": "trout"}, "Use one of: chinook"),
        ("spas", {"strata": "\x00"}, "Use one of: time, place"),
        ("csv", {"colour": "red"}, "Use: format"),
        ("weekly", {}, "Enter or import"),
    ],
)
def test_a_bad_request_names_its_remedy(season, people, name, options, remedy):
    answer = ask(client_of(people.viewer), name, **options)
    assert answer.status_code == 400 and remedy in answer.json()["message"]


@pytest.mark.server
def test_a_new_file_replaces_the_last_and_old_ones_go(season, people):
    client = client_of(people.viewer)
    for _ in range(2):
        ask(client, "csv")
        work_now()
    assert ExportFile.objects.count() == 1
    Job.objects.update(finished_at=timezone.now() - datetime.timedelta(days=8))
    assert client.get(EXPORTS).json()["results"] == []
    ask(client, "xlsx")
    assert ExportFile.objects.count() == 0


def test_the_command_writes_csv_into_a_folder(season, weir_day, command, tmp_path):
    assert command("bear-creek", 2026, "--format", "csv", "--output", tmp_path / "new" / "out") == (0, "")
    files = {path.stem: path.read_bytes() for path in (tmp_path / "new" / "out").iterdir()}
    assert files.keys() == {form.slug for form in FORMS.values()}
    assert csv_rows(files["weir-days"])[0]["site"] == "Main weir"


def test_the_command_names_a_file_in_a_folder_and_labels_simulated_data(season, weir_day, command, tmp_path):
    season.simulated = True
    season.save()
    status, said = command("bear-creek", 2026, "--format", "weekly", "--output", tmp_path)
    assert status == 0 and "These data are simulated" in said
    assert [path.name for path in tmp_path.iterdir()] == [
        "bear-creek-2026-simulated-2026-08-16-weekly-update.docx"
    ]


@pytest.mark.parametrize(
    ("project_name", "year", "name", "output", "said"),
    [
        ("bear", 2026, "csv", "out", "Use one of: bear-creek"),
        ("bear-creek", 10**30, "csv", "out", "Use one of: 2026"),
        ("bear-creek", 2026, "csv", "old", "Give a folder"),
        ("bear-creek", 2026, "archive", "old/under", "cannot be written"),
        ("bear-creek", 2026, "heads", "old", "No fish has a head tag"),
    ],
)
def test_the_command_exits_2_and_spoils_nothing(
    season, command, tmp_path, project_name, year, name, output, said
):
    (tmp_path / "old").write_text("kept")
    status, error = command(project_name, year, "--format", name, "--output", tmp_path / output)
    assert status == 2 and said in error
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


@pytest.mark.server
def test_an_export_sees_one_moment_and_holds_up_no_tablet(transactional_db, season, weir_day):
    def add_a_fish():
        enter(season, "fish", weir_day=weir_day.id, species="coho")
        connection.close()

    with snapshot():
        assert live_records(season, "fish").count() == 0
        tablet = threading.Thread(target=add_a_fish)
        tablet.start()
        tablet.join(30)
        assert not tablet.is_alive() and live_records(season, "fish").count() == 0
    assert live_records(season, "fish").count() == 1
