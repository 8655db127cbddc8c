"""For commands that act on one user."""

import argparse
from typing import TYPE_CHECKING

from weirlog.commands import CommandError
from weirlog.startup import open_installation

if TYPE_CHECKING:
    from weirlog.accounts.models import User


def add_user_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="the username")
    parser.add_argument("--demo", action="store_true", help="use the demo's database")


def named_user(arguments: argparse.Namespace) -> "User":
    open_installation(demo=arguments.demo)
    from weirlog.accounts.models import User

    users = User.objects.filter(is_active=True).order_by("username")
    user = users.filter(username=arguments.user).first()
    if user is None:
        known = ", ".join(users.values_list("username", flat=True)[:20])
        remedy = f"Use one of: {known}." if known else "Run `weirlog serve` to make the first, or add --demo."
        raise CommandError(f"There is no user {arguments.user!r}. {remedy}")
    return user
