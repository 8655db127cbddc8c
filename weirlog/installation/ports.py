"""Whether a port is free, and when it answers."""

import errno
import socket
import sys
import time

from weirlog.errors import CommandError

LOOPBACK = "127.0.0.1"
EVERY_ADDRESS = "0.0.0.0"


def require_free(host: str, ports: list[int]) -> None:
    """Granian shares a port with another Granian without a word, and each would get half the requests."""
    for port in ports:
        _try_port(host, port)


def _try_port(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise CommandError(
                f"Port {port} cannot be opened at {host}: {error.strerror or error}. "
                "Check --host, or choose another port above 1023 with --port."
            ) from None
    else:
        # Windows and macOS let one program take a port at loopback while another has it at every address.
        if sys.platform == "linux" or not _answers(host, port, seconds=0.2):
            return
    raise CommandError(
        f"Port {port} is in use, perhaps by a Weirlog that is already running. "
        "Stop that program, or choose another port with --port."
    )


def own_address(host: str) -> str:
    """Where this machine reaches a server that listens at `host`."""
    return {EVERY_ADDRESS: LOOPBACK, "::": "::1"}.get(host, host)


def wait_for_answer(host: str, port: int) -> None:
    while not _answers(host, port, seconds=1):
        time.sleep(0.05)


def _answers(host: str, port: int, *, seconds: float) -> bool:
    try:
        socket.create_connection((own_address(host), port), timeout=seconds).close()
    except OSError:
        return False
    return True
