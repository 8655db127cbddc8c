"""`weirlog serve` on a laptop, as a real process."""

import os
import signal
import socket
import sys

import pytest
import requests

from tests.fixtures.installations import answers
from tests.fixtures.remote_tablet import RemoteTablet
from tests.fixtures.workers import wait_until

pytestmark = pytest.mark.process
needs_signals = pytest.mark.skipif(os.name != "posix", reason="Windows has no such signals")

# Windows and macOS start the serving process afresh, where Linux forks it.
SPAWNING = (
    "import multiprocessing as m, sys, weirlog.cli as c; m.set_start_method('spawn'); sys.exit(c.main())"
)


def test_a_port_in_use_is_named_before_anything_is_done(new_installation):
    laptop = new_installation()
    with socket.create_server(("127.0.0.1", laptop.port)):
        refusal = laptop.run("serve", "--port", laptop.port, exits=2).stderr
    assert f"Port {laptop.port} is in use" in refusal
    assert "--port" in refusal
    assert list(laptop.home.iterdir()) == []


@needs_signals
def test_it_backs_up_logs_and_stops_at_ctrl_c_with_a_tablet_connected(laptop, seed):
    server = laptop.launch(sys.executable, "-c", SPAWNING, "serve", "--port", laptop.port)
    server.printed("Weirlog is at")
    tablet = RemoteTablet(laptop.url, seed)
    tablet.work_the_weir(1)
    tablet.send_all()
    assert tablet.health()["workers"] == {"ok": True, "alive": 2}
    wait_until(lambda: list(laptop.home.glob("backups/daily-*.zip")))
    with requests.Session() as idle:
        idle.get(laptop.url)
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(30) == 0
    assert not answers(laptop.port)
    assert "Traceback" not in server.output
    assert "first admin" not in server.output
    assert f"POST '/api/v1/sync/{seed.season}/' 200" in (laptop.home / "logs/weirlog.log").read_text()


@needs_signals
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL", "SIGHUP"])
def test_no_child_outlives_the_server(laptop, name):
    # If the tests run under nohup, the server would inherit that, and rightly ignore a hang-up.
    on_hang_up = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    server = laptop.serve()
    signal.signal(signal.SIGHUP, on_hang_up)
    server.process.send_signal(getattr(signal, name))
    server.process.wait(30)
    assert wait_until(lambda: not answers(laptop.port), seconds=10)
