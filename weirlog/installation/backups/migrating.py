"""Bring the database up to date, with a way back."""

import contextlib
from collections.abc import Iterator

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from weirlog.installation.backups.automatic import back_up_before
from weirlog.installation.backups.schema import (
    applied_migrations,
    build_schema,
    holds_data,
    one_transaction,
    targets_among,
)

# Any number will do, so long as every Weirlog uses the same.
_MIGRATION_LOCK = 0x77656972


def is_laptop() -> bool:
    """Whether nobody else can be counted on for backups. The demo has nothing to lose."""
    return connection.vendor == "sqlite" and not settings.DEMO


def migrate() -> None:
    with _one_at_a_time():
        executor = MigrationExecutor(connection)
        pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
        # Old code would write rows that a newer schema reads wrongly.
        holder = (
            f"The demo's database (delete {settings.DATA_FOLDER} to load it afresh)"
            if settings.DEMO
            else "The database"
        )
        targets_among(executor.loader, executor.loader.applied_migrations, holder)
        if not executor.loader.applied_migrations:
            with one_transaction():
                # Another command may have begun at the same moment, and SQLite has only now let this one in.
                if not applied_migrations():
                    build_schema(executor.loader.graph.leaf_nodes())
        elif pending:
            if is_laptop() and holds_data():
                back_up_before("migration")
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


@contextlib.contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Web servers and workers start together, and each migrates."""
    if connection.vendor != "postgresql":
        yield
        return
    connection.cursor().execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
    try:
        yield
    finally:
        connection.close()
