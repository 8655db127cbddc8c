"""Load a backup in one transaction, so that a restore that fails changes nothing."""

import io
import json
import uuid
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection
from django.db.migrations.loader import MigrationLoader

from weirlog.errors import CommandError
from weirlog.installation.backups.rows import load_lines
from weirlog.installation.backups.saving import FORMAT, FORMAT_VERSION, MANIFEST, Manifest, member_of
from weirlog.installation.backups.schema import (
    Migration,
    build_schema,
    kept_models,
    one_transaction,
    targets_among,
)
from weirlog.projects.models import Season
from weirlog.records.models import Ledger
from weirlog.records.services import request_refresh

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    ValueError,
    TypeError,
    DataError,
    IntegrityError,
)


def read_manifest(path: Path) -> Manifest:
    """Raises CommandError unless this release can load the file."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] != FORMAT:
            raise ValueError
        if manifest["version"] > FORMAT_VERSION:
            raise CommandError(f"{path} comes from a newer Weirlog. Upgrade Weirlog, and try again.")
        targets_among(MigrationLoader(None), _migrations(manifest), str(path))
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}. Check its name.") from None
    except _DAMAGE:
        raise CommandError(
            f"{path} is not a Weirlog backup, or was cut short. Use a file that `weirlog backup` made."
        ) from None
    return manifest


def restore_backup(path: Path) -> Manifest:
    """Replace all that the database holds."""
    manifest = read_manifest(path)
    with one_transaction():
        _drop_tables()
        build_schema(_migrations(manifest))
        try:
            _load(path, manifest)
        except _DAMAGE as error:
            raise CommandError(
                f"{path} is damaged ({error}). Nothing was changed. Try another backup."
            ) from error
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        # Tablets hold cursors into a history that this database has not lived, and must start afresh.
        Ledger.objects.update(epoch=uuid.uuid4())
        for season in Season.objects.select_related("project"):
            request_refresh(season)
    return manifest


def _migrations(manifest: Manifest) -> list[Migration]:
    return [(app, name) for app, name in manifest["migrations"]]


def _drop_tables() -> None:
    ours = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    tables = [name for name in connection.introspection.table_names() if name.startswith(ours)]
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _load(path: Path, manifest: Manifest) -> None:
    models = kept_models(_migrations(manifest))
    if models.keys() != manifest["tables"].keys():
        raise ValueError("its tables are not those of its migrations")
    with zipfile.ZipFile(path) as archive, connection.cursor() as cursor:
        for table, model in models.items():
            # A migration may have put rows there, and the backup has them too.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")
            listed = manifest["tables"][table]
            member: Any = archive.open(member_of(table))
            with io.BufferedReader(member, 2**18) as lines:
                if load_lines(model, listed["columns"], lines) != listed["rows"]:
                    raise ValueError(f"{table} has lost rows")
        connection.check_constraints(table_names=list(models))
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
