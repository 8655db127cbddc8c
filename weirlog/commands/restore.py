import argparse
import time
from pathlib import Path

from weirlog.errors import CommandError
from weirlog.installation.django_setup import start_django
from weirlog.installation.opening import is_damage, plain_database_errors


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a file that `weirlog backup` made")
    parser.add_argument(
        "--overwrite", action="store_true", help="replace what the database holds, after backing that up"
    )


def run(arguments: argparse.Namespace) -> None:
    start_django()
    from weirlog.installation.backups.restoring import read_manifest, restore_backup
    from weirlog.installation.backups.saving import row_count

    read_manifest(arguments.file)
    with plain_database_errors():
        _make_way(overwrite=arguments.overwrite)
        manifest = restore_backup(arguments.file)
    print(f"Restored {row_count(manifest):,} rows, as they stood at {manifest['made_at']}.")
    print("Everyone must sign in again. Bring back later work in this order, or some may count twice:")
    print("1. If another installation shares a season, load its latest archive.")
    print("2. Let every tablet sync. Each sends again what it entered since.")
    print("3. Enter again the desk work that is still missing.")


def _make_way(*, overwrite: bool) -> None:
    from django.db import DatabaseError

    from weirlog.installation.backups.automatic import back_up_before
    from weirlog.installation.backups.schema import holds_data

    try:
        if not holds_data():
            return
        if not overwrite:
            raise CommandError(
                "This installation has data, and a restore would replace all of it. "
                "Add --overwrite to do so, or set WEIRLOG_HOME or DATABASE_URL to an empty one."
            )
        print(f"What was here is saved in {back_up_before('restore')}.")
    except DatabaseError as error:
        if not (overwrite and is_damage(error)):
            raise
        _set_damaged_file_aside()


def _set_damaged_file_aside() -> None:
    from django.db import connection

    connection.close()
    name = connection.settings_dict["NAME"]
    aside = f"{name}.damaged-{time.strftime('%Y-%m-%d-%H%M%S')}"
    try:
        for suffix in ("", "-wal", "-shm"):
            if Path(f"{name}{suffix}").exists():
                Path(f"{name}{suffix}").rename(aside + suffix)
    except OSError as error:
        # Windows does not rename a file that is open.
        raise CommandError(
            f"The damaged database {name} cannot be set aside: {error.strerror}. "
            "Stop Weirlog and any other program that has it open, and run this again."
        ) from error
    print(f"The database was damaged, and is kept as {aside}.")
