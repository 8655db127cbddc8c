import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from weirlog.installation.serving import waiting
from weirlog.installation.serving.waiting import SMALL, WaitingRoom


@pytest.fixture
def room(monkeypatch):
    monkeypatch.setattr(waiting, "MOST_IN_MEMORY", 3 * SMALL)
    monkeypatch.setattr(waiting, "MOST_IN_ALL", 5 * SMALL)
    return WaitingRoom()


def grow(room, body, size=2 * SMALL):
    body.file.write(bytes(size))
    return room.make_room_for(body)


def test_bodies_go_to_disk_and_then_the_longest_silent_is_dropped(room):
    async def fill():
        with room.new_body() as oldest, room.new_body() as newer, room.new_body() as moving:
            silences = []
            for body in (oldest, newer):
                assert grow(room, body)
                silences.append(asyncio.create_task(body.wait_for(asyncio.Event().wait(), 600)))
                await asyncio.sleep(0)
            assert (oldest.in_memory, newer.in_memory) == (True, False)
            assert grow(room, moving)
            with pytest.raises(TimeoutError):
                await silences[0]
            assert not silences[1].done()

    # After a browser test, Playwright's event loop still runs on this thread.
    with ThreadPoolExecutor() as threads:
        threads.submit(asyncio.run, fill()).result()


def test_whole_requests_keep_their_room_and_small_ones_still_get_in(room):
    with room.new_body() as large, room.new_body() as small:
        with room.new_body() as whole:
            assert grow(room, whole, 5 * SMALL)
            assert not grow(room, large)
            assert grow(room, small, SMALL)
        assert grow(room, large)
