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
from weirlog.imports.findings import IGNORE, Findings, Question, Remedy, quoted
from weirlog.imports.layouts import LAYOUTS, Layout, find_layout
from weirlog.imports.reading import Reading
from weirlog.imports.tables.choosing import BETWEEN_SHEETS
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
_MOST_REMEDIES = 24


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
    group.add_argument(
        "--sheet", action="append", help="a sheet to read, by name or number, or all; give it again for more"
    )
    group.add_argument("--date-order", choices=DATE_ORDERS, help="for dates such as 6/7/2023")
    group.add_argument("--decimal", choices=DECIMAL_MARKS, help="the decimal mark, for numbers such as 1,234")
    group.add_argument("--ages", choices=NOTATIONS, help="the notation of ages that have no point")
    group.add_argument("--encoding", help="such as cp1252, for a file that is not Unicode")
    group.add_argument("--rows", metavar="1-40", help="read only these rows, the header among them")
    group.add_argument("--skip-rows", metavar="5,9-12", action="append", help="leave these rows out")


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
    for name, between in (("sheet", BETWEEN_SHEETS), ("skip-rows", ",")):
        if isinstance(answers.get(name), list):
            answers[name] = between.join(answers[name])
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
    """Each answer as options, a line each."""
    kind, _, subject = question.key.partition(":")
    if kind == "create":
        return " Give --create to add them, or --value to read them as something else."
    ways = [(as_options(remedy), remedy.label) for remedy in question.remedies]
    lines = [f"{options}  ({label})" for options, label in ways[:_MOST_REMEDIES] if options.isprintable()]
    if (
        kind
        and (not question.choices or len(lines) < len(ways) or kind == "set")
        and kind not in ("skip-rows", "map")
    ):
        typed = {"value": "NEW", "year": "YEAR", "column": "COLUMN"}.get(kind, "VALUE")
        lines.append(_option(question.key if kind != "value" else f"value:{quoted(subject)[1:-1]}", typed))
    if not lines:
        return " Correct it, or leave the row out (--skip-rows)." if kind == "skip-rows" else ""
    lead = "Correct it, or give" if kind == "value" else "Give"
    return f" {lead} " + "\n    or ".join(lines)


def as_options(remedy: Remedy) -> str:
    return " ".join(
        f"no {_option(name, '…')}" if answer is None else _option(name, answer)
        for name, answer in remedy.answers.items()
    )


def _option(name: str, answer: str) -> str:
    kind, _, subject = name.partition(":")
    if name in _SIMPLE_OPTIONS or (kind == "set" and subject in _FIELD_OPTIONS):
        flag, value = subject or name, answer
    elif kind == "column" and answer != IGNORE:
        flag, value = "map", f"{answer}={subject}"
    elif kind in ("map", "value", "set"):
        flag, value = kind, f"{subject}={answer}"
    else:
        flag, value = "answer", f"{name}={answer}"
    # A value that starts with a dash would be taken for another option.
    return f"--{flag}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}"


def report(path: str, reading: Reading) -> None:
    """List on standard error all that was not used, and all that was read in a way worth knowing."""
    lines = list(reading.findings.notes)
    by_reason: dict[str, list[str]] = {}
    for column in reading.columns:
        if not column.meaning:
            by_reason.setdefault(column.aside, []).append(quoted(column.name))
    if unused := "; ".join(f"{', '.join(names)} ({reason})" for reason, names in by_reason.items()):
        lines.append(f"Columns not used: {unused}.")
    lines += [f"Not read: {line[0].lower()}{line[1:]}." for line in reading.findings.unread_lines()]
    for balance in reading.balances:
        if balance.differences:
            reasons = "; ".join(f"{amount:+,} for {reason}" for amount, reason in balance.differences)
            lines.append(
                f"{balance.label}: {balance.in_file:,} in the file, and {balance.read:,} read: {reasons}."
            )
    for line in lines:
        print(f"{path}: {line}", file=sys.stderr)
