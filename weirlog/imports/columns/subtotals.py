"""A label whose rows equal the sum of the day's other rows is their total, whatever it is called."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from weirlog.imports.cells.numbers import is_number, number_in
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import IGNORE, Remedy, quoted, row_list
from weirlog.imports.grid import Line
from weirlog.imports.headings import Column
from weirlog.imports.layouts.layout import INCIDENTAL
from weirlog.imports.layouts.vocabulary import WHOLE
from weirlog.imports.words import SUMS, words

# By label, the sum in each column of counts.
Day = dict[str, list[float]]
_DATES = ("date", "year", "month", "day", "day_of_year")
_MOST_LABELS = 60
_SAYS_WHOLE = {*WHOLE, "all", "whole", "entire", "pooled"}
# Smaller counts add up to one another by chance.
_TELLING_COUNT = 5
_TELLING_DAYS = 3


@dataclass(frozen=True)
class Total:
    """It is `certain` if it is the others' sum on every day that it has fish, and not by chance."""

    label: str
    certain: bool


def _total_among(days: Iterable[Day]) -> Total | None:
    with_fish: Counter[str] = Counter()
    equal: Counter[str] = Counter()
    telling: Counter[str] = Counter()
    for day in days:
        sums = [sum(column) for column in zip(*day.values(), strict=True)]
        filled = {label: counts for label, counts in day.items() if any(counts)}
        with_fish.update(filled.keys())
        for label, counts in filled.items():
            if all(2 * count == whole for count, whole in zip(counts, sums, strict=True)):
                equal[label] += 1
                named = not _SAYS_WHOLE.isdisjoint(words(label))
                if len(filled) > 2 and (named or sum(counts) >= _TELLING_COUNT):
                    telling[label] += _TELLING_DAYS if named else 1
    for label, evidence in telling.most_common(1):
        if equal[label] == with_fish[label]:
            return Total(label, evidence >= _TELLING_DAYS) if evidence > 1 else None
        if evidence >= _TELLING_DAYS and 2 * equal[label] >= with_fish[label]:
            return Total(label, certain=False)
    return None


def without_subtotals(lines: list[Line], columns: list[Column], naming: Naming) -> list[Line]:
    """`columns` are those that are read in the table that the lines are of."""
    counts = [column.index for column in columns if column.field in naming.layout.measures]
    dates = [column.index for column in columns if column.field in _DATES]
    if not counts or not dates or "id" in naming.layout.by_name:
        return lines
    skipped = {"", *naming.layout.measures, *INCIDENTAL, *_DATES}
    read = [column for column in columns if column.field not in skipped]
    unused = [c for c in naming.columns if not c.meaning and naming.contents.share(c.index, is_number) < 1]
    for column in (*read, *unused):
        if not 2 < len({line.cells[column.index] for line in lines}) <= _MOST_LABELS:
            continue
        # A total has the same species and place as its parts, but may leave their other cells blank.
        places = [c for c in read if c.field in ("species", "site", "reach")]
        for others in (read, places) if places != read else (read,):
            keyed = dates + [other.index for other in others if other is not column]
            if total := _total_among(_days(lines, keyed, column.index, counts)):
                lines = _without({total.label}, lines, column, naming, certain=total.certain)
                break
        # As "Upper total", which is the sum of only some of the day's rows.
        labels = {line.cells[column.index] for line in lines}
        named = {label for label in labels if len(words(label)) <= 3 and SUMS.intersection(words(label))}
        if column in read and named and named != labels and _days(lines, dates, column.index, counts):
            lines = _without(named, lines, column, naming, certain=False)
    return lines


def _days(lines: list[Line], keyed: list[int], label: int, counts: list[int]) -> list[Day]:
    alike = defaultdict(list)
    for _, cells in lines:
        alike[tuple(cells[index] for index in keyed)].append(cells)
    if all(len(rows) < 3 for rows in alike.values()):
        return []
    numbers = {cell: number_in(cell) or 0 for at in counts for cell in {line.cells[at] for line in lines}}
    days = []
    for rows in alike.values():
        day: Day = defaultdict(lambda: [0.0] * len(counts))
        for cells in rows:
            for position, index in enumerate(counts):
                day[cells[label]][position] += numbers[cells[index]]
        days.append(day)
    return days


def _without(
    labels: set[str], lines: list[Line], column: Column, naming: Naming, *, certain: bool
) -> list[Line]:
    findings, entry = naming.findings, f"subtotals-{column.index + 1}"
    own = [line for line in lines if line.cells[column.index] in labels]
    answer = findings.answers.get(entry, "skip") if certain else None
    answer = answer or findings.choose(
        f"In {row_list(line.number for line in own)}, column {quoted(column.name)}, the counts of "
        f"{quoted(min(labels))} seem to be sums of the day's other rows. Are they totals?",
        entry,
        {"skip": "They are totals: leave them out", "keep": "They are other fish: read them"},
    )
    if answer != "skip":
        return lines
    for line in own:
        findings.skip(line.number, "the sum of the day's other rows", line.cells)
    return [line for line in lines if line.cells[column.index] not in labels]


def set_aside_total_places(naming: Naming) -> None:
    """Where dates run across the top, each place is a column, and so is their total."""
    place = naming.layout.block_field
    alike: dict[object, list[Column]] = defaultdict(list)
    for column in naming.filling(*naming.layout.measures) if naming.table.turned else ():
        if place in column.group:
            others = frozenset(item for item in column.group.items() if item[0] != place)
            alike[column.field, others].append(column)
    for columns in alike.values():
        named = {column.name: column for column in columns}
        numbers = {column.name: naming.contents.numbers(column.index) for column in columns}
        total = _total_among(
            {name: [found[at] or 0] for name, found in numbers.items()}
            for at in range(len(naming.contents.lines))
        )
        if not total or (column := named[total.label]).chosen:
            continue
        if total.certain:
            column.set_aside(f"the sum of the other {place} counts")
        else:
            entry = f"map:{column.name}"
            naming.findings.ask(
                f"The counts of {quoted(column.name)} are often the sum of the others. Are they totals?",
                entry,
                offers=[
                    Remedy("They are totals: leave them out", {entry: IGNORE}),
                    Remedy("They are other fish: read them", {entry: column.field}),
                ],
            )
