"""`weirlog load`: merge a season archive into this installation."""

import argparse
import sys

from weirlog.commands.lookup import named_project, named_user
from weirlog.errors import CommandError
from weirlog.installation.opening import open_installation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a zip from `weirlog export --format archive`")
    parser.add_argument(
        "--project", help="the project to load it into; by default the archive's own, made if need be"
    )
    parser.add_argument("--user", help="a new project's admin; by default every site admin")
    parser.add_argument("--demo", action="store_true", help="use the demo's database")


def run(arguments: argparse.Namespace) -> None:
    open_installation(demo=arguments.demo)
    from django.db import transaction

    from weirlog.archive.loading import load_archive
    from weirlog.archive.package import ArchiveError, open_package

    try:
        with open_package(arguments.file) as package, transaction.atomic():
            details = package.only("project")
            slug = details.pop("slug")
            project = named_project(
                arguments.project or slug, named_user(arguments.user), create=True, **details
            )
            loaded = load_archive(package, project)
    except ArchiveError as error:
        raise CommandError(f"{arguments.file}: {error} Nothing was loaded.") from None
    # A console may have no way to show a letter of the project's name.
    encoding = sys.stdout.encoding or "utf-8"
    print(str(loaded).encode(encoding, "backslashreplace").decode(encoding))
