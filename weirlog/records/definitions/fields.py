"""The vocabulary in which forms are defined. Nothing in this package needs Django."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

Kind = Literal[
    "text", "age", "integer", "decimal", "boolean", "date", "time",
    "choice", "code", "codes", "site", "reach", "record",
]  # fmt: skip

# A record's fields as JSON holds them: ISO dates, ids as text, and None for every kind of blank.
Values = dict[str, Any]

LARGEST_COUNT = 1_000_000_000


@dataclass(frozen=True)
class Field:
    """One box on a form.

    A value outside `limits` cannot be true and is not stored. One outside `usual` is stored and flagged.
    """

    name: str
    label: str
    kind: Kind
    required: bool = False
    default: Any = None
    unit: str = ""
    help: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    code_list: str = ""
    refers_to: str = ""
    limits: tuple[float, float] | None = None
    usual: tuple[float, float] | None = None
    max_length: int = 80
    blind: bool = False


@dataclass(frozen=True)
class Form:
    """One kind of record: a sheet's header, a line on a sheet, or a record that stands alone.

    A line names its possible headers in `parents`, and has exactly one of them.
    Two devices that create a record with the same `shared_by` values mean the same record, unless they
    differ in `split_by`. Those fields divide one tally into lines that add up, and are blank on a plain one.
    `tallies` are the fields that are counted in steps, which add up. A weir's or a trap's line names its
    one as `tally`: a tablet on 1.0.0 gives counters to any such form, and has them only for those two.
    """

    name: str
    label: str
    plural: str
    fields: tuple[Field, ...]
    help: str = ""
    parents: tuple[str, ...] = ()
    shared_by: tuple[str, ...] = ()
    tally: str = ""
    split_by: tuple[str, ...] = ()
    tallies: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.tally:
            object.__setattr__(self, "tallies", (self.tally,))

    @cached_property
    def identity(self) -> tuple[str, ...]:
        """The fields in which two records must agree to be one."""
        return (*self.shared_by, *self.split_by)

    @property
    def slug(self) -> str:
        """The form's name in routes and file names."""
        return self.plural.lower().replace(" ", "-")

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {item.name: item for item in self.fields}

    @cached_property
    def signed(self) -> "Form":
        """The form with tallies that may be negative: a step can be, and so can two tablets' undoings."""
        fields = (
            replace(item, limits=(-LARGEST_COUNT, LARGEST_COUNT)) if item.name in self.tallies else item
            for item in self.fields
        )
        return replace(self, fields=tuple(fields))

    @cached_property
    def defaults(self) -> Values:
        return {item.name: item.default for item in self.fields}


def whole_count(name: str, label: str, **options: Any) -> Field:
    return Field(name, label, "integer", limits=(0, LARGEST_COUNT), **options)


def header(name: str, label: str, *, required: bool = True) -> Field:
    return Field(name, label, "record", refers_to=name, required=required)


DATE = Field("date", "Date", "date", required=True, help="The sampling day, in the project's time zone.")
TIME = Field("time", "Time", "time", help="Local time. Before the cut-over hour, it is the next morning.")
SITE = Field("site", "Site", "site", required=True)
SPECIES = Field("species", "Species", "code", code_list="species", required=True)
SEX = Field("sex", "Sex", "choice", choices={"F": "Female", "M": "Male"})
ORIGIN = Field("origin", "Origin", "choice", choices={"wild": "Wild", "hatchery": "Hatchery"})
ADIPOSE_CLIPPED = Field("adipose_clipped", "Adipose clip", "boolean", help="The fin was missing at capture.")
COUNT_METHOD = Field(
    "method", "Method", "text", help="How or where it was counted, such as video or left bank."
)
CREW = Field("crew", "Crew", "text", max_length=200)
COMMENT = Field("comment", "Comment", "text", max_length=5000)
LATITUDE = Field("latitude", "Latitude", "decimal", unit="°N", limits=(-90, 90))
LONGITUDE = Field("longitude", "Longitude", "decimal", unit="°E", limits=(-180, 180))
POSITION_ACCURACY = Field(
    "position_accuracy",
    "Position accuracy",
    "decimal",
    unit="m",
    limits=(0, 10_000_000),
    help="As the GPS gave it.",
)
WATER_TEMPERATURE = Field(
    "water_temperature", "Water temperature", "decimal", unit="°C", limits=(-10, 100), usual=(-1, 25)
)
COUNTS_INCLUDE_SAMPLED = Field(
    "counts_include_sampled",
    "Counts include the sampled fish",
    "boolean",
    default=False,
    help="If not, the sampled fish are added to the counts.",
)
# A tally can be negative: agencies net out fish that fall back, and two tablets can undo one fish.
TALLY_COUNT = Field(
    "count",
    "Count",
    "integer",
    limits=(-LARGEST_COUNT, LARGEST_COUNT),
    usual=(0, 1_000_000),
    help="Blank is not counted, which is not zero.",
)
