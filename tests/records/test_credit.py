"""A tablet's entry is credited to whoever made it, by every road, and never to an outsider."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tests.archive.test_archive import archived, elsewhere, load
from tests.fixtures.projects import client_of, make_user
from tests.records.test_sync import Tablet
from weirlog.projects.roles import Role
from weirlog.records.models import Change, Operation
from weirlog.records.sync import apply_held

STRANGER = "The tablet named somebody who is not on this project's crew."


@pytest.fixture
def tablet(people, season, project):
    make_user("night", project, Role.CREW)
    return Tablet(people.crew, season)


def fish_by(tablet, weir_day, **stamp):
    return {**tablet.make("create", "fish", weir_day=weir_day.id, species="coho"), **stamp}


def credits():
    return list(Change.objects.filter(form="fish").order_by("revision").values_list("username", "reason"))


def test_each_entry_of_one_sync_has_its_own_maker_and_an_old_tablets_has_the_sender(season, tablet, weir_day):
    made = [fish_by(tablet, weir_day, **stamp) for stamp in ({"author": "night"}, {"author": "crew"}, {})]
    assert tablet.send(*made) == ["applied"] * 3
    assert credits() == [("night", "Sent by crew."), ("crew", ""), ("crew", "")]
    history = f"/api/v1/projects/bear-creek/seasons/2026/fish/{made[0]['record']}/history/"
    assert '"username":"night"' in tablet.client.get(history).text.replace(": ", ":")


def test_a_name_that_may_not_record_here_is_not_taken_and_the_fish_is(project, tablet, weir_day):
    left = make_user("left", project, Role.CREW)
    left.is_active = False
    left.save()
    names = ["outsider", "viewer", "left", "nobody", "", "a\0", 7, ["night"], {"username": "night"}]
    assert set(tablet.send(*(fish_by(tablet, weir_day, author=name) for name in names))) == {"applied"}
    assert credits() == [("crew", STRANGER)] * len(names)


def test_a_name_brings_no_powers_and_outlasts_a_hold(people, season, tablet, weir_day):
    viewer = Tablet(people.viewer, season)
    assert viewer.post([fish_by(viewer, weir_day, author="admin")]).status_code == 403
    season.locked_at = timezone.now()
    season.save()
    assert tablet.send(fish_by(tablet, weir_day, author="admin")) == ["held"]
    season.locked_at = None
    season.save()
    apply_held(season, people.biologist, [Operation.objects.get().id])
    assert credits() == [("admin", "Held, then applied by biologist. Sent by crew.")]


def test_a_queue_file_credits_the_maker_and_not_whoever_carries_it(people, season, tablet, weir_day):
    operations = [fish_by(tablet, weir_day, author="night", season=str(season.id))]
    queue = {"format": "weirlog-queue", "version": 1, "device": {"id": tablet.id}, "operations": operations}
    file = SimpleUploadedFile("queue.json", json.dumps(queue).encode())
    client_of(people.biologist).post("/field/queue/", {"file": file})
    assert tablet.send(*operations) == ["applied"]
    assert credits() == [("night", "Sent by biologist.")]


def test_an_archive_keeps_the_maker(season, tablet, weir_day):
    with elsewhere():
        tablet.send(fish_by(tablet, weir_day, author="night"))
        content = archived(season)
    load(content, season.project)
    assert credits() == [("night", "Sent by crew.")]


def test_a_tablet_learns_only_the_crews_that_its_user_is_on(people, tablet):
    def crews(user):
        found = client_of(user).get("/api/v1/sync/").json()["crews"]
        return {project: [each["username"] for each in crew] for project, crew in found.items()}

    assert crews(people.crew) == {"bear-creek": ["admin", "biologist", "crew", "night"]}
    assert crews(people.viewer) == {}
    assert crews(people.outsider) == {"otter-river": ["outsider"]}
