"""A clock that is set back leaves stored times ahead of it. One that is set forward leaves them behind."""

import datetime
import time

import pytest
from axes.models import AccessAttempt
from cryptography import x509
from django.core.cache import cache
from django.db.models import F
from django.test import Client
from django.utils import timezone

from tests.fixtures.projects import PASSWORD
from tests.imports.storing import imported
from weirlog.imports.models import Import
from weirlog.imports.undoing import undo
from weirlog.installation.backups.automatic import back_up_for
from weirlog.installation.lan.camp import Camp
from weirlog.installation.lan.certificates import authority
from weirlog.jobs import work
from weirlog.jobs.models import Job, Worker
from weirlog.jobs.queue import enqueue
from weirlog.records.errors import RecordError
from weirlog.web.templatetags.formats import ago

DAY = datetime.timedelta(days=1)
JULY = datetime.date(2026, 7, 1)


def handler(job, progress):
    return "done"


@pytest.fixture
def job(project, settings):
    settings.JOB_HANDLERS = {"test": f"{__name__}.handler"}
    return enqueue("test", project, {})


@pytest.fixture
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("WEIRLOG_HOME", str(tmp_path))
    return tmp_path


def set_clock(monkeypatch, shift):
    real = time.time
    monkeypatch.setattr(time, "time", lambda: real() + shift.total_seconds())


@pytest.mark.parametrize("ahead", [DAY, datetime.timedelta(minutes=1)])
def test_a_job_queued_before_the_clock_went_back_is_due(job, monkeypatch, ahead):
    Job.objects.update(not_before=F("not_before") + ahead, created_at=F("created_at") + ahead)
    monkeypatch.setattr(time, "sleep", lambda _: pytest.fail("The job was made to wait."))
    work.work()
    assert Job.objects.get().state == "done"


@pytest.mark.parametrize("shift", [DAY, -DAY])
@pytest.mark.parametrize("lives", [True, False])
def test_a_running_job_is_taken_back_only_if_it_is_silent(job, monkeypatch, shift, lives):
    Job.objects.update(state="running", attempts=1, alive_at=timezone.now() + shift)
    monkeypatch.setattr(time, "sleep", lambda _: lives and Job.objects.update(alive_at=timezone.now()))
    work.recover_abandoned()
    assert Job.objects.get().state == ("running" if lives else "queued")


def test_health_is_not_deceived_by_times_ahead(client, job):
    Job.objects.update(not_before=timezone.now() + DAY)
    Worker.objects.create(name="dead", alive_at=timezone.now() + DAY)
    assert not Worker.alive().exists()
    assert client.get("/healthz").json()["queue"]["ok"] is False
    assert ago(timezone.now() + DAY) == "before the clock was set back"


def test_backups_go_on_when_a_date_comes_round_again(transactional_db, project, home, monkeypatch):
    for day in (JULY, JULY + DAY, JULY, JULY):
        back_up_for(day)
    set_clock(monkeypatch, -DAY / 2)
    back_up_for(JULY)
    back_up_for(JULY)
    names = {path.stem.removeprefix("daily-2026-") for path in home.glob("backups/*")}
    assert names == {"07-01", "07-02", "07-01-2", "07-01-3"}


def test_backups_dated_ahead_do_not_crowd_out_newer_ones(transactional_db, project, home):
    (home / "backups").mkdir()
    for day in range(10, 24):
        (home / f"backups/daily-2031-01-{day}.zip").touch()
    for later in range(3):
        back_up_for(JULY + later * DAY)
    assert [len([*home.glob(f"backups/daily-{year}*")]) for year in (2026, 2031)] == [3, 11]


def test_a_lockout_does_not_wait_for_the_clock(people):
    def sign_in(password):
        return Client().post("/accounts/sign-in/", {"username": "crew", "password": password}).status_code

    cache.clear()
    assert [sign_in("guess") for _ in range(5)][-1] == 429
    AccessAttempt.objects.update(attempt_time=F("attempt_time") + DAY)
    assert sign_in(PASSWORD) == 302


def test_imports_keep_their_order(project):
    counts = "date,species,count\n2026-08-20,coho,17\n"
    earlier = imported(project, "counts", counts)
    Import.objects.update(imported_at=F("imported_at") + DAY)
    earlier.refresh_from_db()
    imported(project, "counts", counts + "2026-08-21,coho,5\n")
    with pytest.raises(RecordError, match="Undo that one first"):
        undo(earlier, None)


@pytest.mark.parametrize("shift", [-60 * DAY, 400 * DAY])
def test_the_laptop_renews_its_certificate_when_its_clock_is_put_right(home, monkeypatch, shift):
    camp = Camp("127.0.0.1", 8000)
    before = x509.load_pem_x509_certificate(camp.certificate.read_bytes())
    set_clock(monkeypatch, shift)
    assert (camp.catch_up(), camp.catch_up()) == (True, False)
    assert x509.load_pem_x509_certificate(camp.certificate.read_bytes()) != before
    assert authority()[0].not_valid_before_utc < timezone.now() - 365 * DAY
