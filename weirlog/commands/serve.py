import argparse
import os
import sys

from weirlog.arguments import whole_number
from weirlog.errors import CommandError
from weirlog.installation.lan.addresses import plain_port
from weirlog.installation.opening import open_installation
from weirlog.installation.ports import EVERY_ADDRESS, LOOPBACK, own_address, require_free

# On a slow machine, the demo's last estimates are computed while its first pages are read.
_DEMO_PATIENCE_SECONDS = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="serve the demo, from its own database")
    parser.add_argument(
        "--lan", action="store_true", help="serve tablets too: HTTPS on the port, HTTP on the next"
    )
    parser.add_argument("--port", type=whole_number(65534, least=1), default=8000, help="(default 8000)")
    parser.add_argument("--host", help="the address to listen at (default loopback, or all with --lan)")
    parser.add_argument(
        "--processes", type=whole_number(64, least=1), default=1, help="for PostgreSQL (default 1)"
    )


def run(arguments: argparse.Namespace) -> None:
    host, port = arguments.host or (EVERY_ADDRESS if arguments.lan else LOOPBACK), arguments.port
    if arguments.lan and (":" in host or os.environ.get("WEIRLOG_URL")):
        raise CommandError(
            "--lan serves IPv4 with no proxy. Unset WEIRLOG_URL, and give --host no IPv6 address."
        )
    ports = [port, plain_port(port)] if arguments.lan else [port]
    require_free(host, ports)
    os.environ["WEIRLOG_LAN"] = f"{host} {port}" if arguments.lan else ""
    if arguments.demo:
        print("Opening the demo. The first time, its studies are loaded and estimated.", file=sys.stderr)
    open_installation(demo=arguments.demo, patience=_DEMO_PATIENCE_SECONDS)
    from django.conf import settings

    from weirlog.installation.lan.camp import Camp
    from weirlog.installation.serving.supervisor import serve

    camp = Camp(host, port) if arguments.lan else None
    url = camp.own_url if camp else settings.PUBLIC_URL or _url(own_address(host), port)
    greeting = [f"Weirlog is at {url}/", *([camp.directions()] if camp else []), *_first_steps(url)]
    # Another server may have started while this one was migrating.
    require_free(host, ports)
    serve(host, port, processes=arguments.processes, greeting="\n".join(greeting), camp=camp)


def _url(address: str, port: int) -> str:
    return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"


def _first_steps(url: str) -> list[str]:
    from django.conf import settings

    from weirlog.accounts.links import first_admin_path

    lines = [] if settings.DATABASE_URL else [f"Its data are in {settings.DATA_FOLDER}. Ctrl-C stops it."]
    if path := first_admin_path():
        lines += ["", "Open this link to make the first admin. It works once:", url + path]
    return lines
