"""The answers given on the page, each of which can be taken back.

`Import.answers` is what the reader takes. `Import.replies` has the words of the buttons that gave them, and
what each replaced.
"""

from collections.abc import Mapping

import msgspec

from weirlog.imports.findings import IGNORE, Remedy, quoted
from weirlog.imports.grid import storable_text
from weirlog.imports.models import Import

Entries = dict[str, str | None]


class Reply(msgspec.Struct, omit_defaults=True):
    """One press of a button. In `gives` and `replaced`, None stands for no entry."""

    question: str
    label: str
    gives: Entries
    replaced: Entries = {}

    @property
    def as_posted(self) -> str:
        return msgspec.json.encode(self).decode()


def posted_reply(text: str) -> Reply | None:
    try:
        reply = msgspec.json.decode(text, type=Reply)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        return None
    gives = {storable_text(key): answer and storable_text(answer) for key, answer in reply.gives.items()}
    return Reply(storable_text(reply.question), storable_text(reply.label), gives)


def fill_in(upload: Import, entries: Mapping[str, str | None]) -> None:
    merged = {**upload.answers, **entries}
    upload.answers = {key: answer for key, answer in merged.items() if answer is not None}


def give(upload: Import, reply: Reply) -> None:
    before, kept = upload.answers, _standing(upload)
    upload.answers = Remedy(reply.label, reply.gives).applied_to(before)
    if upload.answers != before:
        gives: Entries = {key: upload.answers.get(key) for key in reply.gives}
        kept.append(Reply(reply.question, reply.label, gives, {key: before.get(key) for key in gives}))
        upload.replies = msgspec.to_builtins(kept)


def take_back(upload: Import, reply: Reply) -> None:
    """A page that is out of date may name an answer that has changed since. That one is left alone."""
    if _stands(reply, upload):
        replies = _stored(upload)
        given = next((each for each in reversed(replies) if each.gives == reply.gives), None)
        fill_in(upload, given.replaced if given else dict.fromkeys(reply.gives))
        upload.replies = msgspec.to_builtins([each for each in replies if each is not given])


def answers_given(upload: Import) -> list[Reply]:
    """Every answer in force: those of buttons, and then those typed, picked or remembered."""
    pressed = _standing(upload)
    covered = {key for reply in pressed for key in reply.gives}
    others = (_in_words(key, answer) for key, answer in upload.answers.items() if key not in covered)
    return [*(Reply(each.question, each.label, each.gives) for each in pressed), *others]


def _stored(upload: Import) -> list[Reply]:
    return msgspec.convert(upload.replies, list[Reply])


def _standing(upload: Import) -> list[Reply]:
    return [reply for reply in _stored(upload) if _stands(reply, upload)]


def _stands(reply: Reply, upload: Import) -> bool:
    return all(upload.answers.get(key) == answer for key, answer in reply.gives.items())


def _in_words(key: str, answer: str) -> Reply:
    kind, _, subject = key.partition(":")
    name, _, text = subject.partition(":")
    about = {
        "value": f"{name} {quoted(text)}",
        "column": f"Column for {name}",
        "map": f"Column {quoted(subject)}",
        "set": subject,
    }.get(kind, key.replace("-", " "))
    label = "Not used" if answer == IGNORE else answer
    if kind == "map":
        label = label.replace("_", " ").replace(",", ", ").replace(":", ": ")
    return Reply(f"{about[:1].upper()}{about[1:]}", label, {key: answer})
