"""Write a backup, while the server goes on writing records."""

import contextlib
import io
import json
import os
import tempfile
import zipfile
from pathlib import Path
from typing import IO, Any

from django.utils import timezone

from estimation.version import __version__
from weirlog.errors import CommandError
from weirlog.installation.backups.rows import columns_of, lines_of
from weirlog.installation.backups.schema import applied_migrations, kept_models
from weirlog.records.snapshot import snapshot

FORMAT, FORMAT_VERSION = "weirlog-backup", 1
DRAFT_PREFIX = ".weirlog-draft-"
MANIFEST = "manifest.json"

Manifest = dict[str, Any]


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


def row_count(manifest: Manifest) -> int:
    return sum(table["rows"] for table in manifest["tables"].values())


def save_backup(path: Path) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    try:
        # On Windows, a virus scanner may still hold the folder when the backup is already in place.
        with tempfile.TemporaryDirectory(
            dir=path.parent, prefix=DRAFT_PREFIX, ignore_cleanup_errors=True
        ) as folder:
            draft = Path(folder) / "draft"
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                manifest = _write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise CommandError(
            f"{path} cannot be written: {error.strerror}. Check that its folder exists and has room."
        ) from error
    return manifest


def _write(file: IO[bytes]) -> Manifest:
    with snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        migrations = applied_migrations()
        manifest: Manifest = {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            "weirlog": __version__,
            "made_at": timezone.now().isoformat(timespec="seconds"),
            "migrations": migrations,
            "tables": {},
        }
        for table, model in kept_models(migrations).items():
            member: Any = archive.open(member_of(table), "w", force_zip64=True)
            with io.BufferedWriter(member, 2**18) as lines, contextlib.closing(lines_of(model)) as rows:
                count = sum(1 for _ in map(lines.write, rows))
            manifest["tables"][table] = {"columns": columns_of(model), "rows": count}
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest
