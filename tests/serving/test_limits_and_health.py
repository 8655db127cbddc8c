import datetime
import logging

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tests.fixtures.projects import client_of
from weirlog.errors import CommandError
from weirlog.installation import configuration
from weirlog.installation.serving.logs import LineFormatter
from weirlog.jobs.models import Job
from weirlog.jobs.queue import enqueue


def test_a_request_over_the_limit_is_told_the_limit(people, season, settings):
    settings.LARGEST_UPLOAD, settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2 * 2**20, 2**20
    client = client_of(people.biologist)
    upload = client.post(
        "/p/bear-creek/2026/import/", {"file": SimpleUploadedFile("fish.csv", bytes(2**21 + 1))}
    )
    assert upload.status_code == 413
    assert "at most 2 MB" in upload.text
    posted = client.post(f"/api/v1/sync/{season.id}/", " " * 2**21, content_type="application/json")
    assert (posted.status_code, posted.json()["code"]) == (413, "too_large")
    assert "at most 1 MB" in posted.json()["message"]


def test_one_users_flood_does_not_slow_another(people, settings):
    cache.clear()
    settings.API_CALLS_A_MINUTE = 3
    flooder = client_of(people.crew)
    answers = [flooder.get("/api/v1/projects/") for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert "3 times a minute" in answers[-1].json()["message"]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert client_of(people.viewer).get("/api/v1/projects/").status_code == 200


def test_health_shows_a_queue_that_nobody_serves(client, project):
    job = enqueue("refresh", project, {})
    Job.objects.filter(id=job.id).update(not_before=timezone.now() - datetime.timedelta(hours=1))
    answer = client.get("/healthz")
    health = answer.json()
    assert (answer.status_code, health["status"], health["database"]["ok"]) == (200, "degraded", True)
    assert health["workers"] == {"ok": False, "alive": 0}
    assert (health["queue"]["ok"], health["queue"]["waiting"]) == (False, 1)
    assert health["queue"]["longest_wait_seconds"] == pytest.approx(3600, abs=60)
    assert client.get("/healthz?strict").status_code == 503


def test_the_log_says_who_did_what_and_keeps_no_links_secret(people, caplog):
    caplog.handler.setFormatter(LineFormatter())
    with caplog.at_level(logging.INFO):
        client_of(people.crew).post("/password/link/hush-hush_1/")
    assert "POST '/password/link/SECRET/' 404" in caplog.text
    assert "by crew from 127.0.0.1" in caplog.text
    assert "hush" not in caplog.text


@pytest.mark.parametrize(
    ("public_url", "seen"), [("", "127.0.0.1"), ("https://weirlog.example.org", "192.0.2.9")]
)
def test_only_a_proxy_is_believed_about_an_address(client, db, settings, public_url, seen):
    settings.PUBLIC_URL = public_url
    answer = client.get("/accounts/sign-in/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.9"})
    assert answer.wsgi_request.META["REMOTE_ADDR"] == seen


@pytest.mark.parametrize("ending", ["/", "//", ":8443/", "/weirlog"])
def test_an_address_that_caddy_would_read_as_one_path_is_refused(monkeypatch, ending):
    monkeypatch.setenv("WEIRLOG_URL", f"https://weirlog.example.org{ending}")
    with pytest.raises(CommandError, match="or last slash"):
        configuration.public_url()


def test_a_server_needs_an_https_address_and_a_long_key(monkeypatch):
    monkeypatch.setenv("WEIRLOG_URL", "weirlog.example.org")
    with pytest.raises(CommandError, match="Write it as https://"):
        configuration.public_url()
    monkeypatch.setenv("WEIRLOG_URL", "https://weirlog.example.org")
    monkeypatch.setenv("WEIRLOG_SECRET_KEY", "changeme")
    with pytest.raises(CommandError, match="50 random characters"):
        configuration.secret_key()


@pytest.mark.parametrize("url", ["mysql://db/weirlog", "postgres://weirlog:hush#hush@db/weirlog", "weirlog"])
def test_a_bad_database_url_is_explained_and_not_repeated(url):
    with pytest.raises(CommandError, match="DATABASE_URL cannot be read") as refusal:
        configuration.database_from(url)
    assert "hush" not in str(refusal.value)


def test_a_data_folder_that_cannot_be_made_is_named(monkeypatch, tmp_path):
    (tmp_path / "a-file").touch()
    monkeypatch.setenv("WEIRLOG_HOME", str(tmp_path / "a-file"))
    with pytest.raises(CommandError, match="Set WEIRLOG_HOME"):
        configuration.data_folder()
