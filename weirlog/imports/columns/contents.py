"""What a column's cells look like, whatever its header says.

Its nature is judged from a sample. Every row is read only for a column that may hold fish.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from weirlog.imports.cells import spellings
from weirlog.imports.cells.dates import is_calendar_date, is_date, is_time
from weirlog.imports.cells.numbers import number_in
from weirlog.imports.grid import Line, Table
from weirlog.imports.words import is_total_label, key

Numbers = list[float | None]
_SAMPLE = 400
_MANY = 12
_NOT_COUNTED = re.compile(spellings.NOT_COUNTED)
_ABOUT_A_NUMBER = re.compile(
    r"(?i)(~|<|>|about |approx\.? |est\.? )? ?[0-9][0-9,.]*($|[+*?]| ?\(| ?[a-z]{1,3}$| fish)"
)


@lru_cache(maxsize=20_000)
def _says_something(text: str) -> bool:
    return key(text) not in spellings.MISSING and not _NOT_COUNTED.fullmatch(text.lower())


class Contents:
    """`dates` are the columns that tell the rows of data from totals and notes, once they are known."""

    def __init__(self, table: Table, dates: Sequence[int] = ()) -> None:
        self._table = table
        self._dates = dates
        self._samples: dict[int, list[str]] = {}
        self._numbers: dict[int, Numbers] = {}

    @cached_property
    def lines(self) -> list[Line]:
        lines = self._table.lines
        days = {text for at in self._dates for text in {line.cells[at] for line in lines} if is_date(text)}
        dated = [line for line in lines if any(line.cells[at] in days for at in self._dates)]
        header = self._table.header_line.cells
        return dated or [ln for ln in lines if not is_total_label(ln.cells[0]) and ln.cells != header]

    def cells(self, index: int) -> list[str]:
        return [line.cells[index] for line in self.lines]

    def sample(self, index: int) -> list[str]:
        """Cells that say something, from all down the column. A sparse column is searched in full."""
        if index not in self._samples:
            step = max(1, len(self.lines) // _SAMPLE)
            found = [cell for line in self.lines[::step] if (cell := line.cells[index])]
            if step > 1 and sum(map(_says_something, found)) < _SAMPLE / 20:
                found = [cell for cell in self.cells(index) if cell]
            self._samples[index] = list(filter(_says_something, found))[: 2 * _SAMPLE]
        return self._samples[index]

    def words_in(self, index: int) -> set[str]:
        """Each cell that says something, once, from every row."""
        return set(filter(_says_something, set(self.cells(index))))

    def share(self, index: int, test: Callable[[str], object]) -> float:
        sample = Counter(self.sample(index))
        return sum(count for cell, count in sample.items() if test(cell)) / (sample.total() or 1)

    def holds_dates(self, index: int) -> bool:
        dated = self.share(index, is_calendar_date)
        return dated > self.share(index, lambda cell: re.search(r"\d", cell)) / 2

    def holds_times(self, index: int) -> bool:
        return self.share(index, lambda cell: ":" in cell and is_time(cell)) > 0.5

    def holds_numbers(self, index: int) -> bool:
        return (
            self.share(index, lambda cell: number_in(cell) is not None or _ABOUT_A_NUMBER.match(cell)) >= 0.5
        )

    def holds_yes_or_no(self, index: int) -> bool:
        return self.share(index, lambda cell: not cell.isdigit() and key(cell) in spellings.BOOLEANS) > 0.9

    def numbers(self, index: int) -> Numbers:
        if index not in self._numbers:
            cells = self.cells(index)
            read = {text: number_in(text) for text in set(cells)}
            self._numbers[index] = [read[cell] for cell in cells]
        return self._numbers[index]

    def counts_up(self, index: int) -> tuple[float, int]:
        """How much of the column is a run of 1, 2, 3, which may start afresh; and how long it is."""
        found = (number_in(line.cells[index]) for line in self.lines[:_SAMPLE])
        numbers = [int(number) for number in found if number is not None and number.is_integer()]
        rises = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
        restarts = sum(later == 1 for later in numbers[1:])
        if len(numbers) > 4 and sorted(numbers) == list(range(1, len(numbers) + 1)):
            return 1, len(numbers)
        distinct = len(set(numbers))
        # In another order, or with a few missing, they still fill their range as no counts do.
        if distinct >= max(
            _MANY, 0.9 * len(numbers), (max(numbers, default=0) - min(numbers, default=0)) * 0.7
        ):
            return max(0.6, rises / (len(numbers) - 1)), len(numbers)
        if rises < 2 or rises < restarts:
            return 0, len(numbers)
        return (rises + restarts) / (len(numbers) - 1), len(numbers)

    def follows(self, index: int, other: int) -> bool:
        """Whether each value of the other column always has the same value of this one beside it."""
        seen: dict[str, str] = {}
        pairs = ((line.cells[other], line.cells[index]) for line in self.lines)
        return all(seen.setdefault(given, cell) == cell for given, cell in pairs)

    def distinct(self, index: int) -> int:
        return len(set(self.cells(index)))
