import argparse

from weirlog.commands.users import add_user_arguments, named_user


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_user_arguments(parser)
    parser.add_argument("--name", default="", help="what the token is for")


def run(arguments: argparse.Namespace) -> None:
    user = named_user(arguments)
    from weirlog.accounts.tokens import issue_token

    print(issue_token(user, name=arguments.name[:100]))
