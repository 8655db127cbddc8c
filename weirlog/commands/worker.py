import argparse
import socket
import sys

from weirlog.arguments import whole_number
from weirlog.errors import CommandError
from weirlog.installation.django_setup import start_django
from weirlog.installation.opening import open_installation, plain_database_errors


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--processes", type=whole_number(64, least=1), default=2, help="jobs done at once (default 2)"
    )
    parser.add_argument(
        "--check", action="store_true", help="only see whether this machine's worker is alive"
    )


def run(arguments: argparse.Namespace) -> None:
    if sys.platform == "win32":
        raise CommandError(
            "Celery's worker does not run on Windows. Unset REDIS_URL, and `weirlog serve` does the jobs."
        )
    start_django()
    from django.conf import settings

    if not settings.REDIS_URL:
        raise CommandError(
            "REDIS_URL is not set. Without it `weirlog serve` does the jobs, and needs no worker."
        )
    if arguments.check:
        return _check()
    open_installation()
    from weirlog.jobs.celery import app

    options = ["--without-mingle", "--without-gossip", "--without-heartbeat"]
    app.start(["--quiet", "worker", f"--concurrency={arguments.processes}", *options])


def _check() -> None:
    from weirlog.jobs.models import Worker

    with plain_database_errors():
        if not Worker.alive().filter(name__startswith=f"{socket.gethostname()}:").exists():
            raise CommandError(
                "No worker on this machine has given a sign of life. Read its log, and restart it."
            )
