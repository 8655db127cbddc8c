"""A question as buttons, with a box where the answer may be the user's own words."""

import re
from dataclasses import dataclass

from weirlog.imports.findings import Question, Remedy
from weirlog.imports.page.answers import Reply
from weirlog.imports.page.boxes import Box

_MOST_BUTTONS = 8
# Behind "More choices". A wide file could offer a thousand columns for each of its questions.
_MOST_OTHERS = 200
_HINTS = {
    "value": "Type what it should be, or a dash for a blank.",
    "skip-rows": "Rows to leave out, as 5,9-12.",
}
_ANOTHER_ANSWER = re.compile(r"\(--answer ([a-z-]+)=([^)]+)\)")


@dataclass(frozen=True)
class Asked:
    text: str
    key: str
    buttons: list[Reply]
    others: list[Reply]
    box: Box | None

    @property
    def box_goes_with_buttons(self) -> bool:
        """Such a box adds to the button that is pressed, and does not settle the question alone."""
        return self.box is not None and self.box.key != self.key


def asked(question: Question, page_year: int | None) -> Asked:
    text, remedies = without_options(question.text), question.remedies
    if question.key == "year" and page_year and not remedies:
        remedies = [Remedy(str(page_year), {"year": str(page_year)})]
    replies = [Reply(text, without_options(each.label), dict(each.answers)) for each in remedies]
    shown = len(replies) if len(replies) <= _MOST_BUTTONS else _MOST_BUTTONS - 2
    kind = question.key.partition(":")[0]
    takes_text = kind == "set" or (kind and not question.choices)
    box = Box(text, question.key, help=_HINTS.get(kind, "")) if takes_text else None
    if not box and (also := _ANOTHER_ANSWER.search(question.text)):
        box = Box(also[1].replace("-", " ").capitalize(), also[1], help=f"If any, as {also[2]}")
    return Asked(text, question.key, replies[:shown], replies[shown : shown + _MOST_OTHERS], box)


def without_options(text: str) -> str:
    """Messages end with the option that a command takes, as "(--year)". The page has a box for it."""
    return re.sub(r" \(--[a-z][^()]*\)", "", text)
