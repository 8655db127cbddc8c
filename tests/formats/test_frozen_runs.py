"""A final run never changes, so every later release must lay out the runs that an earlier one stored."""

import json
import lzma
import zlib

import pytest
from django.utils import timezone

from tests.fixtures.sections import blocks_of
from tests.formats.freeze import RUN_FIELDS, SAMPLES
from weirlog.analysis.kinds import KIND_NAMES
from weirlog.analysis.models import Analysis, Run
from weirlog.projects.services import create_season


def frozen_runs(sample):
    return json.loads(lzma.decompress((sample / "runs.json.xz").read_bytes()))


@pytest.mark.parametrize("sample", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_every_stored_run_is_still_laid_out(project, sample):
    runs = frozen_runs(sample)
    seasons = {year: create_season(project, year, "weir", "coho") for year in {run["year"] for run in runs}}
    for stored in runs:
        run = Run(
            analysis=Analysis(season=seasons[stored["year"]], kind=stored["kind"], species=stored["species"]),
            created_at=timezone.now(),
            **{name: stored[name] for name in RUN_FIELDS},
            **{
                f"packed_{part}": zlib.compress(json.dumps(stored[part]).encode())
                for part in ("inputs", "result")
            },
        )
        assert blocks_of(run), (stored["kind"], stored["year"])


def test_every_kind_of_analysis_has_a_frozen_run():
    assert {run["kind"] for sample in SAMPLES.iterdir() for run in frozen_runs(sample)} == set(KIND_NAMES)
