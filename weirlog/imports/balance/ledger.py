"""The fish in the file, counted from its cells, and each step on the way to the fish that were read."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from weirlog.imports.cells.numbers import number_in, readings
from weirlog.imports.findings import quoted
from weirlog.imports.grid import Line
from weirlog.imports.headings import Column
from weirlog.imports.layouts.layout import Layout, Row
from weirlog.imports.reading import Balance, Difference

UNEXPLAINED = "not accounted for"


class Ledger:
    def __init__(self, layout: Layout) -> None:
        self._fields = [layout.by_name[name] for name in layout.tallies]
        self._in_file: dict[str, float] = defaultdict(float)
        self._differences: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))

    def column_read(
        self, column: Column, cells: Sequence[str], values: Sequence[object], blank: int = 0
    ) -> None:
        """`blank` is how many fish a row is if its cell is empty."""
        for (cell, value), rows in Counter(zip(cells, values, strict=True)).items():
            read = value if isinstance(value, int) else blank
            as_written = read in readings(cell).values() or (number_in(cell) is None and value is None)
            written = read if as_written else number_in(cell) or 0
            self._in_file[column.field] += written * rows
            self._differences[column.field][
                f"cells of {quoted(column.name)} that were corrected or rounded"
            ] += (read - written) * rows

    def rows_read(self, name: str, rows: int) -> None:
        """Rows that are one each."""
        self._in_file[name] += rows

    def not_read(self, name: str, amount: float, reason: str) -> None:
        self._in_file[name] += amount
        self._differences[name][reason] -= amount

    def cells_not_read(self, name: str, index: int, lines: Iterable[Line], reason: str) -> None:
        self.not_read(name, sum(number_in(line.cells[index]) or 0 for line in lines), reason)

    def totals(self, rows: Sequence[Row]) -> dict[str, int]:
        return {f.name: sum(values.get(f.name, f.default) or 0 for _, values in rows) for f in self._fields}

    def changed(self, before: dict[str, int], rows: Sequence[Row], reason: str) -> None:
        """Enter what a step did to rows whose totals were `before`."""
        for name, total in self.totals(rows).items():
            self._differences[name][reason] += total - before[name]

    def moved(self, before: dict[str, int], rows: Sequence[Row]) -> None:
        """Enter that the file itself gives some counts to another tally than their column's."""
        for name, total in self.totals(rows).items():
            if total != before[name]:
                self._in_file[name] += total - before[name]

    def balances(self, rows: Sequence[Row]) -> list[Balance]:
        found = []
        for item, read in zip(self._fields, self.totals(rows).values(), strict=True):
            differences = [
                Difference(round(by), why) for why, by in self._differences[item.name].items() if round(by)
            ]
            exact = self._in_file.get(item.name, 0) + sum(self._differences[item.name].values())
            if round(read - exact):
                differences.append(Difference(round(read - exact), UNEXPLAINED))
            if read or differences or item.name in self._in_file:
                label = "Fish" if item.name == "count" else item.label
                found.append(
                    Balance(label, read - sum(each.amount for each in differences), read, differences)
                )
        return found
