"""What the user has said of the columns, which comes before all else."""

import re
from collections.abc import Iterator
from dataclasses import replace

from weirlog.imports.columns.naming import Naming, replaces
from weirlog.imports.findings import AS_ASKED, IGNORE, Answers, ReadError, Remedy, quoted
from weirlog.imports.headings import Column
from weirlog.imports.words import column_letter, key, words

MAY_REPEAT = ("capture", "comment", "kind")


def _mappings(answers: Answers) -> Iterator[tuple[str, str, str]]:
    """Each answer about a column: its key, the column's name, and what to read it as."""
    for name, answer in answers.items():
        kind, _, subject = name.partition(":")
        if kind == "map":
            yield name, subject, answer
        elif kind == "column" and answer != IGNORE:
            yield name, answer, subject


def _named(columns: list[Column], name: str) -> Column | None:
    namings = (lambda c: c.name, lambda c: c.header, lambda c: column_letter(c.index))
    return next(
        (column for naming in namings for column in columns if key(naming(column)) == key(name)), None
    )


def require_mapped_columns(columns: list[Column], answers: Answers) -> None:
    """`columns` are those of every sheet that is read, since one mapping serves them all."""
    if absent := {entry: name for entry, name, _ in _mappings(answers) if not _named(columns, name)}:
        listed = ", ".join(quoted(name) for name in list(dict.fromkeys(c.name for c in columns))[:40])
        raise ReadError(
            f"The file has no column {' or '.join(map(quoted, absent.values()))} to map. Its columns "
            f"are {listed}.",
            offers=[Remedy("Do without that mapping", dict.fromkeys(absent))],
        )


def apply_answers(naming: Naming) -> None:
    for entry, name, answer in _mappings(naming.findings.answers):
        if column := _named(naming.columns, name):
            _choose(naming, column, entry, answer)
    chosen = [column for column in naming.columns if column.chosen and column.meaning]
    for column in naming.columns:
        if column.chosen or not column.meaning:
            continue
        if naming.findings.answers.get(f"column:{column.field}") == IGNORE:
            column.set_aside(AS_ASKED)
        elif rival := next((other for other in chosen if replaces(naming, other, other.field, column)), None):
            column.set_aside(f"{quoted(rival.name)} is read in its place")


def _choose(naming: Naming, column: Column, entry: str, answer: str) -> None:
    def field(name: str) -> str:
        if found := naming.headers.named(words(name)):
            return found.field
        listed = ", ".join(item for item in naming.layout.by_name if not re.search(r"_([2-9]|\d\d)$", item))
        raise ReadError(
            f"There is no field {quoted(name)} to map a column to. Use one of: {listed}, or {IGNORE}.",
            offers=[Remedy("Do without that mapping", {entry: None})],
        )

    target, *given = (part.strip() for part in answer.split(","))
    own, column.chosen = column.meaning, True
    if target in (IGNORE, "", "-"):
        # With a count given for every row, the column that is left out only numbers them.
        tallied = (
            own and own.field in naming.layout.tallies and f"set:{own.field}" not in naming.findings.answers
        )
        column.set_aside(AS_ASKED, fish=own.field if own and tallied else "")
        return
    name = own.field if own and own.field == "day_of_year" and field(target) == "date" else field(target)
    meaning = naming.headers.meaning_as(column.label, naming.layout.by_name[name])
    if name in naming.layout.measures:
        meaning = replace(meaning, group={**naming.wording(column).group, **meaning.group})
    column.meaning, column.aside = meaning, ""
    column.given = {field(part.partition(":")[0]): part.partition(":")[2] for part in given}
