"""What the reader looks for in a file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from weirlog.imports.findings import Findings
from weirlog.imports.layouts.column_names import COLUMN_NAMES
from weirlog.imports.words import key, keys
from weirlog.records.definitions import Field, Form, Values
from weirlog.records.definitions.parsing import FIRST_YEAR, LAST_YEAR

YEAR = Field("year", "Year", "integer", limits=(FIRST_YEAR, LAST_YEAR))
DATE_PARTS = (
    YEAR,
    Field("month", "Month", "text"),
    Field("day", "Day of the month", "text"),
    Field("day_of_year", "Day of the year", "text"),
)
AGE_PARTS = (
    Field("freshwater_age", "Freshwater age", "integer", limits=(0, 99)),
    Field("saltwater_age", "Saltwater age", "integer", limits=(0, 99)),
    Field("half_read_age", "Half-read age", "age"),
)
TALLIES = (
    *("count", "live", "dead", "redds", "held"),
    *("released", "marked", "caught", "inspected", "recaptured", "unmarked"),
)


class Row(NamedTuple):
    """What one row of the file says. A blank has no entry."""

    number: int
    values: Values


class Name(NamedTuple):
    """The field that a header names. Of two headers for one field, the lower rank wins."""

    field: str
    rank: int


@dataclass(frozen=True)
class Layout:
    """The flat table of fields that a file is read into.

    Each entry of `needs` lists fields of which one must have a column, and every row must have `filled`.
    A `measures` field may have several columns, one for each value of a `spread_by` field.
    Tables that stand side by side differ in `block_field`.
    """

    name: str
    label: str
    fields: tuple[Field, ...]
    needs: tuple[tuple[str, ...], ...] = ()
    filled: tuple[str, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    measures: tuple[str, ...] = ()
    spread_by: tuple[str, ...] = ()
    block_field: str = ""
    always_printed: tuple[str, ...] = ()
    form: Form | None = None
    finish: Callable[[Sequence[Row], set[str], Findings], None] | None = None

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {item.name: item for item in self.fields}

    @cached_property
    def tallies(self) -> tuple[str, ...]:
        """The fields that hold numbers of fish or redds."""
        return tuple(f.name for f in self.fields if f.name in TALLIES and f.kind == "integer")

    @cached_property
    def by_header(self) -> dict[str, Name]:
        found = {key(item.label): Name(item.name, 0) for item in self.fields}
        for names in (COLUMN_NAMES, self.names):
            for name, spellings in names.items():
                if name in self.by_name:
                    for rank, tier in enumerate(spellings.split("|")):
                        found.update(dict.fromkeys(keys(tier), Name(name, rank)))
        return found | {key(item.name): Name(item.name, 0) for item in self.fields}
