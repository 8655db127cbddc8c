"""Call a WSGI application for an ASGI request, with both bodies in files."""

import contextlib
import sys
from collections.abc import Callable
from typing import IO, Any
from urllib.parse import unquote_to_bytes

from weirlog.installation.serving.middleware import ARRIVED_WHOLE

Application = Callable[..., Any]
Scope = dict[str, Any]
Headers = list[tuple[bytes, bytes]]


def environ_of(scope: Scope, body: IO[bytes], length: int) -> dict[str, Any]:
    environ: dict[str, Any] = {}
    for raw_name, raw_value in scope["headers"]:
        # With underscores, a header could pose as one that the proxy vouches for.
        if b"_" in raw_name or raw_name in (b"content-length", b"transfer-encoding"):
            continue
        # Granian makes up a blank host for a request with none, such as a load balancer's.
        if raw_name == b"host" and not raw_value:
            continue
        name, value = raw_name.decode("latin-1").upper().replace("-", "_"), raw_value.decode("latin-1")
        name = name if name == "CONTENT_TYPE" else f"HTTP_{name}"
        separator = "; " if name == "HTTP_COOKIE" else ","
        environ[name] = environ[name] + separator + value if name in environ else value
    return environ | {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "CONTENT_LENGTH": str(length),
        "REMOTE_ADDR": scope["client"][0],
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": body,
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
        ARRIVED_WHOLE: True,
    }


def call(application: Application, environ: dict[str, Any], output: IO[bytes]) -> tuple[int, Headers]:
    """The whole response is made on one thread, since a download reads through that thread's connection."""
    status, headers = 500, Headers()

    def start_response(status_line: str, given: list[tuple[str, str]], exc_info: Any = None) -> None:
        nonlocal status, headers
        status = int(status_line[:3])
        headers = [(name.lower().encode("latin-1"), value.strip().encode("latin-1")) for name, value in given]

    with contextlib.closing(application(environ, start_response)) as response:
        for piece in response:
            output.write(piece)
    # With a length, a client can tell a download that was cut short from a whole one.
    if status not in (204, 304) and b"content-length" not in dict(headers):
        headers.append((b"content-length", b"%d" % output.tell()))
    return status, headers
