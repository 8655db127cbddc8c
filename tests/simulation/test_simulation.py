"""A minute of the simulation. It runs as a program, since it needs two databases of its own."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.simulation.stories import shrunk, story_of

ROOT = Path(__file__).parents[2]
POSTGRES = os.environ.get("TEST_DATABASE_URL")


@pytest.mark.process
@pytest.mark.server
@pytest.mark.skipif(not (ROOT / "node_modules" / "fake-indexeddb").exists(), reason="Run `npm ci`.")
def test_every_copy_agrees_with_what_the_crews_did():
    cases = sorted(Path(__file__).with_name("cases").glob("*.txt"))
    choices = ["--seeds", "40:50", "--postgres", POSTGRES] if POSTGRES else [*cases, "--seeds", "0:40"]
    command = [sys.executable, "-m", "tests.simulation", "--failures", "1", *choices]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_story_shrinks_to_the_lines_that_matter():
    story = [f"{number}: {line}" for number, line in enumerate(story_of(1))]
    needed = [story[2], story[9]]
    assert shrunk(story, lambda shorter: set(needed) <= set(shorter)) == needed
