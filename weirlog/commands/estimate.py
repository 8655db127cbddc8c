"""`weirlog estimate`: run the engine on a file, with no database."""

import argparse
import json
import math
from typing import Any

from estimation import EstimationError
from weirlog.commands import CommandError
from weirlog.commands.arguments import whole_number
from weirlog.imports import command_line
from weirlog.imports.estimates.methods import RUNNERS, Source
from weirlog.imports.findings import Findings, ReadError

DEFAULT_SEED = 0
MOST_REPLICATES = 1_000_000


def _number(text: str) -> float:
    try:
        if math.isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number")


def _labels(text: str) -> list[str]:
    return [label.strip() for label in text.split(",") if label.strip()]


def _numbers(text: str) -> list[float]:
    return [_number(label) for label in _labels(text)]


def _option(purpose: str, **settings: Any) -> dict[str, Any]:
    return {"help": purpose, **settings}


_METHODS: dict[str, tuple[str, dict[str, dict[str, Any]]]] = {
    "petersen": ("Chapman's estimate, from [stratum,] marked, inspected, recaptured", {}),
    "two-event": (
        "Diagnostics and the model they call for, from a row a fish",
        {
            "--alpha": _option("level of the selectivity tests (0.10)", type=_number),
            "--protocol": _option("selectivity protocol (three-test)", choices=("three-test", "two-test")),
            "--model": _option("use this model, whatever the tests say"),
            "--length-breaks": _option("lengths at which strata start", type=_numbers, metavar="MM,MM"),
            "--min-length": _option("leave out shorter fish", type=_number, metavar="MM"),
            "--keep-duplicate-tags": _option("a tag given twice in event 1 is two fish", action="store_true"),
        },
    ),
    "darroch": (
        "Darroch's stratified estimate, from SPAS's table",
        {
            f"--pool-{side}": _option("a group for each, as 1,1,2,2, or runs, as 1-2,3-4", type=_labels)
            for side in ("rows", "columns")
        },
    ),
    "jolly-seber": ("Escapement of an open population, from capture histories", {}),
    "schnabel": ("A closed population sampled many times, from capture histories", {}),
    "trap": (
        "Unmarked fish past a trap, from stratum, released, recaptured, unmarked",
        {
            "--model": _option("the estimator (carlson)", choices=("carlson", "simple", "spline")),
            "--jump-after": _option(
                "strata after which the spline starts afresh", type=_labels, metavar="22,39"
            ),
            "--break-after": _option("strata after which no pooling reaches", type=_labels, metavar="22,39"),
            "--min-recaptures": _option("pool strata with fewer (7); 0 pools none", type=whole_number(10**6)),
            "--covariate": _option(
                "a column that the spline's efficiency depends on", action="append", default=[]
            ),
        },
    ),
    "composition": (
        "Age, sex and length composition, from a row a fish",
        {"--abundance": _option("a file of stratum, estimate, se", metavar="FILE")},
    ),
    "auc": (
        "Area under the curve, from date, live",
        {
            "--stream-life": _option("days that a spawner is there to be seen", type=_number, required=True),
            "--efficiency": _option("the share of fish that observers see (1)", type=_number),
            "--stream-life-se": _option("standard error of the stream life", type=_number),
            "--efficiency-se": _option("standard error of the efficiency", type=_number),
        },
    ),
    "passage": (
        "Weir passage with missed days filled, from date, count",
        {
            "--fill": _option(
                "how to fill missed days (interpolate)", choices=("interpolate", "curve", "none")
            )
        },
    ),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods = parser.add_subparsers(dest="method", metavar="METHOD", required=True)
    for name, (summary, options) in _METHODS.items():
        method = methods.add_parser(name, help=summary, description=summary + ".")
        method.add_argument("--json", action="store_true", help="print one JSON object")
        method.add_argument(
            "--seed",
            dest="rng",
            metavar="N",
            type=whole_number(2**64),
            default=DEFAULT_SEED,
            help=f"seed for random draws ({DEFAULT_SEED})",
        )
        method.add_argument(
            "--replicates",
            metavar="N",
            type=whole_number(MOST_REPLICATES),
            help="bootstrap replicates or draws",
        )
        for option, settings in options.items():
            method.add_argument(option, **settings)
        command_line.add_file_options(method)


def run(arguments: argparse.Namespace) -> None:
    command_line.print_in_utf8()
    source = Source(arguments)
    try:
        result = RUNNERS[arguments.method](source)
    except ReadError as error:
        command_line.stop_at_questions(arguments.file, Findings(questions=[error.question]))
    except EstimationError as error:
        raise CommandError(f"{arguments.file}: {error}") from None
    finally:
        if source.reading:
            command_line.report(arguments.file, source.reading)
    print(json.dumps(result.to_dict(), indent=2) if arguments.json else result)
