"""Numbers with either decimal mark, thousands marks, and units."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from weirlog.imports.cells import units
from weirlog.imports.findings import Findings, quoted
from weirlog.imports.typed_cells import NumberCell
from weirlog.imports.words import key
from weirlog.records.definitions import Field

DECIMAL_MARKS = {"point": "A point: 1,234.5", "comma": "A comma: 1.234,5"}
_EXPONENT = r"(?:[eE][-+]?[0-9]{1,3})?"
_PATTERNS = {
    "point": re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[, '’][0-9]{{3}})+)(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}"
    ),
    "comma": re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[. '’][0-9]{{3}})+)(?:,[0-9]+)?|,[0-9]+){_EXPONENT}"
    ),
}
_WITH_UNIT = re.compile(r"(.*[0-9]) ?(°?[A-Za-z]+\.?|\")")


def readings(text: str) -> dict[str, float]:
    """What the text is worth under each decimal mark that fits it."""
    if isinstance(text, NumberCell):
        return dict.fromkeys(_PATTERNS, float(text))
    text = unicodedata.normalize("NFKC", text[:400]).replace("−", "-")
    found = {}
    for mark, pattern in _PATTERNS.items():
        if pattern.fullmatch(text):
            digits = re.sub("[, '’]" if mark == "point" else "[. '’]", "", text)
            found[mark] = float(digits.replace(",", "."))
    return found


def is_number(text: str) -> bool:
    return bool(readings(text))


@lru_cache(maxsize=50_000)
def number_in(text: str) -> float | None:
    """For judging a column, before the file's decimal mark is settled."""
    found = readings(str(text))
    number = found.get("point", found.get("comma"))
    return number if number is not None and math.isfinite(number) else None


class NumberReader:
    """Reads one file's numbers. Those that read one way, such as 12,5, tell how to read 1,234."""

    def __init__(self, texts: Iterable[str], separator: str, findings: Findings) -> None:
        self._findings = findings
        self._separator = separator
        self._given = findings.answers.get("decimal", "")
        found = (readings(text) for text in texts if "," in text or "." in text)
        self._marks_seen = {mark for reading in found if len(reading) == 1 for mark in reading}

    def read(self, text: str, field: Field, unit: str, place: str, *, may_ask: bool = True) -> float | None:
        """The number in the field's unit, or None while a question about it is open."""
        found = readings(text)
        if not found and (parts := _WITH_UNIT.fullmatch(text[:400])):
            typed = "inch" if parts[2] == '"' else units.UNIT_WORDS.get(key(parts[2]), "")
            if typed and units.converts(typed, field.unit):
                found, unit = readings(parts[1]), typed
        if not found:
            raise ValueError("is not a number.")
        if self._given in DECIMAL_MARKS and self._given not in found:
            raise ValueError(f"is not a number with a decimal {self._given}.")
        mark = next(iter(found)) if len(set(found.values())) == 1 else self._mark(text, field, found)
        if mark is None and not may_ask:
            raise ValueError("reads in two ways.")
        if mark is None:
            self._findings.ask(
                f"{place}: {quoted(text)} could be {found['point']:g} or {found['comma']:g}. "
                "Which is the file's decimal mark?",
                "decimal",
                # The likelier first: fish come whole.
                dict(sorted(DECIMAL_MARKS.items(), reverse=field.kind != "integer")),
            )
            return None
        return units.convert(found[mark], unit, field.unit)

    def _mark(self, text: str, field: Field, found: dict[str, float]) -> str | None:
        if self._given in DECIMAL_MARKS:
            return self._given
        if self._marks_seen:
            return next(iter(self._marks_seen)) if len(self._marks_seen) == 1 else None
        if field.kind == "integer":
            # Fish come whole, but a filled-in count such as 12.333 must not become twelve thousand.
            return "point" if "," in text else None
        low, high = field.limits or (-float("inf"), float("inf"))
        possible = [mark for mark, number in found.items() if low <= number <= high]
        if len(possible) == 1:
            return possible[0]
        # Spreadsheets that write decimal commas separate with semicolons.
        return "point" if self._separator == "," or ("." in text and self._separator != ";") else None
