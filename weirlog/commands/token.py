import argparse

from weirlog.commands import CommandError
from weirlog.startup import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the username")
    parser.add_argument("--name", default="", help="what the token is for")
    parser.add_argument("--demo", action="store_true", help="use the demo's database")


def run(arguments: argparse.Namespace) -> None:
    open_installation(demo=arguments.demo)
    from weirlog.accounts.models import User
    from weirlog.accounts.tokens import issue_token

    users = User.objects.filter(is_active=True).order_by("username")
    user = users.filter(username=arguments.user).first()
    if user is None:
        known = ", ".join(users.values_list("username", flat=True)[:20])
        remedy = f"Use one of: {known}." if known else "Run `weirlog serve` to make the first, or add --demo."
        raise CommandError(f"There is no user {arguments.user!r}. {remedy}")
    print(issue_token(user, name=arguments.name[:100]))
