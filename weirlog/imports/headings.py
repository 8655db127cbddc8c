"""What one column's header says: a field, and perhaps a unit, a length type, a species or a year."""

import dataclasses
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from weirlog.imports.cells import units
from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.dates import is_year
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.wording import WordReader
from weirlog.imports.words import key, stretches, words
from weirlog.records.definitions import FORMS, Field, Values

# Sets apart columns whose counts add up, such as two tables under the same headers. It is no field.
BLOCK = "#"
_DATE_PATTERN = re.compile(r"\b(m{1,3}|d{1,2}|y{2,4})[-/._ ](m{1,3}|d{1,2})([-/._ ](d{1,2}|y{2,4}))?\b", re.I)
_REMARK = re.compile(
    r"\b(wgs ?84|nad ?(27|83)|y ?/ ?n|yes ?/ ?no|hh:?mm(:ss)?|24 ?h(r|our)?|optional)\b", re.I
)
_FILLER = {"of", "the", "in", "fish", "salmon", "number", "no", "num", "deg", "degrees", "decimal", "dd"}
_LENGTH_WORDS = {"length", "len", "lgth"}
_LENGTH_TYPE = FORMS["fish"].by_name["length_type"]
_SPREAD_FILLER = {*_FILLER, "trout", "n"}


@dataclass(frozen=True)
class Meaning:
    """`implies` holds what the header says of each value, and `group` what sets it apart from its fellows.

    A column of yes and no gives its field the value `if_yes` or `if_no`. A `running` one holds totals
    to date, and an `unmeasured` one leaves out the fish whose length is in its row.
    """

    field: str
    rank: int = 0
    unit: str = ""
    implies: Values = dataclasses.field(default_factory=dict)
    group: Values = dataclasses.field(default_factory=dict)
    if_yes: object = None
    if_no: object = None
    running: bool = False
    unmeasured: bool = False


@dataclass(eq=False)
class Column:
    """`given` is what the user's mapping says of every value: the "reach:Index" of "live,reach:Index".

    `block` is what its place in the file says, and `label` is the rest of its header. `total` names the
    column that it adds up to. One with no meaning is set `aside` for that reason, and if it holds fish
    that are thereby not read, `unread_tally` says of what.
    """

    index: int
    name: str
    header: str
    meaning: Meaning | None = None
    chosen: bool = False
    given: dict[str, str] = dataclasses.field(default_factory=dict)
    label: str = ""
    block: Values = dataclasses.field(default_factory=dict)
    total: str = ""
    aside: str = ""
    unread_tally: str = ""

    @property
    def field(self) -> str:
        return self.meaning.field if self.meaning else ""

    @property
    def group(self) -> Values:
        return {**self.meaning.group, **self.block, **self.given} if self.meaning else {}

    def set_aside(self, reason: str, *, fish: str = "") -> None:
        self.meaning, self.aside, self.unread_tally = None, reason, fish

    @staticmethod
    def answer(name: str, /, **given: object) -> str:
        """The answer that reads a column as this field, with these values for every row."""
        return ",".join([name, *(f"{part}:{str(value).replace(',', ' ')}" for part, value in given.items())])


def date_order_hint(header: str) -> str:
    """The "mdy" of "Date (mm/dd/yy)"."""
    pattern = _DATE_PATTERN.search(header)
    return {"m": "mdy", "d": "dmy", "y": "ymd"}[pattern[1][0].lower()] if pattern else ""


def header_words(header: str) -> tuple[str, ...]:
    return words(_REMARK.sub(" ", _DATE_PATTERN.sub(" ", header[:200])))


def is_unit_or_format(text: str) -> bool:
    """Whether a cell could stand in a row of units."""
    parts = [word for word in header_words(text) if word not in _FILLER]
    formats = ("count", "n", "text", "date", "code", "percent", "years", "unit", "units")
    return all(word in units.UNIT_WORDS or word in formats for word in parts)


class HeaderReader:
    def __init__(self, layout: Layout, codebook: Codebook) -> None:
        self._layout = layout
        self._codebook = codebook
        self.meaning = lru_cache(maxsize=None)(self._meaning)
        self.wording = WordReader(layout, codebook).wording

    def _meaning(self, header: str) -> Meaning | None:
        if header.endswith(":") or not header:
            return None
        parts = header_words(header) or (("date",) if date_order_hint(header) else ())
        return self._plain(parts) or self._length(parts) or self._spread(parts)

    def meaning_as(self, header: str, target: Field) -> Meaning:
        """The header's meaning once the user has named its field."""
        found = self.meaning(header)
        if found and found.field == target.name:
            return found
        parts = header_words(header)
        kinds = [self._length_type([word]) for word in parts] if target.name == "length" else []
        implies = next(({"length_type": kind} for kind in kinds if kind), {})
        return Meaning(target.name, unit=self._split_unit(parts, target)[1], implies=implies)

    def named_as(self, header: str) -> str:
        return found.field if (found := self.meaning(header)) else ""

    def named(self, parts: Sequence[str]) -> Meaning | None:
        name = self._layout.by_header.get("".join(parts))
        return Meaning(*name) if name else None

    def _plain(self, parts: Sequence[str]) -> Meaning | None:
        if found := self.named(parts):
            if found.field == "length":
                return Meaning("length", found.rank, implies=self._implied_type(parts))
            return found
        for index, word in reversed(list(enumerate(parts))):
            if unit := units.UNIT_WORDS.get(word):
                rest = [*parts[:index], *parts[index + 1 :]]
                found = self.named(rest) or self.named([part for part in rest if part not in _FILLER])
                if found and units.converts(unit, self._layout.by_name[found.field].unit):
                    implies = self._implied_type(rest) if found.field == "length" else {}
                    return Meaning(found.field, found.rank, unit, implies)
        found = self.named([word for word in parts if word not in _FILLER])
        # "Length in" must not lose its inches to the filler.
        return Meaning(found.field, found.rank + 1) if found else None

    def _length(self, parts: Sequence[str]) -> Meaning | None:
        length = self._layout.by_name.get("length")
        if length is None:
            return None
        rest, unit = self._split_unit(parts, length)
        implies = self._implied_type(rest)
        # Alone, "Total" is a sum, and "TL" may be a lost tag.
        if not implies or (rest in (["total"], ["tl"]) and not unit):
            return None
        return Meaning("length", 0, unit, implies)

    def _implied_type(self, parts: Sequence[str]) -> Values:
        kind = self._length_type([word for word in parts if word not in _LENGTH_WORDS | {"in"}])
        return {"length_type": kind} if kind else {}

    def _length_type(self, parts: Sequence[str]) -> str | None:
        text = "".join(parts)
        return self._codebook.find(_LENGTH_TYPE, text) if text.isalpha() else None

    @staticmethod
    def _split_unit(parts: Sequence[str], target: Field) -> tuple[list[str], str]:
        for index, word in reversed(list(enumerate(parts))):
            unit = units.UNIT_WORDS.get(word)
            if unit and units.converts(unit, target.unit) and (word != "in" or index == len(parts) - 1):
                return [*parts[:index], *parts[index + 1 :]], unit
        return list(parts), ""

    def _spread(self, parts: Sequence[str]) -> Meaning | None:
        """A header such as "2011" or "Coho jacks daily": a measure, and the values that it is for."""
        group: Values = {}
        rest = [word for word in parts if word not in _SPREAD_FILLER]
        if len(rest) == 2 and rest[0] == "x" and is_year(rest[1]):  # R's name for a column "2011".
            del rest[0]
        for name in self._layout.spread_by:
            for start, end in stretches(len(rest)):
                if (value := self._spread_value(name, " ".join(rest[start:end]))) is not None:
                    group[name] = value
                    del rest[start:end]
                    break
        if not group:
            return None
        found = self.named(rest) if rest else Meaning(self._layout.measures[0])
        if found is None or found.field not in self._layout.measures:
            return None
        return Meaning(found.field, found.rank, group=group)

    def _spread_value(self, name: str, text: str) -> int | str | None:
        if name == "year":
            return int(text) if is_year(text) else None
        if key(text).isdigit() or len(text) < 2 or key(text) in ("counted", "escapement", "passage", "new"):
            return None
        return self._codebook.find(self._layout.by_name[name], text)
