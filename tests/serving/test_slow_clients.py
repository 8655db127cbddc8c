"""Slow, silent and broken clients, against both ports of a real `weirlog serve --lan`."""

import contextlib
import json
import shutil
import socket
import time
from types import SimpleNamespace

import pytest

from tests.fixtures.installations import Installation
from tests.fixtures.remote_tablet import RemoteTablet, acknowledged_to
from tests.fixtures.slow_clients import chunk, connect, head, status_of, until_closed
from tests.fixtures.workers import wait_until

pytestmark = pytest.mark.process

SEASON = "/api/v1/projects/bear-creek/seasons/2026/"
FORM = "application/x-www-form-urlencoded"
LIBRARY = "/static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui-bundle.js"


def serve_camp(laptop):
    laptop.serve("--lan", "--host", "127.0.0.1")
    return f"http://127.0.0.1:{laptop.port + 1}"


def send(laptop, secure, data):
    connection = connect(laptop.port if secure else laptop.port + 1, secure=secure)
    connection.sendall(data)
    return connection


def stalled_requests(seed):
    """The start of each request, and the status that its silence earns."""
    sync = f"/api/v1/sync/{seed.season}/"
    return [
        (b"", None),
        (b"POST /healthz HTTP/1.1\r\nHo", None),
        (head("POST", sync, token=seed.token, length=99) + b"{", 408),
        (head("POST", sync, token=seed.token) + chunk(b"{"), 408),
        (head("POST", "/accounts/sign-in/", length=99, content_type=FORM) + b"a=", 408),
        (head("GET", "/nowhere", length=99), 408),
        (head("POST", sync, length=2**30) + b"{", 413),
    ]


@pytest.fixture(scope="module")
def impatient(tmp_path_factory, seed):
    laptop = Installation(tmp_path_factory.mktemp("impatient") / "home", WEIRLOG_SILENCE_SECONDS="2")
    shutil.copytree(seed.home, laptop.home, dirs_exist_ok=True)
    with contextlib.closing(laptop):
        laptop.tablet = RemoteTablet(serve_camp(laptop), seed)
        yield laptop


@pytest.fixture
def fish(impatient, seed):
    values = {"weir_day": seed.weir_day, "species": "coho", "length": 600}
    made = impatient.tablet.http.post(f"{impatient.tablet.url}{SEASON}fish/", json=values).json()
    return SimpleNamespace(
        path=f"{SEASON}fish/{made['id']}/",
        length=lambda: impatient.tablet.read(f"fish/{made['id']}/")["length"],
    )


def test_a_tablet_syncs_while_others_are_stalled_in_every_way(laptop, seed):
    laptop.environment["WEIRLOG_SILENCE_SECONDS"] = "600"
    tablet = RemoteTablet(serve_camp(laptop), seed)
    # Several at once, to be more than the sockets' buffers hold.
    never_read = f"GET {LIBRARY} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode() * 5
    starts = [never_read, *(start for start, _ in stalled_requests(seed))]
    with contextlib.ExitStack() as stalled:
        for _ in range(9):
            stalled.enter_context(connect(laptop.port)).sendall(b"\x16\x03\x01")
            for start in starts:
                stalled.enter_context(send(laptop, True, start))
                stalled.enter_context(send(laptop, False, start))
        assert status_of(send(laptop, True, head("GET", "/healthz", length=0))) == 200
        tablet.work_the_weir(3)
        assert tablet.send().ok
    assert tablet.stored() == acknowledged_to(tablet)


def test_silent_clients_are_dropped(impatient, seed):
    cases = [(secure, *case) for secure in (True, False) for case in stalled_requests(seed)]
    connections = [send(impatient, secure, start) for secure, start, _ in cases]
    assert [*map(status_of, connections)] == [status for *_, status in cases]
    assert "stopped arriving" in (impatient.home / "logs/weirlog.log").read_text()


def test_a_slow_upload_that_keeps_moving_is_stored(impatient, seed, fish):
    pieces = [b"{", b'"len', b"gt", b'h"', b":", b"64", b"0}"]
    connection = send(impatient, True, head("PATCH", fish.path, token=seed.token, length=14))
    for piece in pieces:
        time.sleep(0.4)
        connection.sendall(piece)
    assert (status_of(connection), fish.length()) == (200, 640)


@pytest.mark.parametrize("secure", [True, False])
def test_a_chunked_request_is_stored(impatient, seed, fish, secure):
    body = chunk(b'{"length"') + chunk(b" " * 2**20) + chunk(b": 640}") + chunk(b"")
    connection = send(impatient, secure, head("PATCH", fish.path, token=seed.token) + body)
    assert (status_of(connection), fish.length()) == (200, 640)


@pytest.mark.parametrize(
    ("length", "body"),
    [(99, b'{"length": 640}'), (None, chunk(b'{"length": 640}')), (None, chunk(b"")), (0, b"")],
)
def test_a_request_that_is_cut_short_or_empty_is_refused(impatient, seed, fish, length, body):
    connection = send(impatient, False, head("PATCH", fish.path, token=seed.token, length=length) + body)
    if b"640" in body:
        connection.shutdown(socket.SHUT_WR)
    assert (status_of(connection) or 400, fish.length()) == (400, 600)


@pytest.mark.parametrize("length", [11 * 2**20, None])
def test_a_request_over_the_limit_hears_the_limit(impatient, seed, fish, length):
    body = b'{"length": 640}'.ljust(11 * 2**20)
    start = head("PATCH", fish.path, token=seed.token, length=length)
    said = until_closed(send(impatient, False, start + (body if length else chunk(body) + chunk(b""))))
    assert "at most 10 MB" in json.loads(said.partition(b"\r\n\r\n")[2])["message"]
    assert fish.length() == 600


def test_a_response_is_whole_if_it_is_read_and_dropped_if_not(impatient):
    http, url = impatient.tablet.http, impatient.tablet.url + LIBRARY
    assert len(http.get(url).content) == int(http.head(url).headers["Content-Length"]) > 2**20
    with send(impatient, False, f"GET {LIBRARY} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode() * 20):
        log = impatient.home / "logs/weirlog.log"
        wait_until(lambda: "was not being read" in log.read_text(), seconds=20)
