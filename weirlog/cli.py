"""The `weirlog` program."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from weirlog.console import print_safely
from weirlog.errors import CommandError

COMMANDS = {
    "serve": "Migrate the database and serve Weirlog",
    "token": "Print a new API token for a user",
    "estimate": "Run an estimator on a file",
    "read": "Print a file as clean CSV, as import would understand it",
    "import": "Import a file into a project",
    "export": "Export a season",
    "load": "Load a season archive from another installation",
    "backup": "Save the whole installation to a file",
    "restore": "Load a backup",
    "password": "Print a link that resets a user's password",
    "worker": "Do an agency server's jobs, from Redis",
}


def main(argv: Sequence[str] | None = None) -> int:
    print_safely()
    # The matrices are small, so more threads only contend, and badly on a busy machine.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="weirlog", description="Salmon field data and its estimates.")
    parser.add_argument("--version", action="store_true", help="print the version")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary + ".")
        if words[:1] == [name]:
            command = importlib.import_module(f"weirlog.commands.{name}")
            command.add_arguments(subparser)
    arguments = parser.parse_args(words)
    if arguments.version:
        print(importlib.import_module("estimation.version").__version__)
        return 0
    if arguments.command is None:
        parser.print_help(sys.stderr)
        return 2
    try:
        command.run(arguments)
    except CommandError as error:
        print(f"weirlog {arguments.command}: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
