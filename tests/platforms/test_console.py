"""Printing never stops a command, whatever its output is connected to."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.process

# A command that prints, and only then does its work.
PROGRAM = """
import pathlib, sys, types
from weirlog import cli

def run(arguments):
    print("\\u0141utsel Creek \\u201cweir\\u201d", flush=True)
    print("\\u0141", file=sys.stderr)
    pathlib.Path(sys.argv[1]).touch()

sys.modules["weirlog.commands.load"] = types.SimpleNamespace(add_arguments=id, run=run)
sys.exit(cli.main(["load"]))
"""


@pytest.fixture
def run(tmp_path):
    def finished(**streams):
        environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
        command = [sys.executable, "-c", PROGRAM, tmp_path / "done"]
        done = subprocess.run(command, cwd=Path(__file__).parents[2], env=environment, **streams)
        assert (done.returncode == 0) == (tmp_path / "done").exists()
        return done

    return finished


def test_a_letter_outside_the_code_page_is_escaped(run):
    assert run(capture_output=True).stdout.decode("cp1252").strip() == "\\u0141utsel Creek “weir”"


def test_the_work_is_done_though_the_reader_has_gone(run):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        assert run(stdout=pipe, stderr=pipe).returncode == 0


@pytest.mark.skipif(os.name != "posix", reason="needs preexec_fn")
def test_the_work_is_done_with_both_streams_closed(run):
    assert run(preexec_fn=lambda: os.closerange(1, 3)).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_lost_to_a_full_disk_is_a_failure(run):
    with Path("/dev/full").open("wb") as full:
        assert run(stdout=full, stderr=subprocess.PIPE).returncode != 0
