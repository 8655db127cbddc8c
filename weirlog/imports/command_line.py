"""The options and messages that `read`, `import` and `estimate` share."""

import argparse
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path

from weirlog.errors import CommandError
from weirlog.imports import limits
from weirlog.imports.cells.ages import NOTATIONS
from weirlog.imports.cells.dates import DATE_ORDERS
from weirlog.imports.cells.numbers import DECIMAL_MARKS
from weirlog.imports.findings import IGNORE, Findings, Question, quoted
from weirlog.imports.layouts import LAYOUTS, Layout, find_layout
from weirlog.imports.reader import Reading
from weirlog.imports.words import key

_SIMPLE_OPTIONS = (
    "year",
    "sheet",
    "date-order",
    "decimal",
    "ages",
    "encoding",
    "rows",
    "skip-rows",
    "season",
)
_FIELD_OPTIONS = ("species", "site", "reach")


def add_file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="CSV, TSV, xlsx, xls, ods, JSON or .inp; - for standard input"
    )
    group = parser.add_argument_group("reading the file")
    for option, shape, purpose in (
        ("--map", "COLUMN=FIELD", f"read a column, given by header or letter, as this field (or {IGNORE})"),
        ("--value", "FIELD:TEXT=NEW", "read a cell's text as something else; nothing after = is a blank"),
        ("--set", "FIELD=VALUE", "give a value to the rows that have none"),
        ("--answer", "KEY=CHOICE", "answer another question, as its message shows"),
    ):
        group.add_argument(option, metavar=shape, action="append", default=[], help=purpose)
    for name in _FIELD_OPTIONS:
        group.add_argument(f"--{name}", help=f"the {name}, where the file leaves it out")
    group.add_argument("--year", help="the year, where the file leaves it out")
    group.add_argument("--sheet", help="the workbook's sheet, by name or number")
    group.add_argument("--date-order", choices=DATE_ORDERS, help="for dates such as 6/7/2023")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark, for numbers such as 1,234")
    group.add_argument("--ages", choices=NOTATIONS, help="the notation of ages that have no point")
    group.add_argument("--encoding", help="such as cp1252, for a file that is not Unicode")
    group.add_argument("--rows", metavar="1-40", help="read only these rows, the header among them")
    group.add_argument("--skip-rows", metavar="5,9-12", help="leave these rows out")


def add_form_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("form", metavar="FORM", help=", ".join(LAYOUTS))


def chosen_layout(name: str) -> Layout:
    layout = find_layout(name)
    if layout is None:
        raise CommandError(f"There is no form {quoted(name)}. Use one of: {', '.join(LAYOUTS)}.")
    return layout


def given_answers(arguments: argparse.Namespace, layout: Layout | None) -> dict[str, str]:
    given = vars(arguments)
    answers = {
        name: given[attribute] for name in _SIMPLE_OPTIONS if given.get(attribute := name.replace("-", "_"))
    }
    fields = layout.by_name if layout else {}

    def field_name(name: str) -> str:
        found = layout.by_header.get(key(name)) if layout else None
        return found.field if found else name

    answers |= {f"set:{name}": given[name] for name in _FIELD_OPTIONS if given[name] and name in fields}
    answers |= {f"map:{column}": target for column, target in _pairs(arguments.map, "--map COLUMN=FIELD")}
    answers |= {
        f"set:{field_name(name)}": value for name, value in _pairs(arguments.set, "--set FIELD=VALUE")
    }
    for subject, new in _pairs(arguments.value, "--value FIELD:TEXT=NEW"):
        name, _, text = subject.partition(":")
        if field_name(name) not in fields:
            raise CommandError(
                f"--value names no field in {quoted(subject)}. Write it as --value FIELD:TEXT=NEW."
            )
        answers[f"value:{field_name(name)}:{text}"] = new
    return answers | dict(_pairs(arguments.answer, "--answer KEY=CHOICE"))


def _pairs(options: Iterable[str], shape: str) -> list[tuple[str, str]]:
    pairs = []
    for option in options:
        subject, equals, answer = option.rpartition("=")
        if not equals or not subject:
            raise CommandError(f"{quoted(option)} needs the form {shape}.")
        pairs.append((subject.strip(), answer.strip()))
    return pairs


def file_content(path: str) -> bytes:
    """One byte past the limit is enough for the reader to refuse the file."""
    try:
        if path == "-":
            return sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        with Path(path).open("rb") as stream:
            return stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}. Check the file's path.") from None


def stop_at_questions(path: str, findings: Findings) -> None:
    if findings.questions:
        lines = [f"{path}: {question.text}{_remedy(question)}" for question in findings.questions]
        raise CommandError(
            "\n".join(lines + ([f"{findings.unasked:,} more like these."] if findings.unasked else []))
        )


def _remedy(question: Question) -> str:
    kind, _, subject = question.key.partition(":")
    choices = [choice for choice in question.choices if choice][:14]
    listed = f" ({', '.join(choices)})" if choices else ""
    if not kind:
        return ""
    if kind == "column":
        options = [_option("--map", f"{choice}={subject}") for choice in choices if choice != IGNORE]
        options = options if 0 < len(options) <= 3 else [f"--map COLUMN={subject}{listed}"]
        refusal = [_option("--map", f"{choices[0]}={IGNORE}")] if IGNORE in choices else []
        return f" Give {' or '.join(options + refusal)}."
    if kind == "value":
        return f" Correct it, or give {_option('--value', f'{quoted(subject)[1:-1]}=NEW')}{listed}."
    if kind == "set":
        return f" Give --{subject}." if subject in _FIELD_OPTIONS else f" Give --set {subject}=VALUE{listed}."
    if kind in _SIMPLE_OPTIONS:
        return f" Give --{kind}{listed}."
    if kind == "create":
        return " Give --create to add them, or --value to read them as something else."
    option, name = ("--map", subject) if kind == "map" else ("--answer", question.key)
    options = [
        f"{_option(option, f'{name}={choice}')} ({question.choices[choice].lower()})" for choice in choices
    ]
    return f" Give {' or '.join(options) or f'--answer {name}=...'}."


def _option(name: str, value: str) -> str:
    return f"{name} {shlex.quote(value)}"


def report(path: str, reading: Reading) -> None:
    """List on standard error all that was not used, and all that was read in a way worth knowing."""
    lines = list(reading.findings.notes)
    if reading.unused_columns:
        lines.append(f"Columns not used: {', '.join(map(quoted, reading.unused_columns))}.")
    lines += [f"Not read: {line[0].lower()}{line[1:]}." for line in reading.findings.unread_lines()]
    for line in lines:
        print(f"{path}: {line}", file=sys.stderr)
