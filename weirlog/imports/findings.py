"""What the reader has to say about a file: questions, notes, and the rows that it did not read.

Every answer is one entry in a flat mapping, whether it came from an option, the page or a remembered mapping:

    map:COLUMN        the field that a column fills, or "ignore"
    column:FIELD      the column that fills a field, or "ignore"
    value:FIELD:TEXT  what to read in place of a cell's text
    set:FIELD         a value for the rows that have none
    anything else     a choice about the whole file, such as "date-order"
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Answers = Mapping[str, str]
IGNORE = "ignore"
MOST_QUESTIONS = 30


@dataclass(frozen=True)
class Question:
    """Something that the reader will not guess. With no `key`, only a change to the file settles it."""

    text: str
    key: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)


class ReadError(Exception):
    """A question that stops the reading where it is."""

    def __init__(self, text: str, key: str = "", choices: Mapping[str, str] | None = None) -> None:
        super().__init__(text)
        self.question = Question(text, key, choices or {})


class UnreadRow(NamedTuple):
    number: int
    reason: str
    text: str


@dataclass
class Findings:
    answers: Answers = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread: list[UnreadRow] = field(default_factory=list)
    unasked: int = 0
    year_was_supplied: bool = False

    def ask(self, text: str, key: str = "", choices: Mapping[str, str] | None = None) -> None:
        if key and any(question.key == key for question in self.questions):
            return
        if len(self.questions) < MOST_QUESTIONS:
            self.questions.append(Question(text, key, choices or {}))
        else:
            self.unasked += 1

    def choose(self, text: str, key: str, choices: Mapping[str, str]) -> str | None:
        """The answer to a question, which is asked if there is none yet."""
        answer = self.answers.get(key)
        if answer in choices:
            return answer
        self.ask(text, key, choices)
        return None

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def skip(self, number: int, reason: str, cells: Iterable[str] = ()) -> None:
        self.unread.append(UnreadRow(number, reason, ", ".join(filter(None, cells))[:200]))

    def unread_lines(self) -> list[str]:
        """The unread rows, a line for each reason."""
        by_reason: dict[str, list[UnreadRow]] = {}
        for row in sorted(self.unread):
            by_reason.setdefault(row.reason, []).append(row)
        return [
            f"{row_list([row.number for row in rows], most=60).capitalize()}: {reason}"
            + (f" ({quoted(rows[0].text)}{', …' if len(rows) > 1 else ''})" if rows[0].text else "")
            for reason, rows in by_reason.items()
        ]


def quoted(text: str) -> str:
    """A user's text inside a message: short, and with nothing in it that a terminal would obey."""
    printable = "".join(character if character.isprintable() else " " for character in text[:61])
    return f"“{printable[:60]}…”" if len(text) > 60 else f"“{printable}”"


def row_list(numbers: Iterable[int], most: int = 6) -> str:
    """Row numbers as "row 4" or "rows 4-9, 12"."""
    ordered = sorted(set(numbers))
    runs: list[list[int]] = []
    for number in ordered:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    text = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs[:most])
    rest = sum(last - first + 1 for first, last in runs[most:])
    return f"{'row' if len(ordered) == 1 else 'rows'} {text}" + (f" and {rest:,} more" if rest else "")
