"""An entry that is held and corrected in one installation, while another applies it as the tablet sent it."""

import io
import json
import uuid

import pytest

from tests.fixtures.copies import exchange
from tests.fixtures.projects import client_of

pytestmark = [pytest.mark.slow, pytest.mark.server]

ROADS = {
    "crossing": exchange,
    "server first": lambda laptop, server: [laptop.load(server.archive()), server.load(laptop.archive())],
    "laptop first": lambda laptop, server: [server.load(laptop.archive()), laptop.load(server.archive())],
}


def shown(installation):
    by_day = {}
    for date, count in installation.live("weir_count", "date", "count"):
        if count:
            by_day[date.day] = by_day.get(date.day, 0) + count
    fish = sorted((date.day, length) for date, length in installation.live("fish", "date", "length"))
    return by_day, fish, installation.conflicts


def hold_at_the_server(weir):
    """The laptop alone has the sheet of the 29th, on which a tablet tallies 70 and measures 910."""
    day = weir.a.do("create", "weir_day", site=weir.site, date="2026-08-29")
    weir.a.sync(weir.laptop)
    line = weir.a.do("increment", "weir_count", weir_day=day, species="coho", count=70)
    weir.a.do("create", "fish", weir_day=day, species="coho", length=910, sex="F")
    weir.a.hand_in(weir.server)
    return day, line


@pytest.mark.parametrize("road", ROADS)
@pytest.mark.parametrize("is_moved", [False, True], ids=["same day", "another day"])
def test_the_correction_stands_in_both(weir, road, is_moved):
    day, line = hold_at_the_server(weir)
    own_day = weir.server.at_desk("create", "weir_day", {"site": weir.site, "date": "2026-08-29"})
    chosen = weir.day if is_moved else own_day
    weir.server.correct_held("weir_count", weir_day=chosen, count=7)
    weir.server.correct_held("fish", weir_day=chosen, length=610, sex=None)
    weir.a.sync(weir.laptop)
    weir.a.do("increment", "weir_count", line, weir_day=day, species="coho", count=2)
    weir.a.sync(weir.laptop)

    counts = {20: 47, 29: 2} if is_moved else {20: 40, 29: 9}
    fish = [(20, 600), (20 if is_moved else 29, 610)]
    for _ in range(2):
        ROADS[road](*weir.both)
        for installation in weir.both:
            assert shown(installation) == (counts, fish, [])
            assert installation.live("fish", "sex") == [None, None]
            pulled = installation.sync(str(uuid.uuid4()), [])["records"]
            assert sum(fish for record in pulled for fish in record.get("hours", {}).values()) == 7 + 2


def test_a_step_corrected_in_both_counts_once_and_a_fish_is_disputed(weir):
    weir.a.do("increment", "weir_count", weir.line, weir_day=weir.day, species="coho", count="seven")
    weir.a.do("update", "fish", weir.fish, length="61o")
    for installation, (count, length) in zip(weir.both, [(7, 610), (8, 615)], strict=True):
        weir.a.hand_in(installation)
        installation.correct_held("weir_count", count=count)
        installation.correct_held("fish", length=length)
    assert weir.shows() in [(total, [("length", {610, 615})]) for total in (47, 48)]


def test_a_queue_file_says_that_earlier_entries_are_not_here_and_when_held_ones_were_made(season, people):
    step = {"weir_day": str(uuid.uuid4()), "species": "coho", "count": 1}
    operation = {"id": str(uuid.uuid4()), "payload_version": 1, "sequence": 4, "season": str(season.id)}
    operation |= {"action": "increment", "form": "weir_count", "record": str(uuid.uuid4()), "values": step}
    operation |= {"recorded_at": "2026-08-04T20:00:00Z", "author": people.crew.username}
    queue = {"format": "weirlog-queue", "version": 1, "device": {"id": str(uuid.uuid4())}}
    upload = io.BytesIO(json.dumps({**queue, "operations": [operation]}).encode())
    client = client_of(people.biologist)
    assert "This tablet made 3 earlier entries" in client.post("/field/queue/", {"file": upload}).text
    held = client.get(f"{season.get_absolute_url()}review/held/").text
    assert f"· {people.crew}, from" in held
    assert "entered 4 Aug 2026" in held
    assert "choose it under Correct" in held
