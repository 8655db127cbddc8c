"""The published tables that the demo is loaded from."""

import csv
from pathlib import Path


def published_rows(project: str, table: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / "data" / project / f"{table}.csv").open(
        encoding="utf-8", newline=""
    ) as file:
        return list(csv.DictReader(file))
