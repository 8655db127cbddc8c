"""Plain HTTP beside HTTPS, for a tablet that does not trust the laptop yet, or cannot be made to."""

import contextlib
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler
from django.http import HttpRequest, HttpResponse

from weirlog.installation.serving.middleware import Handler


class _Connection(WSGIRequestHandler):
    timeout = 120

    def handle(self) -> None:
        # Tablets wander out of range.
        with contextlib.suppress(OSError):
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are logged by the middleware."""


def serve_plainly(application: Callable[..., Any], host: str, port: int) -> None:
    """In the process that serves HTTPS, since Granian takes one port and the job threads live there."""
    while True:
        try:
            server = ThreadedWSGIServer((host, port), _Connection)
        except OSError:
            # The process that this one replaces has not let go yet.
            time.sleep(0.5)
        else:
            server.set_app(application)
            server.serve_forever()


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
