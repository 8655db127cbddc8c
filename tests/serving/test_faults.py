"""Real servers are broken while tablets send to them. No acknowledged fish may be lost or doubled."""

import contextlib
import sys
import threading
from pathlib import Path

import psycopg
import pytest

from tests.fixtures.installations import Installation
from tests.fixtures.remote_tablet import RemoteTablet, acknowledged_to
from tests.fixtures.workers import wait_until

pytestmark = [pytest.mark.process, pytest.mark.faults]


@pytest.fixture(scope="module")
def running_agency(tmp_path_factory, own_postgres, own_redis, seed):
    home = tmp_path_factory.mktemp("agency") / "home"
    agency = Installation(home, DATABASE_URL=own_postgres.new_database(), REDIS_URL=own_redis.url)
    try:
        agency.run("restore", seed.backup)
        agency.worker = agency.start("worker", "--processes", 1)
        agency.server = agency.serve()
        yield agency
    finally:
        agency.close()


@pytest.fixture
def agency(running_agency, seed):
    """One server, worker, PostgreSQL and Redis live through all these tests, as an agency's would."""
    wait_until(lambda: RemoteTablet(running_agency.url, seed).health()["status"] == "ok", seconds=180)
    return running_agency


@contextlib.contextmanager
def crew_sending(url, seed):
    """Four tablets that keep sending. Leaves when each has had a request fail."""
    tablets = [RemoteTablet(url, seed) for _ in range(4)]

    def keep_sending(tablet):
        tablet.work_the_weir(10)
        while tablet.send():
            tablet.work_the_weir(10)

    threads = [threading.Thread(target=keep_sending, args=[tablet], daemon=True) for tablet in tablets]
    for thread in threads:
        thread.start()
    wait_until(lambda: all(len(tablet.acknowledged) >= 40 for tablet in tablets))
    yield tablets
    for thread in threads:
        thread.join()


def assert_nothing_lost_or_doubled(tablets, before=((), 0)):
    fish, tally = tablets[0].stored()
    promised, counted = acknowledged_to(*tablets)
    assert set(promised) <= set(fish)
    # A request is stored whole or not at all, and each brings as many tallies as fish.
    assert tally - before[1] == len(fish) - len(before[0]) >= counted
    for tablet in tablets:
        assert tablet.queue
        tablet.queue, tablet.acknowledged = tablet.acknowledged + tablet.queue, []
        tablet.send_all()
    promised, counted = acknowledged_to(*tablets)
    assert tablets[0].stored() == (sorted([*before[0], *promised]), before[1] + counted)


def mark_and_inspect(tablet):
    """Adds to the study, and returns Chapman's estimate from all of it that the server has."""
    seed = tablet.seed
    tablet.enter("create", "fish", capture_event=seed.marking, count=200, mark_given="LLOP")
    tablet.enter("create", "fish", capture_event=seed.recovery, count=130)
    tablet.enter(
        "create", "fish", capture_event=seed.recovery, count=20, recaptured=True, marks_seen=["LLOP"]
    )
    assert tablet.send().ok
    rounds = tablet.read(f"fish/?capture_event={seed.marking}")["count"]
    return (200 * rounds + 1) * (150 * rounds + 1) / (20 * rounds + 1) - 1


def settled_estimate(tablet):
    def settled():
        analysis = tablet.read("analyses/two-event/")
        return analysis.get("newer_data_waiting") is False and analysis

    return wait_until(settled, seconds=180)["run"]["headline"]["estimate"]


def test_a_laptop_is_killed_in_mid_sync(laptop, seed):
    server = laptop.serve()
    with crew_sending(laptop.url, seed) as tablets:
        server.kill()
    laptop.serve()
    assert_nothing_lost_or_doubled(tablets)


def limit_files(server, size):
    import resource

    limits = (size or resource.RLIM_INFINITY, resource.RLIM_INFINITY)
    for children in Path(f"/proc/{server.process.pid}/task").glob("*/children"):
        for child in children.read_text().split():
            resource.prlimit(int(child), resource.RLIMIT_FSIZE, limits)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can limit a running process")
def test_a_laptop_runs_out_of_room(laptop, seed):
    """The kernel refuses to let the server's files grow, which needs no disk to be filled."""
    server = laptop.serve()
    with crew_sending(laptop.url, seed) as tablets:
        limit_files(server, 200_000)
    refusal = tablets[0].send()
    assert (refusal.status_code, refusal.json()["code"]) == (503, "disk_full")
    # Reading goes on. A request may have been stored just before its answer failed.
    assert set(tablets[0].stored()[0]) >= set(acknowledged_to(*tablets)[0])
    limit_files(server, None)
    assert_nothing_lost_or_doubled(tablets)
    expected = mark_and_inspect(tablets[0])
    assert settled_estimate(tablets[0]) == pytest.approx(expected)


def test_an_agency_server_is_killed_in_mid_sync(agency, seed):
    before = RemoteTablet(agency.url, seed).stored()
    with crew_sending(agency.url, seed) as tablets:
        agency.server.kill()
    agency.server = agency.serve()
    assert_nothing_lost_or_doubled(tablets, before)


def test_postgresql_crashes_and_comes_back(agency, own_postgres, seed):
    before = RemoteTablet(agency.url, seed).stored()
    with crew_sending(agency.url, seed) as tablets:
        own_postgres.crash()
    refusal, health = tablets[0].send(), tablets[0].http.get(f"{agency.url}/healthz")
    own_postgres.start()
    assert (refusal.status_code, refusal.json()["code"]) == (503, "database_away")
    assert (health.status_code, health.json()["status"]) == (503, "down")
    assert_nothing_lost_or_doubled(tablets, before)
    expected = mark_and_inspect(tablets[0])
    assert settled_estimate(tablets[0]) == pytest.approx(expected)


def test_entry_goes_on_while_redis_is_away_and_runs_catch_up(agency, own_redis, seed):
    tablet = RemoteTablet(agency.url, seed)
    own_redis.crash()
    try:
        expected = mark_and_inspect(tablet)
        health = tablet.health()
        assert (health["status"], health["queue"]["ok"], health["database"]["ok"]) == (
            "degraded",
            False,
            True,
        )
        assert tablet.http.get(f"{agency.url}/healthz?strict").status_code == 503
        wait_until(lambda: "Redis cannot be reached" in agency.server.output)
    finally:
        own_redis.start()
    assert settled_estimate(tablet) == pytest.approx(expected)


def test_a_worker_is_killed_in_mid_run(agency, seed):
    tablet, url = RemoteTablet(agency.url, seed), agency.environment["DATABASE_URL"]
    first = mark_and_inspect(tablet)
    assert settled_estimate(tablet) == pytest.approx(first)
    runs = (
        "SELECT count(*) FROM analysis_run "
        "WHERE analysis_id IN (SELECT id FROM analysis_analysis WHERE kind = 'two_event')"
    )
    with psycopg.connect(url) as database:
        [runs_before] = database.execute(runs).fetchone()
        # The lock holds the worker at the moment when it would store its run.
        database.execute("LOCK analysis_run IN SHARE MODE")
        second = mark_and_inspect(tablet)
        waiting = "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'analysis_run'::regclass"
        wait_until(lambda: database.execute(waiting).fetchone(), seconds=120)
        agency.worker.kill()
        database.rollback()
        assert tablet.read("analyses/two-event/")["run"]["headline"]["estimate"] == pytest.approx(first)
        agency.worker = agency.start("worker", "--processes", 1)
        assert settled_estimate(tablet) == pytest.approx(second)
        assert database.execute(runs).fetchone() == (runs_before + 1,)
    assert "was cut off on attempt 1" in agency.worker.output
