import datetime
import threading

import pytest
from django.db import connection
from django.utils import timezone

from weirlog.jobs.models import Job, JobError
from weirlog.jobs.progress import progress_of
from weirlog.jobs.queue import LONGEST_DELAY, enqueue
from weirlog.jobs.work import MOST_ATTEMPTS, recover_abandoned, work_now

calls = []


def handler(job, progress):
    calls.append(job.id)
    if job.arguments.get("refuse"):
        raise JobError("The file is empty. Choose another.")
    progress(0.5, "Halfway")
    return [1 / job.arguments.get("divisor", 1), *progress_of(job)]


@pytest.fixture(autouse=True)
def _handler(settings, monkeypatch):
    monkeypatch.setattr("weirlog.jobs.work.SECOND_LOOK_SECONDS", 0)
    calls.clear()
    settings.JOB_HANDLERS = {"test": f"{__name__}.handler"}


def cut_off(job, attempts=1):
    long_ago = timezone.now() - datetime.timedelta(minutes=5)
    Job.objects.filter(id=job.id).update(state="running", attempts=attempts, alive_at=long_ago)


def test_a_job_runs_once_and_keeps_its_result(project):
    enqueue("test", project, {"divisor": 4})
    work_now()
    work_now()
    assert Job.objects.values_list("state", "result").get() == ("done", [0.25, 0.5, "Halfway"])
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("arguments", "words"), [({"refuse": True}, "Choose another"), ({"divisor": 0}, "safe")]
)
def test_a_failure_keeps_its_reason(project, arguments, words):
    enqueue("test", project, arguments)
    work_now()
    assert words in Job.objects.get(state="failed").error


def test_an_endless_burst_cannot_put_a_job_off_for_ever(project):
    first = enqueue("test", project, {}, key="k", delay=1)
    again = enqueue("test", project, {}, key="k", delay=3600)
    assert (again.id, again.not_before) == (first.id, first.created_at + LONGEST_DELAY)


def test_a_request_during_a_run_waits_for_it(project):
    running = enqueue("test", project, {}, key="k")
    Job.objects.update(state="running", alive_at=timezone.now())
    assert enqueue("test", project, {}, key="k").id != running.id
    recover_abandoned()
    work_now()
    assert calls == []


def test_a_job_whose_worker_died_is_run_again(project):
    cut_off(enqueue("test", project, {}))
    recover_abandoned()
    work_now()
    assert Job.objects.values_list("state", "attempts").get() == ("done", 2)


def test_a_job_that_keeps_killing_its_worker_is_given_up(project):
    cut_off(enqueue("test", project, {}), attempts=MOST_ATTEMPTS)
    recover_abandoned()
    assert "cut off" in Job.objects.get(state="failed").error


def test_workers_side_by_side_run_each_job_once(transactional_db, project, settings):
    settings.REDIS_URL = ""
    ids = [enqueue("test", project, {}).id for _ in range(20)]
    threads = [threading.Thread(target=lambda: (work_now(), connection.close())) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(calls) == sorted(ids)
