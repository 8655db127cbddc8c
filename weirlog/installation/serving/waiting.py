"""Bodies that wait on a client: requests that are still arriving, and responses that are still leaving."""

import asyncio
import contextlib
import os
import tempfile
import time
from collections.abc import Awaitable, Iterator
from typing import TypeVar

from weirlog.installation.serving.middleware import MEGABYTE

Result = TypeVar("Result")

_LARGEST_IN_MEMORY = 16 * MEGABYTE
MOST_IN_MEMORY = 64 * MEGABYTE
MOST_IN_ALL = 512 * MEGABYTE
# A body this small is neither refused room nor dropped for it, so a tablet's usual sync always gets in.
SMALL = 64 * 1024


class NoRoomError(OSError):
    """All the room is held by requests that have arrived whole, and wait only for a thread."""


class Body:
    def __init__(self) -> None:
        self.file = tempfile.SpooledTemporaryFile(_LARGEST_IN_MEMORY)  # noqa: SIM115
        self.size, self.in_memory = 0, True
        self.moved_at = time.monotonic()
        self.deadline: asyncio.Timeout | None = None

    async def wait_for(self, client: Awaitable[Result], seconds: float) -> Result:
        """Raises TimeoutError if the client is silent for that long, or if the room is needed sooner."""
        try:
            async with asyncio.timeout(seconds) as self.deadline:
                return await client
        finally:
            self.deadline, self.moved_at = None, time.monotonic()


class WaitingRoom:
    """Bounds the memory and the disk that one process's bodies take. Only the event loop calls it."""

    def __init__(self) -> None:
        self._large: set[Body] = set()

    @contextlib.contextmanager
    def new_body(self) -> Iterator[Body]:
        body = Body()
        try:
            yield body
        finally:
            self._large.discard(body)
            # Closing flushes, which fails on a full disk.
            with contextlib.suppress(OSError):
                body.file.close()

    def make_room_for(self, body: Body) -> bool:
        """Call it when a body has grown. False if the room is still too full."""
        body.size = body.file.seek(0, os.SEEK_END)
        if body.size <= SMALL:
            return True
        self._large.add(body)
        in_memory = sum(each.size for each in self._large if each.in_memory)
        if body.size > _LARGEST_IN_MEMORY or in_memory > MOST_IN_MEMORY:
            body.file.rollover()
            body.in_memory = False
        while sum(each.size for each in self._large) > MOST_IN_ALL:
            if not self._drop_longest_silent():
                return False
        return True

    def _drop_longest_silent(self) -> bool:
        for body in sorted(self._large, key=lambda each: each.moved_at):
            if body.deadline:
                if not body.deadline.expired():
                    body.deadline.reschedule(0)
                self._large.remove(body)
                return True
        return False
