import argparse
import os

from weirlog.startup import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="serve the demo, from its own database")
    parser.add_argument("--port", type=int, default=8000)


def run(arguments: argparse.Namespace) -> None:
    open_installation(demo=arguments.demo)
    from django.db import connections
    from granian.constants import Interfaces
    from granian.log import LogLevels
    from granian.server import Server

    connections.close_all()
    print(f"Weirlog is at http://127.0.0.1:{arguments.port}/", flush=True)
    Server(
        "weirlog.wsgi:application",
        address="127.0.0.1",
        port=arguments.port,
        interface=Interfaces.WSGI,
        blocking_threads=min(8, 2 * (os.cpu_count() or 1) + 2),
        log_level=LogLevels.warning,
        websockets=False,
    ).serve()
