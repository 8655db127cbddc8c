"""What to export, and the pieces that most writers share."""

import codecs
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import IO, Any

from weirlog.jobs.progress import Progress, no_progress
from weirlog.projects.models import Season
from weirlog.records.rows import csv_lines


@dataclass(frozen=True)
class Order:
    """`week` is a number or a date, and blank for the latest. `strata` is time or place."""

    season: Season
    species: str
    week: str = ""
    strata: str = "time"
    progress: Progress = no_progress


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """Excel needs a byte-order mark to read UTF-8, and R trips over one, so plain ASCII has none."""
    content = "".join(csv_lines(header, rows)).encode()
    return content if content.isascii() else codecs.BOM_UTF8 + content


def write_csv(stream: IO[bytes], rows: Sequence[dict[str, Any]]) -> None:
    stream.write(csv_bytes(list(rows[0]), (list(row.values()) for row in rows)))
