import argparse
from pathlib import Path

from weirlog.errors import CommandError
from weirlog.installation.django_setup import start_django
from weirlog.installation.opening import plain_database_errors


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the file to write, which is a zip")
    parser.add_argument("--overwrite", action="store_true", help="replace FILE if it exists")
    parser.add_argument("--demo", action="store_true", help="use the demo's database")


def run(arguments: argparse.Namespace) -> None:
    path = arguments.file
    if path.exists() and not path.is_file():
        raise CommandError(f"{path} is not a file. Name one, such as {path / 'weirlog.zip'}.")
    if path.exists() and path.stat().st_size and not arguments.overwrite:
        raise CommandError(f"{path} exists. Choose another name, or add --overwrite.")
    # Without migrating: a backup must not change what it saves.
    start_django(demo=arguments.demo)
    from django.conf import settings

    from weirlog.installation.backups.saving import row_count, save_backup
    from weirlog.installation.backups.schema import holds_data

    with plain_database_errors():
        if not holds_data():
            where = "DATABASE_URL" if settings.DATABASE_URL else settings.DATA_FOLDER
            raise CommandError(
                f"There is nothing to back up: the database in {where} has no account and no project. "
                "Check WEIRLOG_HOME and DATABASE_URL."
            )
        manifest = save_backup(path)
    print(f"Saved {row_count(manifest):,} rows to {path} ({path.stat().st_size / 1e6:,.1f} MB).")
