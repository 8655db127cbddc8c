"""What the reader has to say about a file: questions, notes, and the rows that it did not read.

Every answer is one entry in a flat mapping, whether it came from an option, the page or a remembered mapping:

    map:COLUMN        the field that a column fills, or "ignore"
    column:FIELD      the column that fills a field, or "ignore"
    value:FIELD:TEXT  what to read in place of a cell's text
    set:FIELD         a value for the rows that have none
    anything else     a choice about the whole file, such as "date-order"
"""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import ClassVar, NamedTuple

from weirlog.imports.words import column_letter

Answers = Mapping[str, str]
IGNORE = "ignore"
AS_ASKED = "left out as asked"
MOST_QUESTIONS = 30
_A_SHEET, _TURNED = 10_000_000, 5_000_000


@dataclass(frozen=True)
class Remedy:
    """One whole answer to a question: the entries that it gives. None withdraws an entry."""

    label: str
    answers: Mapping[str, str | None]
    leaves_out: frozenset[int] = field(default=frozenset(), compare=False)

    def applied_to(self, answers: Answers) -> dict[str, str]:
        merged = {**answers, **self.answers}
        for name, more in self.answers.items():
            if name == "skip-rows" and more and answers.get(name):
                merged[name] = f"{answers[name]},{more}"
        return {name: answer for name, answer in merged.items() if answer is not None}


@dataclass(frozen=True)
class Question:
    """Something that the reader will not guess.

    `key` is the entry that settles it, by one of the `choices` or by text of the user's own. `offers` are
    answers that give other entries, or several. With no remedy and no key, only another file settles it.
    """

    text: str
    key: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    offers: Sequence[Remedy] = ()

    @property
    def remedies(self) -> list[Remedy]:
        chosen = [Remedy(label, {self.key: choice}) for choice, label in self.choices.items() if choice]
        return [*chosen, *self.offers]

    def sparing(self, rows: set[int]) -> "Question":
        """Without any offer to leave out all these rows, which would be no remedy."""
        offers = [offer for offer in self.offers if not (rows and rows <= offer.leaves_out)]
        if len(offers) == len(self.offers):
            return self
        text = (
            self.text
            if offers or self.choices
            else f"{self.text} Every row is at fault, so check the columns."
        )
        return replace(self, text=text, key="" if self.key == "skip-rows" else self.key, offers=offers)

    def is_same_as(self, other: "Question") -> bool:
        return self.text == other.text or self.key == other.key not in ("", "skip-rows")


class ReadError(Exception):
    """A question that stops the reading where it is."""

    def __init__(
        self,
        text: str,
        key: str = "",
        choices: Mapping[str, str] | None = None,
        offers: Sequence[Remedy] = (),
    ) -> None:
        super().__init__(text)
        self.question = Question(text, key, choices or {}, offers)


class UnreadRow(NamedTuple):
    number: int
    reason: str
    text: str


@dataclass
class Findings:
    """Of the `answers`, those `guessed` are the reader's own, tried to find what else it must ask."""

    answers: Answers = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread: list[UnreadRow] = field(default_factory=list)
    unasked: int = 0
    year_was_supplied: bool = False
    year_hint: str = ""
    guessed: Answers = field(default_factory=dict)

    def has_guessed_column(self, name: str) -> bool:
        """Whether a guess chose the column for this field. A fault in its numbers may be the guess's."""
        mapped = (answer for entry, answer in self.guessed.items() if entry.startswith("map:"))
        return f"column:{name}" in self.guessed or name in mapped

    @property
    def likely_year(self) -> str:
        """The year to offer: one that a title or the file's name gives, or else this one."""
        return self.year_hint or str(datetime.date.today().year)

    def ask(
        self,
        text: str,
        key: str = "",
        choices: Mapping[str, str] | None = None,
        offers: Sequence[Remedy] = (),
    ) -> None:
        question = Question(text, key, choices or {}, offers)
        if any(map(question.is_same_as, self.questions)):
            return
        if len(self.questions) < MOST_QUESTIONS:
            self.questions.append(question)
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
            f"R{row_list([row.number for row in rows], most=60)[1:]}: {reason}"
            + (f" ({quoted(rows[0].text)}{', …' if len(rows) > 1 else ''})" if rows[0].text else "")
            for reason, rows in by_reason.items()
        ]


def quoted(text: str) -> str:
    """A user's text inside a message: short, and with nothing in it that a terminal would obey."""
    printable = "".join(character if character.isprintable() else " " for character in text[:61])
    return f"“{printable[:60]}…”" if len(text) > 60 else f"“{printable}”"


class RowNumber(int):
    """A row's number where that alone would not find it: on one of several sheets, or in a turned table.

    It is distinct throughout the file, and prints as a person would look for it. The sheet is an attribute
    of a subclass, so that a number takes no more room than any other.
    """

    __slots__ = ()
    position: ClassVar[int] = 0
    sheet: ClassVar[str] = ""

    @property
    def label(self) -> str:
        own = self % _A_SHEET
        return column_letter(own - _TURNED) if own >= _TURNED else str(own)

    def __str__(self) -> str:
        across = " across the top" if self % _A_SHEET >= _TURNED else ""
        return self.label + across + (f" of {quoted(self.sheet)}" if self.position else "")

    def __format__(self, specification: str) -> str:
        return str(self)


def on_sheet(position: int, name: str) -> Callable[[int], int]:
    """Numbers the rows of one sheet among several."""
    kind = type("RowNumber", (RowNumber,), {"__slots__": (), "position": position, "sheet": name})
    return lambda number: kind(position * _A_SHEET + number)


def across_the_top(row: int) -> Callable[[int], int]:
    """Numbers the columns of the sheet that this row is on, when they are read as rows."""
    kind = type(row) if isinstance(row, RowNumber) else RowNumber
    return lambda index: kind(kind.position * _A_SHEET + _TURNED + index)


def row_reference(number: int) -> str:
    """As `skip-rows` names a row: 5, or 2:5 on the second sheet, or C in a turned table."""
    if not isinstance(number, RowNumber):
        return str(number)
    return f"{number.position}:{number.label}" if number.position else number.label


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return runs


def row_list(numbers: Iterable[int], most: int = 6) -> str:
    """Row numbers as "row 4" or "rows 4-9, 12"."""
    runs = _runs(numbers)
    text = ", ".join(
        str(first) if first == last else f"{str(first).partition(' ')[0]}-{last}"
        for first, last in runs[:most]
    )
    rest = sum(last - first + 1 for first, last in runs[most:])
    single = len(runs) == 1 and runs[0][0] == runs[0][1]
    return f"{'row' if single else 'rows'} {text}" + (f" and {rest:,} more" if rest else "")


def leaving_out(numbers: Iterable[int]) -> Remedy:
    """The remedy of last resort for faulty rows. They are then listed, and stand in the balance."""
    numbers = list(numbers)
    spans = (
        row_reference(first) + ("" if first == last else f"-{row_reference(last).rpartition(':')[2]}")
        for first, last in _runs(numbers)
    )
    return Remedy(f"Leave out {row_list(numbers)}", {"skip-rows": ",".join(spans)}, frozenset(numbers))
