"""The parent process. It starts the processes that serve, replaces one that dies, and stops them."""

import multiprocessing
import signal
import sys
import threading

from django.db import connections
from granian.constants import Interfaces
from granian.server import Server

from weirlog.installation.lan.camp import Camp
from weirlog.installation.ports import wait_for_answer
from weirlog.installation.serving.connections import port_options

SECONDS_TO_FINISH = 3


def serve(host: str, port: int, *, processes: int, greeting: str, camp: Camp | None) -> None:
    """Serve until Ctrl-C or SIGTERM. The greeting is printed once the port answers."""
    # A child that is forked while the greeter's thread holds a lock inherits it held, and never starts.
    multiprocessing.set_start_method("spawn", force=True)
    server = Server(
        "weirlog.installation.serving.process:start",
        factory=True,
        address=host,
        port=port,
        interface=Interfaces.ASGI,
        workers=processes,
        respawn_failed_workers=True,
        respawn_interval=0,
        workers_kill_timeout=SECONDS_TO_FINISH,
        ssl_cert=camp.certificate if camp else None,
        ssl_key=camp.certificate if camp else None,
        **port_options(),
    )

    def greet() -> None:
        wait_for_answer(host, port)
        print(greeting, flush=True)
        if camp:
            camp.follow_network(server.signal_handler_reload)

    threading.Thread(target=greet, daemon=True).start()
    if sys.platform != "win32":
        # Granian takes a hang-up as a call to reload, and would outlive its terminal.
        on_hang_up = signal.getsignal(signal.SIGHUP)
        server.on_startup(lambda: signal.signal(signal.SIGHUP, on_hang_up))
    connections.close_all()
    server.serve()
