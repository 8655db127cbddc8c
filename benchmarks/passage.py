"""The projection and the filling of gaps, tried on real counts: `python -m benchmarks.passage FILE`.

FILE is a CSV with a `Date` column (26-Jun) and a column of daily counts for each year, NA where not counted.
"""

import csv
import sys
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path

import numpy as np

from estimation import Estimate, EstimationError, Passage, passage, project_run

Years = dict[int, dict[date, int | None]]
# A year stands in for the truth only if nearly all of it was counted.
WELL_COUNTED = 0.15


def read_years(path: Path) -> Years:
    with path.open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    return {
        int(year): {
            datetime.strptime(f"{row['Date']}-{year}", "%d-%b-%Y").date(): (
                None if row[year] == "NA" else int(row[year])
            )
            for row in rows
        }
        for year in rows[0]
        if year.isdigit()
    }


def well_counted(years: Years) -> dict[int, Passage]:
    results = {year: passage(days, days.values(), rng=1) for year, days in years.items()}
    return {
        year: result
        for year, result in results.items()
        if result.estimate
        and result.missed_share <= WELL_COUNTED
        and not any(warning.code.startswith("busy") for warning in result.warnings)
    }


def projections(
    years: Years, whole: dict[int, Passage], month: int, day: int
) -> Iterator[tuple[Estimate, float]]:
    """Each year projected from its counts up to one date and from all the other years, beside its total."""
    for year, truth in whole.items():
        so_far = {when: count for when, count in years[year].items() if when <= date(year, month, day)}
        others = [result for other, result in whole.items() if other != year]
        try:
            yield project_run(passage(so_far, so_far.values(), rng=1), others), truth.days[-1].cumulative
        except EstimationError:
            continue


def hidden_gaps(whole: dict[int, Passage], length: int | None, fill: str) -> Iterator[tuple[float, bool]]:
    """Hide counted days, or with no length the run's start. Gives each error, and if it was covered."""
    for year, result in whole.items():
        opened = next(day.date for day in result.days if day.counted is not None)
        complete = {day.date: day.fish for day in result.days if day.date >= opened}
        starts = [date(year, 7, day) for day in (6, 13, 20, 27)] if length else [opened]
        for start in starts:
            size = length or (result.timing.first_quarter - opened).days
            gap = [day for day in result.days if 0 <= (day.date - start).days < size]
            if any(day.counted is None for day in gap):
                continue
            days = complete | {day.date: None for day in gap}
            refilled = passage(days, days.values(), fill=fill, rng=1)
            if refilled.interval and refilled.filled:
                truth = sum(day.fish for day in gap)
                yield (
                    refilled.filled / truth - 1,
                    refilled.lower <= refilled.counted + truth <= refilled.upper,
                )


def main(path: Path) -> None:
    years = read_years(path)
    whole = well_counted(years)
    print(f"{len(whole)} of {len(years)} years were well counted.\n")
    print("Projected on  Years  Usually passed  Median error  Median absolute error  Coverage")
    for month, day in ((7, 5), (7, 10), (7, 15), (7, 20), (7, 25), (7, 31), (8, 10)):
        trials = list(projections(years, whole, month, day))
        errors = np.array([result.estimate / truth - 1 for result, truth in trials])
        passed = np.mean([result.share_passed for result, _ in trials])
        print(
            f"{date(2001, month, day):%d %b}{len(trials):>13}{passed:>16.0%}"
            f"{np.median(errors):>14.0%}{np.median(np.abs(errors)):>23.0%}"
            f"{np.mean([result.lower <= truth <= result.upper for result, truth in trials]):>10.0%}"
        )
    print("\nDays hidden  Fill         Gaps  Median error  Median absolute error  Coverage")
    lines = [(length, "interpolate") for length in (1, 3, 7)]
    for length, fill in (*lines, (7, "curve"), (None, "curve")):
        errors, covered = np.array(list(hidden_gaps(whole, length, fill))).T
        print(
            f"{length or 'First 25%':<13}{fill:<12}{len(errors):>5}{np.median(errors):>14.0%}"
            f"{np.median(np.abs(errors)):>23.0%}{covered.mean():>10.0%}"
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
