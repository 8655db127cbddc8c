"""Plain HTTP beside HTTPS, for a tablet that does not trust the laptop yet, or cannot be made to."""

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse
from granian.constants import Interfaces
from granian.server.embed import Server

from weirlog.installation.serving.connections import port_options
from weirlog.installation.serving.gateway import Gateway
from weirlog.installation.serving.middleware import Handler

logger = logging.getLogger(__name__)


@contextlib.asynccontextmanager
async def serving_plainly(gateway: Gateway, host: str, port: int) -> AsyncIterator[None]:
    """In the process that serves HTTPS, since a Granian takes one port and the job threads live there."""
    server = Server(gateway, address=host, port=port, interface=Interfaces.ASGINL, **port_options())

    async def serve() -> None:
        while not server.interrupt_signal:
            try:
                return await server.serve()
            except (OSError, RuntimeError) as error:
                # The process that this one replaces has not let go yet.
                logger.warning("Port %d cannot be opened yet: %s", port, error)
                await asyncio.sleep(0.5)

    serving = asyncio.create_task(serve())
    try:
        yield
    finally:
        server.stop()
        await serving


def separate_sessions(get_response: Handler) -> Handler:
    """A sign-in over HTTPS gets a cookie of its own, which a browser never sends to the plain port."""
    if not settings.LAN:
        raise MiddlewareNotUsed
    usual = settings.SESSION_COOKIE_NAME
    secure = f"__Secure-{usual}"

    def handle(request: HttpRequest) -> HttpResponse:
        if not request.is_secure():
            return get_response(request)
        request.COOKIES.pop(usual, None)
        if secure in request.COOKIES:
            request.COOKIES[usual] = request.COOKIES[secure]
        response = get_response(request)
        if cookie := response.cookies.pop(usual, None):
            cookie.set(secure, cookie.value, cookie.coded_value)
            cookie["secure"] = True
            response.cookies[secure] = cookie
        return response

    return handle
