"""`weirlog read`: print a file as import would understand it."""

import argparse
import csv
import sys

from weirlog.console import print_in_utf8
from weirlog.imports import command_line
from weirlog.imports.clean_rows import clean_columns, clean_rows
from weirlog.imports.findings import quoted
from weirlog.imports.layouts.single_rows import EMPTY_DAYS
from weirlog.imports.reader import Reading, read
from weirlog.projects.standard_codes import CODE_LISTS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    command_line.add_form_argument(parser)
    command_line.add_file_options(parser)


def run(arguments: argparse.Namespace) -> None:
    print_in_utf8()
    layout = command_line.chosen_layout(arguments.form)
    content = command_line.file_content(arguments.file)
    # The rows are the same whether or not the days between them were watched, so that is only noted here.
    answers = {EMPTY_DAYS: "missed", **command_line.given_answers(arguments, layout)}
    reading = read(arguments.file, content, layout, answers)
    command_line.stop_at_questions(arguments.file, reading.findings)
    _note_what_import_will_ask(reading)
    command_line.report(arguments.file, reading)
    columns = clean_columns(reading)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(clean_rows(reading, columns))


def _note_what_import_will_ask(reading: Reading) -> None:
    for code_list, codes in reading.new_codes.items():
        reading.findings.note(
            f"{CODE_LISTS[code_list]} not in the standard list, kept as written: "
            f"{', '.join(map(quoted, codes[:50]))}. --value FIELD:TEXT=NEW reads one as another code."
        )
    for name in ("species", "site", "reach"):
        field = reading.layout.by_name.get(name)
        if field and field.required and None in reading.values(name):
            reading.findings.note(f"The {name} is not given for every row. To import them, give --{name}.")
