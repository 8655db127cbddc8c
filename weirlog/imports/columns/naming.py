"""The columns of one table while they are being named, and what several steps ask of them."""

from dataclasses import dataclass
from functools import cached_property

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.columns.contents import Contents
from weirlog.imports.findings import IGNORE, Findings, Remedy
from weirlog.imports.grid import Table
from weirlog.imports.headings import Column, HeaderReader
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.wording import Wording
from weirlog.imports.words import keys, words

_OF_ONE_FISH = set(keys("sex, gender, length, fl, mef, poh, weight, tag, pit, scale, scales, age"))
_SINGLE = {"count": "one fish", "live": "one live fish", "dead": "one carcass", "redds": "one redd"}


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
        refused = self.findings.answers.get(f"column:{name}") == IGNORE
        return name in self.layout.by_name and not self.filling(name) and not refused

    def label(self, name: str) -> str:
        return self.layout.by_name[name].label.lower()


def unmet_needs(naming: Naming) -> list[tuple[str, ...]]:
    answers = naming.findings.answers
    have = {naming.each_row, *(column.field for column in naming.columns)}
    have |= {name[4:] for name, answer in answers.items() if name.startswith("set:") and answer}
    dated_by_year = naming.layout.may_be_undated and ("year" in have or answers.get("year"))
    have |= {"date"} if have & {"day", "day_of_year"} or dated_by_year else set()
    return [need for need in naming.layout.needs if not have & set(need)]


def rows_repeat(naming: Naming) -> bool:
    keyed = naming.filling("date", "year", "month", "day", "day_of_year", "species", "site", "reach", "kind")
    lines = naming.contents.lines[:1000]
    return len({tuple(line.cells[column.index] for column in keyed) for line in lines}) < 0.95 * len(lines)


def tells_of_one_fish(column: Column) -> bool:
    parts = words(column.label)
    return not _OF_ONE_FISH.isdisjoint(parts) and not parts[-1].isdigit()


def each_row_remedies(naming: Naming) -> list[Remedy]:
    return [
        Remedy(f"Each row is {_SINGLE[name]}", {f"set:{name}": "1"})
        for name in reversed(naming.layout.measures)
    ]


def hold_different_fish(naming: Naming, one: Column, other: Column) -> bool:
    """By their headers. A plain count is of live adults going up, unless it is called a total."""
    first, second = one.group, other.group
    if one.field != other.field or any(first[name] != second[name] for name in first.keys() & second.keys()):
        return True
    if one.total and one.total == other.total:
        return True
    if naming.wording(one).whole or naming.wording(other).whole:
        return False
    plain = {"maturity": "adult", "kind": getattr(naming.layout.by_name.get("kind"), "default", None)}
    return any(first.get(name, usual) != second.get(name, usual) for name, usual in plain.items())


def replaces(naming: Naming, chosen: Column, name: str, column: Column) -> bool:
    """Whether mapping one column to this field takes another's place.

    A column that is named as the whole count stands for its parts too. Any other leaves them be.
    """
    if name != column.field or name in ("capture", "comment"):
        return False
    if chosen.group == column.group:
        return naming.headers.meaning(column.label) is not None
    split = column.group.keys() - chosen.group.keys() - {"kind", "maturity"}
    if name in naming.layout.measures and not (
        naming.headers.meaning(chosen.label) and (split or naming.wording(chosen).whole)
    ):
        return False
    return chosen.group.items() <= column.group.items()
