"""A final run never changes, so every later release must show the numbers that an earlier one did."""

import numpy as np
import pytest

from tests.fixtures.sections import blocks_of
from tests.formats.freeze import SAMPLES, promised
from tests.formats.shown import frozen_runs, numbers_shown, thawed
from weirlog.analysis.kinds import kinds
from weirlog.analysis.models import Analysis, Run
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


def test_a_final_two_event_run_of_the_first_release_is_stale_only_if_todays_engine_differs():
    def has_moved_on(stored, **inputs):
        rng = np.random.default_rng(stored["seed"])
        today = kinds()["two_event"].compute(
            stored["inputs"] | inputs, stored["options"], rng, lambda *_: None
        )
        final, latest = Run(digest="a", engine_version="1.0.0"), Run(digest="b", engine_version="1.1.0")
        final.result, latest.result = stored["result"], today.result
        return Analysis(final_run=final, latest_run=latest).has_moved_on

    demos = [stored for stored in frozen_runs(SAMPLES / "1.0.0") if stored["kind"] == "two_event"]
    assert [has_moved_on(stored) for stored in demos] == [False] * 4
    assert has_moved_on(demos[0], unmarked_get_mark=False)
