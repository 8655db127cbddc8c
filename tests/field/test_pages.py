"""The server's part: the app's files and the page that takes a queue."""

import json
import re
import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from tests.field.tablet import on_server
from tests.fixtures.projects import client_of
from weirlog.records.sync import known_device

DEVICE = {"id": str(uuid.uuid4()), "name": "Weir tablet"}


def release(season, released=200):
    values = {"date": "2026-05-01", "species": "coho", "released": released}
    ids = {"id": str(uuid.uuid4()), "record": str(uuid.uuid4()), "season": str(season.id)}
    return {**ids, "payload_version": 1, "form": "efficiency_release", "action": "create", "values": values}


def queue(*operations, **changes):
    content = {"format": "weirlog-queue", "version": 1, "device": DEVICE, "operations": operations}
    return json.dumps({**content, **changes}).encode()


def hand_in(user, content):
    return client_of(user).post("/field/queue/", {"file": SimpleUploadedFile("queue.json", content)}).text


def test_every_file_that_the_app_names_is_served_without_a_sign_in_and_kept_offline(client):
    named = set(re.findall(r'"(/field/app/[^"]+)"', client.get("/field/").text))
    worker = client.get("/field/service-worker.js").text
    assert named == set(json.loads(worker[worker.index("{") : worker.index(";")])["files"])
    icons = [icon["src"] for icon in client.get("/field/manifest.json").json()["icons"]]
    assert {client.get(address).status_code for address in [*named, *icons]} == {200}


def test_another_version_s_files_are_not_served(client, db):
    assert client.get("/field/app/0123456789ab/main.js").status_code == 404


def test_a_file_handed_in_twice_counts_once_and_a_bad_entry_is_held(season, people):
    content = queue(release(season), release(season, "lots"))
    for _ in range(2):
        page = hand_in(people.crew, content)
        assert "<dt>Held for review</dt><dd>1</dd>" in page
        assert "is not a number" in page
    assert on_server(season, "efficiency_release", "released") == [(200,)]


@pytest.mark.parametrize(
    "content",
    [b"date,count", b"\xff\xfe\x00", b"[]", b"[" * 100_000, queue()[:-9], queue(7), queue({"season": "x"})],
    ids=["csv", "binary", "list", "deep", "cut short", "not an operation", "no season"],
)
def test_another_kind_of_file_gets_the_remedy(people, content):
    assert "This is not a whole Weirlog queue file" in hand_in(people.crew, content)


def test_a_file_from_a_newer_app_asks_for_an_update(people):
    assert "Update Weirlog" in hand_in(people.crew, queue(version=2))


def test_nothing_is_taken_in_unless_the_user_may_record_in_every_season(season, other_season, people):
    assert "needs the crew role" in hand_in(people.viewer, queue(release(season)))
    for user in (people.crew, people.outsider):
        assert "Nothing was taken in" in hand_in(user, queue(release(season), release(other_season)))
    assert on_server(season, "efficiency_release") == on_server(other_season, "efficiency_release") == []


def test_a_revoked_tablet_s_file_needs_a_biologist(season, people):
    device = known_device(season.project, DEVICE)
    device.revoked_at = timezone.now()
    device.save()
    assert "a biologist or an admin must" in hand_in(people.crew, queue(release(season)))
    hand_in(people.biologist, queue(release(season)))
    assert on_server(season, "efficiency_release", "released") == [(200,)]


def test_a_tablet_that_never_synced_is_not_in_conflict_with_itself(season, people):
    first = release(season)
    correction = {
        **first,
        "id": str(uuid.uuid4()),
        "sequence": 1,
        "action": "update",
        "values": {"released": 210},
    }
    hand_in(people.crew, queue(first, correction))
    assert on_server(season, "efficiency_release", "released") == [(210,)]
