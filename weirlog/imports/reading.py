"""What the reader made of a file."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from weirlog.imports.findings import Findings
from weirlog.imports.grid import Line, Table
from weirlog.imports.headings import Column
from weirlog.imports.layouts.layout import Layout, Row

ROWS_KEPT = 50


@dataclass(frozen=True)
class TableReading:
    """One table's columns and first rows. The rest of its cells are let go, as a file may be long."""

    sheet: str
    columns: list[Column]
    first_lines: list[Line]
    row_count: int
    turned: bool = False

    @classmethod
    def of(cls, sheet: str, table: Table, columns: list[Column]) -> "TableReading":
        return cls(sheet, columns, table.lines[:ROWS_KEPT], len(table.lines), table.turned)


class Difference(NamedTuple):
    """So many more were read than the file holds, or fewer if `amount` is below zero."""

    amount: int
    reason: str


@dataclass(frozen=True)
class Balance:
    """`in_file` and the differences add up to `read`. `label` is what is counted: fish, redds and so on."""

    label: str
    in_file: int
    read: int
    differences: list[Difference]


@dataclass
class Reading:
    """What a file says. Its rows can be trusted only when `findings` holds no question."""

    layout: Layout
    findings: Findings
    sheet: str = ""
    columns: list[Column] = field(default_factory=list)
    samples: dict[str, list[str]] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    occasions: list[str] = field(default_factory=list)
    new_codes: dict[str, list[str]] = field(default_factory=dict)
    tables: list[TableReading] = field(default_factory=list)
    balances: list[Balance] = field(default_factory=list)

    @property
    def unused_columns(self) -> list[str]:
        return [column.name for column in self.columns if not column.meaning]

    @property
    def fields_with_values(self) -> set[str]:
        return set().union(*(values for _, values in self.rows))

    def values(self, name: str) -> list[Any]:
        """One field down all the rows, with None for a blank."""
        return [values.get(name) for _, values in self.rows]
