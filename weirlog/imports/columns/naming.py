"""The columns of one table while they are being named, and the evidence that each step may use."""

from dataclasses import dataclass
from functools import cached_property

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.columns.contents import Contents
from weirlog.imports.findings import Findings
from weirlog.imports.grid import Table
from weirlog.imports.headings import Column, HeaderReader
from weirlog.imports.layouts import Layout
from weirlog.imports.wording import Wording


@dataclass
class Naming:
    """`each_row` is the tally that each row is one of, in a table with a row a fish or a row a redd."""

    table: Table
    layout: Layout
    codebook: Codebook
    findings: Findings
    columns: list[Column]
    contents: Contents
    each_row: str = ""

    @cached_property
    def headers(self) -> HeaderReader:
        return HeaderReader(self.layout, self.codebook)

    def wording(self, column: Column) -> Wording:
        return self.headers.wording(column.label)

    def filling(self, *names: str) -> list[Column]:
        return [column for column in self.columns if column.field in names]

    def free(self) -> list[Column]:
        """The columns of which nothing is settled yet."""
        return [column for column in self.columns if not (column.meaning or column.chosen or column.aside)]

    def lacks(self, name: str) -> bool:
        """Whether the form has this field, no column fills it, and the user has not said that none does."""
        refused = self.findings.answers.get(f"column:{name}") == "ignore"
        return name in self.layout.by_name and not self.filling(name) and not refused

    def label(self, name: str) -> str:
        return self.layout.by_name[name].label.lower()
