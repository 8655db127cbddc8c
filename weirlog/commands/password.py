import argparse

from weirlog.commands.users import add_user_arguments, named_user


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_user_arguments(parser)
    parser.add_argument("--port", type=int, default=8000, help="the port that Weirlog serves on")


def run(arguments: argparse.Namespace) -> None:
    user = named_user(arguments)
    from django.conf import settings

    from weirlog.accounts.links import reset_path

    print((settings.PUBLIC_URL or f"http://127.0.0.1:{arguments.port}") + reset_path(user, issued_by=None))
