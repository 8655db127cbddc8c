"""`weirlog import` from start to exit, on simulated fish, each run in an installation of its own."""

import csv
import datetime
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from benchmarks.timing import show

HEADER = ["Date", "Location", "Species", "Event", "Tag number", "Sex", "MEF length (mm)", "Age", "Comments"]
SIZES = (25_000, 50_000, 100_000)


def simulated_fish(count: int) -> Iterator[list[object]]:
    draw = random.Random(1)
    for number in range(count):
        day = datetime.date(2025, 7, 1) + datetime.timedelta(days=number * 90 // count)
        yield [
            f"{day.month}/{day.day}/{day.year}",
            draw.choice(["Lower bar", "Upper bar"]),
            draw.choice(["Sockeye", "Coho", "King"]),
            1,
            f"{number:06d}",
            draw.choice(["Female", "Male"]),
            round(draw.gauss(560, 40)),
            draw.choice(["1.2", "1.3", "2.2", "E3", ""]),
            "net marks" if draw.random() < 0.05 else "",
        ]


def write_file(path: Path, count: int) -> None:
    rows = [HEADER, *simulated_fish(count)]
    if path.suffix == ".xlsx":
        with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
            sheet = workbook.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    else:
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)


def import_file(path: Path, home: Path) -> tuple[float, float, str]:
    """Seconds, peak megabytes, and what the command printed."""
    settings = {**os.environ, "WEIRLOG_HOME": str(home), "DATABASE_URL": "", "REDIS_URL": ""}
    command = [sys.executable, "-m", "weirlog", "import", "river", "fish", str(path), "--create"]
    start = time.perf_counter()
    with subprocess.Popen(command, env=settings, stdout=subprocess.PIPE, text=True) as process:
        printed = process.stdout.read() if process.stdout else ""
        usage = os.wait4(process.pid, 0)[2]
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, peak_bytes / 1e6, printed


def measure(folder: Path, name: str, count: int, *, added: int) -> tuple[float, float]:
    if not (folder / name).exists():
        write_file(folder / name, count)
    seconds, megabytes, printed = import_file(folder / name, folder / f"{name}-home")
    if f"Fish: {added:,} added" not in printed:
        raise SystemExit(f"The import of {name} did not add {added:,} fish:\n{printed}")
    return seconds, megabytes


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, most = Path(scratch), SIZES[-1]
        start_up, _ = measure(folder, "few.csv", 2000, added=2000)
        runs = {size: measure(folder, f"{size}.csv", size, added=size) for size in SIZES}
        for size in SIZES[:-1]:
            show(f"Import {size:,} fish from CSV", runs[size][0], "s")
        for name, (seconds, megabytes) in {
            "from CSV": runs[most],
            "from xlsx": measure(folder, "fish.xlsx", most, added=most),
            "again, adding none": measure(folder, f"{most}.csv", most, added=0),
        }.items():
            show(f"Import {most:,} fish {name}", seconds, "s", under=30)
            show("  peak memory", megabytes, "MB", under=500)
        per_fish = {size: (runs[size][0] - start_up) / (size - 2000) for size in SIZES}
        show(
            f"Time a fish at {most:,} over that at {SIZES[0]:,}",
            per_fish[most] / per_fish[SIZES[0]],
            "x",
            under=1.5,
        )


if __name__ == "__main__":
    main()
