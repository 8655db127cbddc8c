"""A photo's picture arrives in parts and by any road, is checked, and is shown to members alone."""

import base64
import json
import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from tests.fixtures.copies import Installation, Running
from tests.fixtures.projects import client_of, enter
from tests.fixtures.samples import jpeg
from weirlog.records.models import Picture
from weirlog.records.pictures import add_picture, picture_of

JPEG = jpeg()


@pytest.fixture
def photo(season, weir_day):
    fish = enter(season, "fish", weir_day=weir_day.id, species="coho")
    return enter(season, "photo", date="2026-08-20", fish=fish.id, comment="<b>Net marks</b>")


@pytest.fixture
def send(season, people, photo):
    crew = client_of(people.crew)

    def send(part, query=""):
        path = f"/api/v1/sync/{season.id}/pictures/{photo.id}/?{query}"
        return crew.post(path, part, content_type="application/octet-stream")

    send.missing = lambda: crew.get(f"/api/v1/sync/{season.id}/pictures/").json()["missing"]
    return send


def address_of(photo):
    return f"/api/v1/projects/bear-creek/seasons/2026/photos/{photo.id}/picture/"


@pytest.mark.server
def test_parts_that_repeat_or_come_early_still_make_the_picture(send, people, photo):
    viewer = client_of(people.viewer)
    for start, end, received in ((500, 900, 0), (0, 500, 500), (0, 500, 500), (900, 999, 500), (0, 0, 500)):
        assert send(JPEG[start:end], f"size={len(JPEG)}&offset={start}").json() == {"received": received}
    assert (send.missing(), viewer.get(address_of(photo)).status_code) == ([photo.id], 404)
    for _ in range(2):
        assert send(JPEG[500:], f"size={len(JPEG)}&offset=500").json() == {"received": len(JPEG)}
    assert send(jpeg((8, 8))).json()["code"] == "exists"

    shown = viewer.get(address_of(photo), headers={"Accept": "image/*"})
    assert (send.missing(), shown.content, shown["Content-Type"]) == ([], JPEG, "image/jpeg")
    assert shown["X-Content-Type-Options"] == "nosniff" and "sandbox" in shown["Content-Security-Policy"]
    assert "private" in shown["Cache-Control"]
    assert [each.get(address_of(photo)).status_code for each in (Client(), client_of(people.outsider))] == [
        401,
        404,
    ]


@pytest.mark.parametrize(
    "content",
    [b"<svg xmlns='http://www.w3.org/2000/svg'/>", JPEG[:-400], JPEG[:3] + b"text", jpeg(format="PNG")],
    ids=["svg", "cut short", "only its first bytes", "png"],
)
def test_what_is_no_whole_jpeg_is_refused_and_leaves_room_for_one_that_is(send, content):
    assert (send(content).json()["code"], Picture.objects.count()) == ("not_jpeg", 0)
    assert send(JPEG).json() == {"received": len(JPEG)}


def test_a_refusal_for_size_names_the_limits(send):
    for answer in (send(b"x", f"size={2 * 2**20 + 1}"), send(jpeg((4097, 1)))):
        assert answer.status_code == 413 and "2 MB and 4,096 pixels" in answer.json()["message"]
    for query in ("size=10", "size=x", "offset=-1", "offset=1"):
        assert send(JPEG, query).status_code == 400
    assert Picture.objects.count() == 0


def test_the_desk_shows_a_photo_with_its_fish_and_its_sheet(season, people, photo, weir_day):
    viewer, records = client_of(people.viewer), f"{season.get_absolute_url()}records/"
    pages = [f"fish/{photo.values['fish']}/", f"weir-days/{weir_day.id}/", f"photos/{photo.id}/", "photos/"]
    assert all("has not arrived" in viewer.get(records + page).text for page in pages)
    add_picture(season, photo.id, JPEG)
    for page in pages:
        text = viewer.get(records + page).text
        assert f'<img src="{address_of(photo)}"' in text and "&lt;b&gt;Net marks" in text


def test_an_archive_brings_a_picture_that_arrived_after_its_record(season, people, photo):
    running = Running(people)
    laptop, server = (Installation(season, people, running) for _ in range(2))
    laptop.live("photo", "id")
    add_picture(season, photo.id, JPEG)
    archive = laptop.archive()
    assert [server.load(archive).pictures for _ in range(2)] == [1, 0]
    assert picture_of(season, photo.id) == JPEG


def test_a_queue_file_keeps_a_picture_whose_record_is_held_and_a_bad_one_stops_nothing(season, people):
    season.locked_at = "2026-11-01T00:00Z"
    season.save()
    good, bad = (str(uuid.uuid4()) for _ in range(2))
    what = {"payload_version": 1, "form": "photo", "action": "create", "values": {"date": "2026-08-20"}}
    queue = {
        **{"format": "weirlog-queue", "version": 1, "device": {"id": str(uuid.uuid4())}},
        "operations": [{**what, "id": good, "record": good, "season": str(season.id)}],
        "pictures": [
            {"id": each, "season": str(season.id), "jpeg": base64.b64encode(content).decode()}
            for each, content in ((bad, b"text"), (good, JPEG))
        ],
    }
    file = SimpleUploadedFile("queue.json", json.dumps(queue).encode())
    assert "not a whole JPEG" in client_of(people.crew).post("/field/queue/", {"file": file}).text
    assert (season.operations.get().status, picture_of(season, good)) == ("held", JPEG)
