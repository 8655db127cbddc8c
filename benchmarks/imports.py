"""`weirlog import` from start to exit, on simulated fish, each run in an installation of its own."""

import csv
import datetime
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

from benchmarks.commands import Run, run_command, show_run
from benchmarks.timing import show

HEADER = ["Date", "Location", "Species", "Event", "Tag number", "Sex", "MEF length (mm)", "Age", "Comments"]
FEW = 1000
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


def import_file(path: Path, home: Path, *, added: int) -> Run:
    run = run_command(home, "import", "river", "fish", str(path), "--create")
    if f"Fish: {added:,} added" not in run.printed:
        raise SystemExit(f"The import of {path.name} did not add {added:,} fish:\n{run.printed}")
    return run


def import_new(path: Path, count: int) -> Run:
    write_file(path, count)
    return import_file(path, path.with_name(f"{path.name}-home"), added=count)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, fewest, most = Path(scratch), SIZES[0], SIZES[-1]
        start_up = import_new(folder / "few.csv", FEW)
        runs = {size: import_new(folder / f"{size}.csv", size) for size in SIZES}
        for size in SIZES[:-1]:
            show(f"Import {size:,} fish from CSV", runs[size].seconds, "s")
        for name, run in {
            "from CSV": runs[most],
            "from xlsx": import_new(folder / "fish.xlsx", most),
            "again, adding none": import_file(folder / f"{most}.csv", folder / f"{most}.csv-home", added=0),
        }.items():
            show_run(f"Import {most:,} fish {name}", run, under_seconds=30)
        each = {n: (runs[n].processor_seconds - start_up.processor_seconds) / (n - FEW) for n in SIZES}
        show(f"Processor time a fish, {most:,} against {fewest:,}", each[most] / each[fewest], "x", under=1.5)


if __name__ == "__main__":
    main()
