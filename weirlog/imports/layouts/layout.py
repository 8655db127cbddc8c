"""What the reader looks for in a file."""

from collections.abc import Callable, Mapping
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
# In a table of strata, a date serves only to tell the year, and is kept as it is written.
DATED = Field("dated", "Dated", "text")
AGE_PARTS = (
    Field("freshwater_age", "Freshwater age", "integer", limits=(0, 99)),
    Field("saltwater_age", "Saltwater age", "integer", limits=(0, 99)),
    Field("half_read_age", "Half-read age", "age"),
)
TALLIES = (
    *("count", "live", "dead", "redds", "held"),
    *("released", "marked", "caught", "inspected", "recaptured", "unmarked"),
)
# No count depends on these, so a cell of theirs that cannot be read is noted, and never asked about.
INCIDENTAL = frozenset(
    (
        *("water_temperature", "air_temperature", "water_depth", "gage", "turbidity", "turbidity_class"),
        *("rpm", "weather", "tide", "visibility", "crew", "comment", "distance", "recapture_date"),
        *(f"{sheet}_comment" for sheet in ("weir_day", "capture_event", "trap_check", "spawner_survey")),
    )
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
    Tables that stand side by side differ in `block_field`. A fault in a `noted` field is no question.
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
    finish: Callable[[list[Row], set[str], Findings], None] | None = None
    noted: tuple[str, ...] = ()
    may_be_undated: bool = False

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {item.name: item for item in self.fields}

    @cached_property
    def tallies(self) -> tuple[str, ...]:
        """The fields that hold numbers of fish or redds."""
        return tuple(f.name for f in self.fields if f.name in TALLIES and f.kind == "integer")

    @cached_property
    def sums(self) -> tuple[str, ...]:
        """The tallies that several columns may add up to. A batch's size is not one."""
        return self.measures or tuple(name for name in self.tallies if self.by_name[name].default is None)

    @cached_property
    def incidental(self) -> frozenset[str]:
        """The fields that never cause a question. A count holds without its split, so that is one."""
        return INCIDENTAL | set(self.form.split_by if self.form else ()) | set(self.noted)

    @cached_property
    def by_header(self) -> dict[str, Name]:
        found = {key(item.label): Name(item.name, 0) for item in self.fields}
        for names in (COLUMN_NAMES, self.names):
            for name, spellings in names.items():
                if name in self.by_name:
                    for rank, tier in enumerate(spellings.split("|")):
                        found.update(dict.fromkeys(keys(tier), Name(name, rank)))
        return found | {key(item.name): Name(item.name, 0) for item in self.fields}
