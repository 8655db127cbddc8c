"""New data leads to a new run, and a failure never takes the last good one away."""

import datetime

import pytest
from django.utils import timezone

from estimation.results import plain
from tests.fixtures.projects import client_of
from tests.fixtures.studies import chapman, correct, enter_study
from tests.fixtures.workers import wait_until
from weirlog.analysis.models import Run
from weirlog.analysis.results import shown_run
from weirlog.analysis.runs import repeat
from weirlog.jobs.models import Job
from weirlog.jobs.work import work_now

pytestmark = pytest.mark.server

PAGE = "/p/bear-creek/2026/analysis/two-event/"


def estimate(season):
    run = shown_run(season, "two_event", "coho")
    return run and run.headline["estimate"]


def runs():
    return Run.objects.filter(analysis__kind="two_event")


def test_a_burst_of_changes_leads_to_one_run_with_nobody_asking(worker, season):
    marked, *_ = enter_study(season, compute=False)
    assert wait_until(lambda: estimate(season)) == pytest.approx(chapman(199, 149, 29))
    for count in range(200, 230):
        correct(season, marked, count=count)
    wait_until(lambda: not Job.objects.filter(finished_at=None).exists())
    assert estimate(season) == pytest.approx(chapman(229, 149, 29))
    # One more is allowed, since a busy machine may pause for longer than the burst's delay.
    assert runs().count() <= 3


def test_a_change_that_bears_on_nothing_makes_no_run(season):
    marked, *_ = enter_study(season)
    correct(season, marked, comment="Checked against the paper form")
    work_now()
    assert runs().count() == 1


def test_a_run_can_be_repeated_from_what_it_stored(season):
    marked, *_ = enter_study(season)
    correct(season, marked, count=500)
    assert plain(repeat(runs().get()).result) == runs().get().result


def test_more_recaptures_than_marks_fails_with_its_reason_and_keeps_the_last_result(season, people):
    marked, *_ = enter_study(season)
    correct(season, marked, count=5)
    work_now()
    for path in ("/p/bear-creek/2026/", PAGE):
        text = client_of(people.viewer).get(path).text
        assert "last run failed" in text and "recaptured" in text and "999" in text
    correct(season, marked, count=299)
    work_now()
    assert "last run failed" not in client_of(people.viewer).get(PAGE).text


def test_a_final_run_stays_whatever_follows(season, people):
    marked, *_ = enter_study(season)
    biologist = client_of(people.biologist)
    biologist.post(PAGE, {"final": runs().get().id})
    correct(season, marked, count=399)
    work_now()
    assert estimate(season) == pytest.approx(999)
    assert "A newer run" in biologist.get("/p/bear-creek/2026/").text
    biologist.post(PAGE, {"final": ""})
    assert estimate(season) == pytest.approx(1999)


def test_of_past_days_only_the_last_and_the_final_run_are_kept(season, people):
    marked, *_ = enter_study(season)
    client_of(people.biologist).post(PAGE, {"final": runs().get().id})
    noon = timezone.now().replace(hour=12) - datetime.timedelta(days=3)
    for count in (299, 399, 499):
        correct(season, marked, count=count)
        work_now()
    for minute, run in enumerate(runs().order_by("created_at")):
        runs().filter(id=run.id).update(created_at=noon.replace(minute=minute))
    correct(season, marked, count=599)
    work_now()
    assert [round(run.headline["estimate"]) for run in runs()] == [2999, 2499, 999]
