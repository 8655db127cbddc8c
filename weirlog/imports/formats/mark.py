"""Program MARK's `.inp`: a history, a frequency for each group, any covariates, and a semicolon."""

import re

from weirlog.imports import limits
from weirlog.imports.findings import Findings, ReadError, quoted
from weirlog.imports.grid import Grid, Line

_COMMENT = re.compile(r"/\*.*?(\*/|\Z)", re.DOTALL)
_RECORD = re.compile(r"^\s*(/\*.*\*/\s*)?[012]{2,}[ \t]+-?\d+[^;,\n]*;", re.MULTILINE)


def is_mark_file(name: str, start: str) -> bool:
    return name.lower().endswith(".inp") or start.startswith("/*") or bool(_RECORD.match(start))


def mark_grid(text: str, findings: Findings) -> Grid:
    records = _records(text)
    if not records:
        return Grid([])
    width = len(records[0].cells)
    for record in records:
        if len(record.cells) != width or width < 2:
            raise ReadError(
                f"Row {record.number} ({quoted(' '.join(record.cells))}) is not a history and "
                f"{max(width - 1, 1)} number(s). Correct it, and end each history with a semicolon."
            )
    groups = _group_count(width - 1, findings)
    limits.check_shape(len(records) * groups, width)
    lines = [Line(number, [cells[0], count]) for number, cells in records for count in cells[1 : groups + 1]]
    return Grid([Line(0, ["history", "count"]), *lines])


def _records(text: str) -> list[Line]:
    text = re.sub(r"\r\n?", "\n", text)

    def line_ends_only(comment: re.Match[str]) -> str:
        if not comment[1]:
            line = text.count("\n", 0, comment.start()) + 1
            raise ReadError(f"The comment that opens on row {line} is never closed. End it with */.")
        return " " + "\n" * comment[0].count("\n")

    records, line = [], 1
    for statement in _COMMENT.sub(line_ends_only, text).split(";"):
        if statement.strip():
            blank = statement[: len(statement) - len(statement.lstrip())]
            records.append(Line(line + blank.count("\n"), statement.split()))
            limits.check_shape(len(records), 1)
        line += statement.count("\n")
    return records


def _group_count(numbers: int, findings: Findings) -> int:
    if numbers == 1:
        return 1
    limits.check_shape(1, numbers)
    choices = {str(count): f"The first {count}" for count in range(1, numbers + 1)}
    answer = findings.answers.get("groups", "")
    if answer not in choices:
        raise ReadError(
            f"Each history has {numbers} numbers. How many are frequencies of groups, and not covariates?",
            "groups",
            choices,
        )
    findings.note(
        f"Of the {numbers} numbers after each history, the first {answer} were added up as its fish."
    )
    return int(answer)
