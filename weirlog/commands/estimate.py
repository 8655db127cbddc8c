"""`weirlog estimate`: run the engine on a file, with no database."""

import argparse
import json
from dataclasses import replace

from estimation import EstimationError
from estimation.results import Caution
from weirlog.arguments import whole_number
from weirlog.console import print_in_utf8
from weirlog.errors import CommandError
from weirlog.imports import command_line
from weirlog.imports.findings import Findings, ReadError
from weirlog.imports.source import Source
from weirlog.registry import study_modules

DEFAULT_SEED = 0
MOST_REPLICATES = 1_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    methods = parser.add_subparsers(dest="method", metavar="METHOD", required=True)
    for declared in (each for module in study_modules("from_file").values() for each in module.METHODS):
        method = methods.add_parser(declared.name, help=declared.summary, description=declared.summary + ".")
        method.set_defaults(estimator=declared.run)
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
        for option, settings in declared.options.items():
            method.add_argument(option, **settings)
        command_line.add_file_options(method)


def run(arguments: argparse.Namespace) -> None:
    print_in_utf8()
    source = Source(arguments)
    try:
        result = arguments.estimator(source)
        strays = (Caution("stray_year", f"{text} It was read as written.") for text in source.warnings)
        result = replace(result, warnings=(*result.warnings, *strays)) if source.warnings else result
    except ReadError as error:
        command_line.stop_at_questions(arguments.file, Findings(questions=[error.question]))
    except EstimationError as error:
        raise CommandError(f"{arguments.file}: {error}") from None
    finally:
        if source.reading:
            command_line.report(arguments.file, source.reading)
    print(json.dumps(result.to_dict(), indent=2) if arguments.json else result)
