"""A camp laptop hands its season to the agency's server, more than once.

One database plays both: a savepoint holds what the laptop does, and is rolled back once it is archived.
"""

import contextlib
import io
import json
import uuid
import zipfile
from pathlib import Path

import frictionless
import pytest
from django.db import transaction
from django.utils import timezone

from tests.fixtures.projects import client_of, enter
from tests.fixtures.samples import one_of_each
from tests.fixtures.studies import correct, enter_study
from weirlog.analysis.results import analyses_of, shown_run
from weirlog.analysis.services import choose_options, mark_final
from weirlog.archive import write_archive
from weirlog.archive.loading import load_archive
from weirlog.archive.package import ArchiveError, open_package
from weirlog.jobs.work import work_now
from weirlog.projects.services import create_project, create_season
from weirlog.records.definitions import FORMS
from weirlog.records.models import Change, Conflict, Fish, Operation
from weirlog.records.reading import all_records, live_records, stored_records
from weirlog.records.services import Author, writing
from weirlog.records.sync import known_device, receive_operations

AWKWARD = '=1+1 <b>"é"</b>,\r\n\'@x'


@contextlib.contextmanager
def elsewhere():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def archived(season):
    write_archive(season, stream := io.BytesIO())
    return stream.getvalue()


def load(content, project):
    with open_package(io.BytesIO(content)) as package:
        return load_archive(package, project)


def state_of(season):
    records = [
        (record.id, record.version, record.voided, record.values)
        for form in FORMS.values()
        for record in stored_records(form, all_records(season, form.name))
    ]
    names = [field.name for field in Change._meta.fields if field.name != "revision"]
    history = list(Change.objects.filter(season=season).order_by("revision").values(*names))
    results = [
        (a.kind, a.options, a.final_run_id, a.problem or a.shown_run.result) for a in analyses_of(season)
    ]
    return records, history, results


def tablet_sends(season, user, action, form, **values):
    ids = {"id": str(uuid.UUID(int=1)), "record": str(uuid.UUID(int=2))}
    operation = {**ids, "payload_version": 1, "sequence": 1, "action": action, "form": form, "values": values}
    receive_operations(season, user, known_device(season.project, {"id": uuid.UUID(int=3)}), [operation])


def total(season):
    return sum(line.count for line in live_records(season, "weir_count"))


def test_an_empty_installation_gets_the_same_records_history_and_estimates(db, tmp_path):
    with elsewhere():
        season = create_season(create_project("mink", "Mink Creek"), 2026, "two_event", "coho", notes=AWKWARD)
        records = one_of_each(season, text=AWKWARD)
        marked, *_ = enter_study(season)
        with writing(season, Author(None, "desk", reason=AWKWARD)) as writer:
            writer.update("weir_day", records["weir_day"].id, {"date": "2026-07-16", "water_depth": -3.5})
            writer.increment(
                "weir_count",
                {"weir_day": records["weir_day"].id, "species": "coho", "maturity": "adult", "count": 4},
            )
            writer.void("trap_check", records["trap_check"].id)
            writer.void("weir_day", records["weir_day"].id)
            writer.restore("weir_day", records["weir_day"].id)
        analysis = choose_options(season, "two_event", {"alpha": 0.05}, reason="As planned")
        work_now()
        mark_final(analysis, shown_run(season, "two_event", "coho"), None)
        correct(season, marked, count=250)
        season.locked_at = timezone.now()
        season.save()
        work_now()
        expected, content = state_of(season), archived(season)

    (tmp_path / "season.zip").write_bytes(content)
    with contextlib.chdir(tmp_path):
        report = frictionless.validate("season.zip")
    assert report.valid and len(report.tasks) > len(FORMS), report.flatten(["title", "message"])
    project = create_project("mink", "Mink Creek")
    season = load(content, project).season
    work_now()
    assert state_of(season) == expected
    assert (season.notes, season.locked) == (AWKWARD, True)
    assert "already had" in str(load(content, project))
    assert state_of(season) == expected


def test_a_later_archive_adds_only_what_is_new_and_keeps_the_servers_work(season, weir_day):
    tally = {"weir_day": weir_day.id, "species": "coho"}
    with elsewhere():
        fish = enter(season, "fish", **tally, length=600, sex="F")
        enter(season, "weir_count", **tally, count=10)
        first = archived(season)
        correct(season, fish, length=610, tag="7")
        with writing(season, Author(None, "desk")) as writer:
            writer.increment("weir_count", {**tally, "count": 5})
        second = archived(season)
    load(first, season.project)
    correct(season, fish, length=650, sex="M")
    with writing(season, Author(None, "desk")) as writer:
        writer.increment("weir_count", {**tally, "count": 1})
    for content in (second, first, second):
        load(content, season.project)
    assert (Fish.objects.values_list("length", "sex", "tag").get(), total(season)) == ((650, "M", "7"), 16)
    assert Conflict.objects.values_list("field", "kept", "offered").get() == ("length", 650, 610)


def test_a_void_does_not_take_what_the_server_has_added_since(season, weir_day):
    with elsewhere():
        with writing(season, Author(None, "desk")) as writer:
            writer.void("weir_day", weir_day.id)
        content = archived(season)
    enter(season, "fish", weir_day=weir_day.id, species="coho")
    assert load(content, season.project).conflicts == 1
    assert live_records(season, "weir_day").exists() and live_records(season, "fish").exists()


def test_two_installations_that_were_set_up_apart_share_a_weir_day(project):
    def count(fish, **day):
        season = create_season(project, 2026, "weir", "coho")
        sheet = enter(season, "weir_day", date="2026-08-01", site=project.sites.create(name="Weir").id, **day)
        enter(season, "weir_count", weir_day=sheet.id, species="coho", count=fish)
        return season

    with elsewhere():
        content = archived(count(7, crew="AB"))
    season = count(20, water_depth=40)
    load(content, project)
    assert (live_records(season, "weir_day").values_list("crew", "water_depth").get(), total(season)) == (
        ("AB", 40),
        27,
    )


@pytest.mark.parametrize("queue_file_first", [True, False])
def test_a_tally_that_comes_by_archive_and_by_queue_file_counts_once(
    season, weir_day, people, queue_file_first
):
    enter(season, "weir_count", weir_day=weir_day.id, species="coho", count=10)

    def send():
        tablet_sends(
            season, people.crew, "increment", "weir_count", weir_day=weir_day.id, species="coho", count=3
        )

    with elsewhere():
        send()
        content = archived(season)
    if queue_file_first:
        send()
    load(content, season.project)
    send()
    assert total(season) == 13


def test_a_held_fish_travels_with_the_archive(season, weir_day, people):
    with elsewhere():
        tablet_sends(
            season, people.crew, "create", "fish", weir_day=weir_day.id, species="coho", length="6oo"
        )
        content = archived(season)
    assert load(content, season.project).held == 1
    assert Operation.objects.get(status="held", user=people.crew).content["values"]["length"] == "6oo"


@pytest.mark.parametrize("order", [("laptop", "server"), ("server", "laptop")], ids=" then ".join)
def test_archives_of_1_0_0_keep_a_tablets_order(project, order):
    """Release 1.0.0 wrote both. The count was 40. A tablet sent +60 to the laptop, then 95 to the server."""
    for name in order:
        season = load(
            (Path(__file__).with_name("written_by_1_0_0") / f"{name}.zip").read_bytes(), project
        ).season
    assert (total(season), Conflict.objects.count()) == (95, 0)


def test_the_tablets_of_a_merged_season_go_on_under_its_id(project, people):
    def set_up():
        return create_season(project, 2026, "weir", "coho"), project.sites.create(name="Weir")

    with elsewhere():
        theirs, site = set_up()
        content = archived(theirs)
    season, _ = set_up()
    load(content, project)
    device, day, crew = {"id": str(uuid.uuid4())}, str(uuid.uuid4()), client_of(people.crew)

    def operation(action, form, record, **values):
        what = {"action": action, "form": form, "record": record, "values": values}
        return {"id": str(uuid.uuid4()), "payload_version": 1, "season": str(theirs.id), **what}

    operations = [
        operation("create", "weir_day", day, date="2026-08-01", site=str(site.id)),
        operation("increment", "weir_count", str(uuid.uuid4()), weir_day=day, species="coho", count=7),
        operation("increment", "weir_count", str(uuid.uuid4()), weir_day=day, species="coho", count=2),
    ]
    queue = {"format": "weirlog-queue", "version": 1, "device": device, "operations": operations[:2]}
    upload = io.BytesIO(json.dumps(queue).encode())
    upload.name = "queue.json"
    crew.post("/field/queue/", {"file": upload})
    assert total(season) == 7

    def post(client, path, **body):
        return client.post(f"/api/v1/sync/{path}/", body, content_type="application/json")

    cursor = post(crew, theirs.id, device=device, operations=operations).json()["cursor"]
    assert total(season) == 9
    assert post(crew, "check", cursors={str(theirs.id): [cursor]}).json() == {"resend": []}
    assert post(client_of(people.outsider), theirs.id, device=device).status_code == 404


@pytest.mark.process
def test_a_name_that_the_console_cannot_show_does_not_undo_the_load(
    db, new_installation, tmp_path, monkeypatch
):
    season = create_season(create_project("lutsel", "Łutsel Creek"), 2026, "weir", "coho")
    enter(season, "capture_event", date="2026-08-01")
    (tmp_path / "season.zip").write_bytes(archived(season))
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    printed = new_installation().run("load", tmp_path / "season.zip").stdout
    assert "utsel Creek 2026: records added, 1" in printed


def test_an_archive_cannot_reach_its_records_from_another_project(season, weir_day, other_season):
    with pytest.raises(ArchiveError, match="another project"):
        load(archived(season), other_season.project)


def rewritten(content, name, edit):
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
        for member in old.namelist():
            new.writestr(member, edit(old.read(member)) if member == name else old.read(member))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda content: content[:-40], "damaged"),
        (lambda content: b"date,count\n", "not a Weirlog season archive"),
        (
            lambda content: rewritten(content, "records/weir-days.csv", lambda text: text + b"x"),
            "was changed",
        ),
        (
            lambda c: rewritten(c, "datapackage.json", lambda t: t.replace(b'"version": 2', b'"version": 9')),
            "later",
        ),
        (lambda content: content, "records added, 1"),
    ],
)
def test_the_page_loads_an_archive_or_says_why_not(season, site, people, spoil, words):
    with elsewhere():
        enter(season, "weir_day", date="2026-08-01", site=site.id)
        upload = io.BytesIO(spoil(archived(season)))
    upload.name = "season.zip"
    assert (
        words in client_of(people.admin).post("/p/bear-creek/archive/", {"archive": upload}, follow=True).text
    )
    assert live_records(season, "weir_day").exists() == ("added" in words)
