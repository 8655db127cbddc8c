"""Run a `weirlog` command from start to exit, and measure it."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import show


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    printed: str


def settings_for(home: Path) -> dict[str, str]:
    return {"WEIRLOG_HOME": str(home), "DATABASE_URL": "", "REDIS_URL": ""}


def run_command(home: Path, *words: str) -> Run:
    command, settings = [sys.executable, "-m", "weirlog", *words], {**os.environ, **settings_for(home)}
    start = time.perf_counter()
    with subprocess.Popen(
        command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        printed = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"weirlog {' '.join(words)} failed:\n{printed}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6, printed)


def show_run(name: str, run: Run, *, under_seconds: float) -> None:
    show(name, run.seconds, "s", under=under_seconds)
    show("  processor time", run.processor_seconds, "s")
    show("  peak memory", run.megabytes, "MB", under=500)
