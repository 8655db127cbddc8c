import argparse

from weirlog.serving.ports import LOOPBACK, require_free
from weirlog.startup import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="serve the demo, from its own database")
    parser.add_argument("--port", type=int, default=8000)


def run(arguments: argparse.Namespace) -> None:
    require_free(LOOPBACK, arguments.port)
    open_installation(demo=arguments.demo)
    from weirlog.serving.supervisor import serve

    serve(
        LOOPBACK, arguments.port, processes=1, greeting=f"Weirlog is at http://{LOOPBACK}:{arguments.port}/"
    )
