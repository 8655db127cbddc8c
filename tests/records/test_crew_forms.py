"""Bycatch, the day log, hours, radio tags' spellings and longitudes, on the server."""

import uuid

import pytest

from tests.fixtures.copies import Installation, Running, Tablet, exchange
from tests.fixtures.projects import client_of, enter
from tests.fixtures.studies import enter_study
from weirlog.analysis.results import analyses_of
from weirlog.jobs.work import work_now
from weirlog.records.checks import run_checks
from weirlog.records.reading import live_records
from weirlog.studies.radio.compute import tracks_of
from weirlog.studies.radio.gather import gather
from weirlog.studies.radio.options import ZONES


def flags(season):
    run_checks(season)
    return {flag.check_name: flag.message for flag in season.flags.all()}


@pytest.mark.slow
def test_bycatch_changes_no_estimate_even_if_it_is_of_the_studys_species(season):
    def runs():
        work_now()
        return {each.kind: each.latest_run for each in analyses_of(season)}

    enter_study(season)
    before = runs()
    for event in live_records(season, "capture_event"):
        for species in ("coho", "pink"):
            enter(season, "bycatch_count", capture_event=event.id, species=species, count=40)
    assert before["two_event"].headline["estimate"] and runs() == before
    assert "40 of the study's species" in flags(season)["studied_bycatch"]


def test_two_tablets_add_to_one_days_log_and_one_sets_bycatch_without_conflict(season, people):
    event = enter(season, "capture_event", date="2026-08-20").id
    server = Installation(season, people, Running(people))
    for note in ("Bear at the weir", "River rising"):
        tablet = Tablet(is_updated=True)
        tablet.do("create", "log_entry", date="2026-08-20", time="08:00", comment=note)
        tablet.do("increment", "bycatch_count", capture_event=event, species="pink", count=3)
        tablet.sync(server)
        tablet.resend(server)
    assert server.live("log_entry", "comment") == ["Bear at the weir", "River rising"]
    assert (server.live("bycatch_count", "count"), server.conflicts) == ([6], [])


@pytest.mark.server
def test_a_weir_count_tells_its_steps_by_the_projects_hour_wherever_they_travel(season, people, weir_day):
    running = Running(people)
    laptop, server = (Installation(season, people, running) for _ in range(2))
    line = {"weir_day": weir_day.id, "species": "coho"}
    # Alaska's summer time is eight hours behind.
    steps = {"2026-08-20T16:59:59.000Z": 5, "2026-08-20T17:00:00.000Z": 2, "2026-08-20T17:30:00Z": -1}
    steps |= {"2026-08-21T07:10:00Z": 3, "yesterday": 100, "2026-08-20T09:00": 100, None: 100}
    what = {"payload_version": 1, "form": "weir_count", "action": "increment", "record": str(uuid.uuid4())}
    operations = [
        {**what, "id": str(uuid.uuid4()), "recorded_at": at, "values": {**line, "count": step}}
        for at, step in steps.items()
    ]
    laptop.sync(str(uuid.uuid4()), operations * 2)
    exchange(laptop, server)
    (pulled,) = (each for each in server.sync(str(uuid.uuid4()), [])["records"] if "hours" in each)
    assert pulled["values"]["count"] == 309
    assert pulled["hours"] == {"2026-08-20T08": 5, "2026-08-20T09": 1, "2026-08-20T23": 3}


def test_a_busy_tallys_hours_stay_right_from_pull_to_pull_and_through_a_restore(season, people, weir_day):
    server = Installation(season, people, Running(people))
    what = {"payload_version": 1, "form": "weir_count", "action": "increment", "record": str(uuid.uuid4())}
    what["values"] = {"weir_day": weir_day.id, "species": "coho", "count": 1}

    def hours_after(taps, hour):
        steps = [
            {**what, "id": str(uuid.uuid4()), "recorded_at": f"2026-08-20T{hour}:00-08:00"}
            for _ in range(taps)
        ]
        hours = server.sync(str(uuid.uuid4()), steps)["records"][-1]["hours"]
        return {int(stamp[-2:]): fish for stamp, fish in hours.items()}

    assert hours_after(110, 10) == {10: 110}
    backup = server.backup()
    assert hours_after(2, 10) == {10: 112}
    assert hours_after(3, 11) == {10: 112, 11: 3}
    server.restore(backup)
    assert hours_after(7, 12) == {10: 110, 12: 7}


def test_a_frequency_is_the_same_however_it_is_written(season, people, weir_day):
    fish = enter(season, "fish", weir_day=weir_day.id, species="coho")
    tag = {"date": "2026-08-01", "species": "coho", "code": "07"}
    enter(season, "radio_tag", **tag, frequency="151.220", fish=fish.id)
    flight = enter(season, "tracking_survey", date="2026-09-01")
    for frequency, code in (("151.22", "7"), ("151220", "07"), ("151.022", "07")):
        enter(season, "detection", tracking_survey=flight.id, frequency=frequency, code=code, comment="Heard")

    assert flags(season) == {
        "unknown_radio_tag": "Radio tag 151.022-07 was heard on 1 Sep, but no fish carries it."
    }
    options = {**dict.fromkeys(ZONES, ()), "period_ends": [], "early_death_days": 7}
    _, found = tracks_of(gather(season, "coho", options), options)
    assert [len(track.detections) for track in found.tracks] == [2]
    client = client_of(people.viewer)
    for query in ("frequency=151.2200&code=007", "q=151.220"):
        assert (
            client.get(f"/api/v1/projects/bear-creek/seasons/2026/detections/?{query}").json()["count"] == 2
        )
    assert client.get(f"{season.get_absolute_url()}records/fish/{fish.id}/").text.count("Heard") == 2

    enter(season, "radio_tag", **{**tag, "date": "2026-08-02"}, frequency="151.22")
    assert "radio_tag_twice" in flags(season)


def test_a_longitude_without_its_minus_is_flagged_by_the_projects_own_whereabouts(season, site):
    enter(season, "capture_event", date="2026-08-20", latitude=52.9, longitude=173.1)
    assert flags(season) == {}
    enter(season, "capture_event", date="2026-08-20", latitude=57, longitude=135.15)
    assert flags(season) == {
        "longitude_sign": "Longitude 135.15 is far from this project. Was -135.15 meant?"
    }
    season.project.time_zone = "Asia/Vladivostok"
    assert flags(season) == {}
    season.project.sites.create(name="Upper weir", longitude=-135.2)
    assert "Upper weir (-135.2)" in flags(season)["longitude_sign"]
