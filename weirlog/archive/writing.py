"""Write a season archive."""

import datetime
import hashlib
import json
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import IO, Any

from django.utils import timezone

from estimation.results import plain
from estimation.version import __version__
from weirlog.analysis.models import Run
from weirlog.archive.pictures import write_pictures
from weirlog.archive.tables import FORMAT, RUN_FIELDS, TABLES, VERSION, Table
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows, stored_type
from weirlog.records.definitions import FORMS, Field, Form
from weirlog.records.reading import all_records, value_names
from weirlog.records.rows import csv_lines

# Frictionless types, by a form field's kind or a model field's type. The rest are strings.
_TYPES = {
    **dict.fromkeys(("integer", "PositiveIntegerField", "PositiveSmallIntegerField"), "integer"),
    **dict.fromkeys(("BigIntegerField", "PositiveBigIntegerField"), "integer"),
    **dict.fromkeys(("decimal", "FloatField"), "number"),
    **dict.fromkeys(("boolean", "BooleanField"), "boolean"),
    **dict.fromkeys(("date", "DateField"), "date"),
    "DateTimeField": "datetime",
}
_BOOKKEEPING = (
    Field("id", "Id", "record"),
    Field("version", "Version", "integer"),
    Field("voided", "Voided", "boolean"),
)
_SHEET_DATE = Field("date", "Its sheet's date", "date")
_DESCRIPTION = (
    "One season's records, history, settings and final runs. Text that would pass for a formula "
    "has an apostrophe added before it. An empty cell was not recorded, which is not zero."
)


def write_archive(season: Season, stream: IO[bytes]) -> None:
    """The caller holds one snapshot of the database, so that records and history agree."""
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        resources = [
            *(_records(archive, season, form) for form in FORMS.values()),
            *(_table(archive, season, name, table) for name, table in TABLES.items()),
            *(_run(archive, each.final_run) for each in season.analyses.order_by("id") if each.final_run),
            *write_pictures(archive, season),
        ]
        descriptor = {
            "name": f"{season.project.slug}-{season.year}".lower(),
            "title": f"{season} (simulated data)" if season.simulated else str(season),
            "description": _DESCRIPTION,
            "created": timezone.now().isoformat(timespec="seconds"),
            "weirlog": {"format": FORMAT, "version": VERSION, "written_by": __version__},
            "resources": resources,
        }
        archive.writestr("datapackage.json", json.dumps(descriptor, indent=1))


def _records(archive: zipfile.ZipFile, season: Season, form: Form) -> dict[str, Any]:
    fields = [*_BOOKKEEPING, *(form.by_name.get(name, _SHEET_DATE) for name in value_names(form))]
    described = [
        {
            "name": field.name,
            "type": _TYPES.get(field.kind, "string"),
            "title": f"{field.label} ({field.unit})" if field.unit else field.label,
            **({"description": field.help} if field.help else {}),
        }
        for field in fields
    ]
    rows = select_rows(all_records(season, form.name), [field.name for field in fields])
    resource = _csv(archive, form.slug, f"records/{form.slug}.csv", form.plural, described, rows)
    resource["schema"]["primaryKey"] = ["id"]
    return resource


def _table(archive: zipfile.ZipFile, season: Season, name: str, table: Table) -> dict[str, Any]:
    kinds = [stored_type(field) for field in table.fields.values()]
    described = [
        {"name": n, "type": _TYPES.get(k, "string")} for n, k in zip(table.fields, kinds, strict=True)
    ]
    writers: dict[str, Any] = {"JSONField": json.dumps, "DateTimeField": _utc_text}
    rows = select_rows(table.queryset(season), list(table.fields), writers)
    return _csv(archive, name, f"{name}.csv", table.title, described, rows)


def _utc_text(moment: datetime.datetime) -> str:
    # SQLite gives a UTC time with no zone.
    return (moment if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)).isoformat()


def _csv(
    archive: zipfile.ZipFile,
    name: str,
    path: str,
    title: str,
    fields: list[Any],
    rows: Iterable[Sequence[Any]],
) -> dict[str, Any]:
    return {
        "name": name,
        "title": title,
        **_stored(archive, path, csv_lines([field["name"] for field in fields], rows)),
        "format": "csv",
        "encoding": "utf-8",
        "dialect": {
            "csv": {"delimiter": ",", "quoteChar": '"', "doubleQuote": True, "skipInitialSpace": False}
        },
        "schema": {"fields": fields},
    }


def _run(archive: zipfile.ZipFile, run: Run) -> dict[str, Any]:
    content = {name: getattr(run, name) for name in (*RUN_FIELDS, "inputs", "result")}
    text = json.dumps({**content, "id": str(run.id)}, default=plain)
    return {
        "name": f"run-{run.id}",
        "title": f"The final {run.analysis.kind} run, with its inputs and seed",
        "type": "json",
        **_stored(archive, f"runs/{run.id}.json", iter([text])),
    }


def _stored(archive: zipfile.ZipFile, path: str, lines: Iterator[str]) -> dict[str, Any]:
    digest, size = hashlib.sha256(), 0
    with archive.open(path, "w", force_zip64=True) as member:
        while chunk := "".join(islice(lines, 1000)).encode():
            member.write(chunk)
            digest.update(chunk)
            size += len(chunk)
    return {"path": path, "bytes": size, "hash": f"sha256:{digest.hexdigest()}"}
