"""Open the installation for a command."""

import contextlib
import math
import time
from collections.abc import Iterator

from weirlog.errors import CommandError
from weirlog.installation.django_setup import start_django


def open_installation(*, demo: bool = False, patience: float = math.inf) -> None:
    """Start Django on a database that is up to date and, for the demo, loaded.

    The demo's estimates are waited for until `patience` seconds have passed.
    """
    until = time.monotonic() + patience
    start_django(demo=demo)
    from weirlog.analysis.upgrading import refresh_after_upgrade
    from weirlog.installation.backups.migrating import migrate

    with plain_database_errors():
        migrate()
        refresh_after_upgrade()
    if demo:
        from weirlog.demo import load_demo

        load_demo(until=until)


@contextlib.contextmanager
def plain_database_errors() -> Iterator[None]:
    from django.db import DatabaseError

    try:
        yield
    except DatabaseError as error:
        remedy = "Check DATABASE_URL, or WEIRLOG_HOME and its free space."
        if is_damage(error):
            remedy = "Stop Weirlog, and run `weirlog restore --overwrite` on the newest backup."
        raise CommandError(f"The database cannot be used: {str(error).strip()}. {remedy}") from error


def is_damage(error: Exception) -> bool:
    return getattr(error.__cause__, "sqlite_errorname", "").startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))
