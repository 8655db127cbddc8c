"""Codes and choices, looked up by any of their spellings."""

import difflib
from collections.abc import Iterable, Mapping, Sequence

from weirlog.imports import limits
from weirlog.imports.cells.numbers import readings
from weirlog.imports.cells.spellings import MISSING, SECOND_MEANINGS, SPELLINGS, TOGETHER
from weirlog.imports.findings import ReadError
from weirlog.imports.words import key, words
from weirlog.projects.standard_codes import STANDARD_CODES, StandardCode
from weirlog.records.definitions import Field

CodeLists = Mapping[str, Sequence[StandardCode]]
_FAMILY_NAMES = {"salmon", "trout", "char"}


def read_together(field: Field, texts: Iterable[str]) -> dict[str, str]:
    """The code of each text, if they make up a set such as L and D, in which none is plain alone."""
    said = {text: key(text) for text in texts if key(text) not in MISSING}
    found = set(said.values())
    for codes in TOGETHER.get(field.name, ()):
        fitting = len(found) > 1 and next(iter(codes)) in found and found <= codes.keys()
        if fitting and set(codes.values()) <= field.choices.keys():
            return {text: codes[word] for text, word in said.items()}
    return {}


class Codebook:
    """A project's code lists, or the standard ones, and the codes that a file adds to them."""

    def __init__(self, code_lists: CodeLists = STANDARD_CODES) -> None:
        self._code_lists = code_lists
        self._spellings: dict[tuple[str, ...], dict[str, str]] = {}
        self.new: dict[str, dict[str, str]] = {}

    def labels(self, field: Field) -> Mapping[str, str]:
        return field.choices or {
            entry.code: entry.label for entry in self._code_lists.get(field.code_list, ())
        }

    def find(self, field: Field, text: str) -> str | None:
        if text in self.labels(field):
            return str(text)
        if "?" in text:  # The crew was not sure, so the reader is not either.
            return None
        spellings = self._spellings_of(field)
        number = readings(text).get("point")
        found = spellings.get(key(text) if number is None else f"{number:g}")
        if found is None and field.code_list == "species":
            found = spellings.get("".join(word for word in words(text) if word not in _FAMILY_NAMES))
        return found

    def resembles(self, field: Field, text: str) -> str | None:
        """The code of which this may be a slip of the pen."""
        close = difflib.get_close_matches(key(text), self._spellings_of(field), n=1, cutoff=0.8)
        return self._spellings_of(field)[close[0]] if close else None

    def add(self, field: Field, text: str) -> str:
        """Keep an unknown code in the spelling in which it first came."""
        if len(self.new.get(field.code_list, ())) > limits.NEW_CODES:
            raise ReadError(
                f"The {field.label.lower()} column is over the limit of {limits.NEW_CODES} unknown codes. "
                "Check that the right column is mapped to it."
            )
        return self.new.setdefault(field.code_list, {}).setdefault(key(text) or text, str(text))

    def _spellings_of(self, field: Field) -> dict[str, str]:
        identity = (field.code_list or field.name, *field.choices)
        if identity not in self._spellings:
            labels = self.labels(field)
            usual = [*SECOND_MEANINGS.items(), *SPELLINGS.get(identity[0], {}).items()]
            entries = self._code_lists.get(field.code_list, ())
            spellings = {
                **{spelling: code for spelling, code in usual if code in labels},
                **{key(entry.agency_code): entry.code for entry in entries},
                **{key(label): code for code, label in labels.items()},
                **{key(code): code for code in labels},
            }
            spellings.pop("", None)
            self._spellings[identity] = spellings
        return self._spellings[identity]
