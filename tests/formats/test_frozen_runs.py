"""A final run never changes, so every later release must show the numbers that an earlier one did."""

import pytest

from tests.fixtures.sections import blocks_of
from tests.formats.freeze import SAMPLES, promised
from tests.formats.shown import frozen_runs, numbers_shown, thawed
from weirlog.analysis.kinds import kinds
from weirlog.analysis.stored import SCHEMA_KEY

every_release = pytest.mark.parametrize("sample", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)


@every_release
def test_every_stored_run_shows_the_numbers_that_it_did(project, sample):
    for run, then in zip(thawed(project, sample), promised(sample.name)["shown"], strict=True):
        assert blocks_of(run)
        assert numbers_shown(run) == then


@every_release
def test_a_typed_result_keeps_every_key_and_value_of_the_json(sample):
    for stored in frozen_runs(sample):
        again = kinds()[stored["kind"]].result_type.from_json(stored["result"]).to_json()
        assert again == {**stored["result"], SCHEMA_KEY: again[SCHEMA_KEY]}
