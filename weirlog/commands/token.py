import argparse

from weirlog.commands.lookup import named_user
from weirlog.installation.opening import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the username")
    parser.add_argument("--demo", action="store_true", help="use the demo's database")
    parser.add_argument("--name", default="", help="what the token is for")


def run(arguments: argparse.Namespace) -> None:
    open_installation(demo=arguments.demo)
    user = named_user(arguments.user)
    from weirlog.accounts.tokens import issue_token

    print(issue_token(user, name=arguments.name[:100]))
