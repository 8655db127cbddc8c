"""How many connections a port takes, and how long each may take over a request's headers."""

import contextlib
import sys
from typing import Any

from django.conf import settings
from granian.constants import HTTPModes
from granian.http import HTTP1Settings
from granian.log import LogLevels

MOST_CONNECTIONS = 2048
_HEADER_SECONDS = 30
# Two ports, with a socket and a waiting body for each connection, and as many again for all else.
_OPEN_FILES = 5 * MOST_CONNECTIONS


def port_options() -> dict[str, Any]:
    """Granian's options, the same for the main port and the plain one."""
    header_seconds = min(_HEADER_SECONDS, settings.CLIENT_SILENCE_SECONDS)
    return {
        # Where HTTP/2 is on offer, Granian waits without end for a client that never says which it speaks.
        "http": HTTPModes.http1,
        "http1_settings": HTTP1Settings(header_read_timeout=round(header_seconds * 1000)),
        "backlog": 1024,
        "backpressure": MOST_CONNECTIONS,
        "websockets": False,
        "log_level": LogLevels.error,
    }


def allow_enough_open_files() -> None:
    """macOS starts a program with 256, which stalled clients could use up. Windows has no such limit."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if most == resource.RLIM_INFINITY else min(_OPEN_FILES, most)
        if 0 <= allowed < wanted:
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))
