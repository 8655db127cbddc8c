"""`weirlog export`: write a season as a report, a workbook, records or an exchange file."""

import argparse
import io
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from weirlog.commands.lookup import named_season
from weirlog.errors import CommandError
from weirlog.exports.formats import FORMATS, OPTIONS
from weirlog.installation.opening import open_installation

if TYPE_CHECKING:
    from weirlog.projects.models import Season


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="the project's short name, as in its address")
    parser.add_argument("year", metavar="YEAR", type=int)
    parser.add_argument("--format", required=True, choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    parser.add_argument(
        "--output", required=True, metavar="PATH", type=Path, help="a file or a folder; for csv, a folder"
    )
    for option, meaning in OPTIONS.items():
        parser.add_argument(f"--{option}", default="", help=meaning)
    parser.add_argument("--demo", action="store_true", help="use the demo's database")


def run(arguments: argparse.Namespace) -> None:
    open_installation(demo=arguments.demo)
    from weirlog.exports.making import checked_options, make_file
    from weirlog.jobs.models import JobError

    season, name, path = named_season(arguments.project, arguments.year), arguments.format, arguments.output
    try:
        options = checked_options(season, name, {option: getattr(arguments, option) for option in OPTIONS})
        if name == "csv":
            _write_folder(season, path)
            notes = []
        else:
            path = path / FORMATS[name].file_name(season, options) if path.is_dir() else path
            stream = io.BytesIO()
            notes = make_file(season, name, options, stream)
            _save(path, stream.getvalue())
    except JobError as error:
        raise CommandError(str(error)) from error
    except OSError as error:
        raise CommandError(
            f"{path} cannot be written: {error.strerror}. Close it if it is open, or give another --output."
        ) from error
    print(path)
    for note in notes:
        print(note, file=sys.stderr)


def _write_folder(season: "Season", folder: Path) -> None:
    from weirlog.exports.documents import csv_files
    from weirlog.records.snapshot import snapshot

    if folder.is_file():
        raise CommandError(
            f"{folder} is a file, and csv writes a file for each form. Give a folder as --output."
        )
    with snapshot():
        for name, content in csv_files(season):
            _save(folder / name, content)


def _save(path: Path, content: bytes) -> None:
    """Whole or not at all, so that a full disk cannot leave half a season that looks like a whole one."""
    if path.exists() and not path.is_file():
        path.write_bytes(content)
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{path.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
