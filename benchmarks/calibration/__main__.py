"""How often each method's 95% interval holds the true run, in simulated seasons."""

import argparse
import multiprocessing
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from threadpoolctl import threadpool_limits

from benchmarks.calibration import length_models, practice, tables
from benchmarks.calibration.methods import METHODS
from benchmarks.calibration.study import measure

# These have tables of their own, and no row in the summary of methods.
STUDIES = {"practice": practice.print_study, "length-models": length_models.print_study}
NAMES = (*METHODS, *STUDIES)


def print_study(
    names: Sequence[str], seasons: int | None, seed: int, mapper: Callable[..., Iterable[Any]]
) -> None:
    if methods := [name for name in names if name in METHODS]:
        print_methods(methods, seasons, seed, mapper)
    for name in names:
        if name in STUDIES:
            STUDIES[name](seasons, seed, mapper)


def print_methods(
    names: Sequence[str], seasons: int | None, seed: int, mapper: Callable[..., Iterable[Any]]
) -> None:
    summary = []
    for method in map(METHODS.__getitem__, names):
        print(f"### {method.title}\n\n{tables.DESIGN_HEADING}")
        coverages = []
        for name in method.designs:
            coverages.append(
                measure(method, name, seasons=seasons or method.seasons, seed=seed, mapper=mapper)
            )
            print(tables.design_row(method, name, coverages[-1]), flush=True)
        summary.append(tables.summary_row(method, coverages))
        print()
    low, high = tables.MEAN_TARGET
    print(f"Target: {low:.0%} to {high:.0%} on average, and under {tables.LEAST_TARGET:.0%} in no design.")
    print("† marks a design with too few recaptures to count towards it.\n")
    print(tables.SUMMARY_HEADING, *summary, "", sep="\n")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.calibration", description=__doc__)
    parser.add_argument("methods", nargs="*", metavar="METHOD", help=f"{', '.join(NAMES)} (default: all)")
    parser.add_argument("--seasons", type=int, help="for each design (default: 200 to 1,000, by method)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--processes", type=int, default=os.cpu_count() or 1, help="default: one a core")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.methods if name not in NAMES]:
        parser.error(f"There is no method {unknown[0]}. Choose from {', '.join(NAMES)}.")
    if options.processes < 1 or options.seed < 0 or (options.seasons is not None and options.seasons < 1):
        parser.error("Give at least 1 season and 1 process, and a seed of 0 or more.")
    study = (options.methods or NAMES, options.seasons, options.seed)
    # The matrices are small, so BLAS threads would only take cores from the other processes.
    if options.processes == 1:
        with threadpool_limits(1):
            print_study(*study, map)
    else:
        with multiprocessing.get_context("spawn").Pool(options.processes, threadpool_limits, (1,)) as pool:
            print_study(*study, pool.map)


if __name__ == "__main__":
    main()
