"""Granian's ASGI interface in front of the WSGI application, so that no thread ever waits for a client.

A request takes a thread only once all of it has arrived, and gives it back before the response is sent.
The adapters in asgiref and a2wsgi hold the thread while a client reads, and have no deadline or size limit.
"""

import asyncio
import contextlib
import json
import logging
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from django.conf import settings

from weirlog.installation.serving import wsgi_call
from weirlog.installation.serving.middleware import MEGABYTE, MOST_MEGABYTES_DRAINED, size_limit
from weirlog.installation.serving.waiting import SMALL, Body, NoRoomError, WaitingRoom
from weirlog.installation.serving.wsgi_call import Application, Headers, Scope

logger = logging.getLogger("weirlog.requests")

Receive = Callable[[], Awaitable[dict[str, Any]]]
Send = Callable[[dict[str, Any]], Awaitable[None]]

THREADS_A_PROCESS = 8
_DRAINING_SILENCE_SECONDS = 5


class _CutShortError(Exception):
    """The connection ended, or its chunks made no sense, before the body was whole."""


class Gateway:
    def __init__(self, application: Application) -> None:
        self._application = application
        self._threads = ThreadPoolExecutor(THREADS_A_PROCESS, thread_name_prefix="requests")
        self._room = WaitingRoom()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._room.new_body() as response:
            try:
                status, headers = await self._answer(scope, receive, response)
            except TimeoutError:
                await _refuse(scope, send, 408, "stalled", "The request stopped arriving, and was dropped.")
            except _CutShortError:
                await _refuse(scope, send, 400, "cut_short", "Only part of the request arrived.")
            except OSError as error:
                logger.error("There is no room for a request or its response: %r", error)
                await _refuse(scope, send, 503, "no_room", "The server is too busy, or its disk is full.")
            else:
                await _deliver(scope, send, status, headers, response)

    async def _answer(self, scope: Scope, receive: Receive, response: Body) -> tuple[int, Headers]:
        with self._room.new_body() as request:
            length = await self._take_in(scope, receive, request)
            request.file.seek(0)
            environ = wsgi_call.environ_of(scope, request.file, length)
            answer = await asyncio.get_running_loop().run_in_executor(
                self._threads, wsgi_call.call, self._application, environ, response.file
            )
        # What has been done must be answered, even if there is no more room to be made.
        self._room.make_room_for(response)
        return answer

    async def _take_in(self, scope: Scope, receive: Receive, body: Body) -> int:
        """Returns the body's length. One that is over the limit is not kept, and Django refuses it."""
        headers = dict(scope["headers"])
        chunked = b"transfer-encoding" in headers
        declared = 0 if chunked else int(headers.get(b"content-length", 0))
        limit = size_limit(headers.get(b"content-type", b"").decode("latin-1"))
        if declared > limit and b"expect" in headers:
            return declared
        more = chunked or declared > 0
        while more and max(declared, body.size) <= limit:
            message = await body.wait_for(receive(), settings.CLIENT_SILENCE_SECONDS)
            if message["type"] != "http.request":
                raise _CutShortError
            body.file.write(message["body"])
            if not self._room.make_room_for(body):
                raise NoRoomError
            more = message["more_body"]
        if more:
            await _drain(receive, body)
        return max(declared, body.size)


async def _drain(receive: Receive, body: Body) -> None:
    """A browser that is cut off in mid-upload shows a broken connection, and not the answer."""
    seconds, drained = min(_DRAINING_SILENCE_SECONDS, settings.CLIENT_SILENCE_SECONDS), 0
    with contextlib.suppress(TimeoutError):
        while drained < MOST_MEGABYTES_DRAINED * MEGABYTE:
            message = await body.wait_for(receive(), seconds)
            if not message.get("more_body"):
                return
            drained += len(message["body"])


async def _deliver(scope: Scope, send: Send, status: int, headers: Headers, body: Body) -> None:
    await send({"type": "http.response.start", "status": status, "headers": headers})
    body.file.seek(0)
    more = True
    try:
        while more:
            piece = b"" if scope["method"] == "HEAD" else body.file.read(SMALL)
            more = bool(piece) and body.file.tell() < body.size
            message = {"type": "http.response.body", "body": piece, "more_body": more}
            await body.wait_for(send(message), settings.CLIENT_SILENCE_SECONDS)
    except TimeoutError:
        _log(scope, "The response was not being read, and was dropped.")


async def _refuse(scope: Scope, send: Send, status: int, code: str, cause: str) -> None:
    _log(scope, cause)
    content = json.dumps({"code": code, "message": f"{cause} Send it again."}).encode()
    headers = [(b"content-type", b"application/json"), (b"connection", b"close")]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": content})


def _log(scope: Scope, outcome: str) -> None:
    logger.warning("%s %r from %s: %s", scope["method"], scope["path"], scope["client"][0], outcome)
