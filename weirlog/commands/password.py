import argparse

from weirlog.commands.lookup import named_user
from weirlog.installation.opening import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the username")
    parser.add_argument("--port", type=int, default=8000, help="the port that Weirlog serves on")


def run(arguments: argparse.Namespace) -> None:
    open_installation()
    user = named_user(arguments.user)
    from django.conf import settings

    from weirlog.accounts.links import reset_path

    print((settings.PUBLIC_URL or f"http://127.0.0.1:{arguments.port}") + reset_path(user, issued_by=None))
