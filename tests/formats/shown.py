"""The numbers that a stored run shows. Wording may change from release to release; these may not."""

import json
import lzma
import re
import zlib

from django.utils import timezone

from weirlog.analysis.models import Analysis, Run
from weirlog.projects.services import create_season
from weirlog.reports.blocks import Chart, Paragraph, Table
from weirlog.reports.formats import cell_value
from weirlog.reports.sections import section_of

RUN_FIELDS = ("options", "reason", "seed", "engine_version", "headline", "warnings")


def frozen_runs(sample):
    return json.loads(lzma.decompress((sample / "runs.json.xz").read_bytes()))


def thawed(project, sample):
    """The sample's runs, as they would be read from a database."""
    runs = frozen_runs(sample)
    seasons = {year: create_season(project, year, "weir", "coho") for year in {run["year"] for run in runs}}
    return [
        Run(
            analysis=Analysis(season=seasons[stored["year"]], kind=stored["kind"], species=stored["species"]),
            created_at=timezone.now(),
            **{name: stored[name] for name in RUN_FIELDS},
            **{
                f"packed_{part}": zlib.compress(json.dumps(stored[part]).encode())
                for part in ("inputs", "result")
            },
        )
        for stored in runs
    ]


def numbers_shown(run):
    """Each table's and chart's numbers, row by row, and those of the sentences."""
    section = section_of(run.analysis.kind)
    shown = {"kind": run.analysis.kind, "sentences": []}
    for block in (*section.results(run), *section.appendices(run)):
        if isinstance(block, Paragraph):
            shown["sentences"] += re.findall(r"\d+(?:[,.]\d+)*", block.text)
        elif isinstance(block, Table):
            shown[f"table {block.key}"] = [_numbers(row) for row in (*block.rows, block.total or ())]
        elif isinstance(block, Chart):
            shown[f"chart {block.key}"] = [_numbers(row[name] for name in sorted(row)) for row in block.rows]
    return shown


def _numbers(cells):
    values = map(cell_value, cells)
    return [float(f"{value:.10g}") for value in values if isinstance(value, int | float)]
