"""The parts of a report. Each is defined once, and laid out on the page, in Word and in Excel.

All text is plain text: the writers escape it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

# "number" and "percent" take the column's decimals; a percent's value is a share of 1.
# A "date" is ISO text, shown as 15 Jul 2026; a "day" is the same, shown without its year.
Format = Literal["text", "number", "percent", "p", "date", "day"]


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    _: KW_ONLY
    dashboard: bool = False


@dataclass(frozen=True)
class Equation:
    """Written in LaTeX by the program, never from users' text."""

    latex: str


@dataclass(frozen=True)
class Reference:
    """A work that the methods cite, in full. Reports gather these under one heading."""

    text: str


@dataclass(frozen=True)
class Column:
    label: str
    format: Format = "number"
    decimals: int = 0

    @property
    def is_set_left(self) -> bool:
        return self.format in ("text", "date", "day")


def texts(*labels: str) -> list[Column]:
    return [Column(label, "text") for label in labels]


def numbers(*labels: str, decimals: int = 0) -> list[Column]:
    return [Column(label, "number", decimals) for label in labels]


def percents(*labels: str, decimals: int = 1) -> list[Column]:
    return [Column(label, "percent", decimals) for label in labels]


@dataclass(frozen=True)
class Link:
    """A cell that leads, on the page, to the records behind it."""

    value: str | int | float | None
    url: str


Cell = str | int | float | Link | None


@dataclass(frozen=True)
class Table:
    """`key` is a slug, unique within its analysis. `caption` is a sentence that lets the table stand alone.

    A blank cell is None. Text in a column of numbers is shown as it is. `records` is the address of the
    records behind the table. `dashboard` puts it on the season's dashboard as well. `footnotes` are by
    row index, and are lettered.
    """

    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    caption: str = ""
    total: Sequence[Cell] | None = None
    notes: Sequence[str] = ()
    footnotes: Mapping[int, str] = field(default_factory=dict)
    records: str = ""
    dashboard: bool = False


@dataclass(frozen=True)
class Chart:
    """A Vega-Lite `spec` without data or size. `rows` are its data, and also its CSV download.

    A row's `url`, with the encoding `href`, makes its mark a link. `wide` takes the page's full width.
    """

    key: str
    title: str
    spec: Mapping[str, object]
    rows: Sequence[Mapping[str, object]]
    _: KW_ONLY
    caption: str = ""
    records: str = ""
    dashboard: bool = False
    wide: bool = False
    height: int = 240

    @property
    def field_names(self) -> list[str]:
        """The columns of its data, for a file."""
        return list(dict.fromkeys(name for row in self.rows for name in row if name != "url"))


Block = Heading | Paragraph | Equation | Reference | Table | Chart


def present(*blocks: Block | None) -> list[Block]:
    """Without those that had nothing to show."""
    return [block for block in blocks if block]
