"""Open an archive, check that it is whole, and read its tables."""

import contextlib
import csv
import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO, Any

from django.core.exceptions import ValidationError

from weirlog.archive.tables import FORMAT, TABLES, VERSION
from weirlog.records.bulk import stored_type
from weirlog.records.definitions.spreadsheet_text import unguarded

LARGEST_UNPACKED = 2**31
LARGEST_JSON = 2**28
_EXPORT_AGAIN = "Export it again, and copy the zip as it is."
# What the standard library raises for a file that is not what it should be.
UNREADABLE = (
    zipfile.BadZipFile,
    zlib.error,
    csv.Error,
    LookupError,
    TypeError,
    ValueError,
    AttributeError,
    RuntimeError,
)


class ArchiveError(Exception):
    """The message names the cause and the remedy."""


@contextlib.contextmanager
def open_package(source: str | IO[bytes]) -> Iterator["Package"]:
    with contextlib.ExitStack() as stack:
        try:
            package = Package(stack.enter_context(zipfile.ZipFile(source)))
        except OSError as error:
            raise ArchiveError(f"It cannot be opened: {error.strerror}. Check the name.") from None
        except UNREADABLE:
            raise ArchiveError(
                f"This is not a Weirlog season archive, or it is damaged. {_EXPORT_AGAIN}"
            ) from None
        yield package


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        # Photos are stored as they are, and so add nothing to the zip's own size.
        swelling = (each for each in archive.infolist() if each.compress_type != zipfile.ZIP_STORED)
        if sum(member.file_size for member in swelling) > LARGEST_UNPACKED:
            raise ArchiveError("An archive may unpack to at most 2 GB. Move so much with `weirlog backup`.")
        descriptor = self.json("datapackage.json")
        if descriptor["weirlog"]["format"] != FORMAT or descriptor["weirlog"]["version"] > VERSION:
            raise ArchiveError("A later release of Weirlog wrote this archive. Update this one first.")
        self.version: int = descriptor["weirlog"]["version"]
        self.paths: list[str] = [resource["path"] for resource in descriptor["resources"]]
        for resource in descriptor["resources"]:
            with archive.open(resource["path"]) as member:
                digest = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[call-overload]
            if resource["hash"] != f"sha256:{digest}":
                raise ArchiveError(
                    f"{resource['path']} was changed after the archive was made. {_EXPORT_AGAIN} "
                    "Bring edited tables in through Import."
                )

    def json(self, path: str) -> Any:
        if self._archive.getinfo(path).file_size > LARGEST_JSON:
            raise ArchiveError(f"{path} is over the limit of 256 MB. {_EXPORT_AGAIN}")
        return json.loads(self._archive.read(path))

    def start_of(self, path: str, size: int) -> bytes:
        with self._archive.open(path) as member:
            return member.read(size)

    def only(self, name: str) -> dict[str, Any]:
        for row in self.rows(name):
            return row
        raise ArchiveError(f"{name}.csv is empty. {_EXPORT_AGAIN}")

    def rows(self, name: str) -> Iterator[dict[str, Any]]:
        """Typed and checked as their model's fields are. A column that an older archive lacks is left out."""
        fields, number = TABLES[name].fields, 1
        csv.field_size_limit(max(csv.field_size_limit(), LARGEST_JSON))
        try:
            with io.TextIOWrapper(self._archive.open(f"{name}.csv"), encoding="utf-8", newline="") as text:
                for row in csv.DictReader(text):
                    number += 1
                    yield {column: _value(fields[column], cell) for column, cell in row.items()}
        except (*UNREADABLE, ValidationError) as error:
            raise ArchiveError(
                f"{name}.csv, row {number} cannot be read ({error}). {_EXPORT_AGAIN}"
            ) from None


def _value(field: Any, cell: str) -> Any:
    kind, text = stored_type(field), unguarded(cell)
    if not text:
        return "" if kind in ("CharField", "TextField") else None
    if kind == "JSONField":
        return json.loads(text)
    if kind == "BooleanField":
        return text == "true"
    value = field.to_python(text)
    field.run_validators(value)
    if field.choices and value not in dict(field.flatchoices):
        raise ValueError(f"{text[:40]!r} is no {field.name}")
    return value
