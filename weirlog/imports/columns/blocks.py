"""Tables that stand side by side. Each column is told which it belongs to."""

import re
from itertools import combinations

from weirlog.imports.cells.dates import readings
from weirlog.imports.cells.numbers import number_in
from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import IGNORE, Remedy, quoted
from weirlog.imports.headings import BLOCK, Column, header_words
from weirlog.imports.layouts.layout import INCIDENTAL
from weirlog.imports.words import key


def find_prefixed_blocks(naming: Naming) -> None:
    """As "index_date, index_live" and "channel_date, channel_live"."""
    layout, headers = naming.layout, naming.headers
    if naming.filling("date") or not layout.block_field:
        return
    prefixes = {
        tuple(word for word in header_words(column.header) if word != "date"): column
        for column in naming.free()
        if "date" in header_words(column.header)
    }
    for prefix, dated in prefixes.items():
        labels = {
            column.index: " ".join(word for word in parts if word not in prefix)
            for column in naming.columns
            if set(prefix) < set(parts := header_words(column.header))
        }
        meanings = {index: headers.meaning(label) for index, label in labels.items()}
        shared = headers.meaning(" ".join(prefix))
        # Alone, "Survey date, Survey count" is one table, and "Survey" is no place.
        if not any(found and found.field in layout.measures for found in meanings.values()) or (
            len(prefixes) == 1 and not (shared and shared.group) and _says_no_place(naming, prefix)
        ):
            continue
        shown = re.sub(r"(?i)[\W_]*date[\W_]*", " ", dated.header).strip()
        for column in naming.columns:
            if column.index in labels and column.field not in ("site", "reach"):
                column.label = labels[column.index]
                column.block = shared.group if shared and shared.group else {layout.block_field: shown}
                if not column.chosen:
                    column.meaning = meanings[column.index]


def _says_no_place(naming: Naming, prefix: tuple[str, ...]) -> bool:
    wording = naming.headers.wording(" ".join(prefix))
    return bool(wording.not_fish or wording.of_fish or prefix in (("weir",), ("trap",)))


def find_plain_blocks(naming: Naming) -> None:
    """As "Date, Count, Date, Count". A second date with no fish of its own starts no second table."""
    dated = [column for column in naming.filling("date") if not column.group]
    if len(dated) < 2 or len({key(column.header) for column in dated}) > 1:
        return
    starts = [date.index - _lead(naming, dated) for date in dated]
    ends = [*starts[1:], len(naming.table.headers)]
    blocks = [
        (date, [column for column in naming.columns if start <= column.index < end])
        for date, start, end in zip(dated, starts, ends, strict=True)
    ]
    tables = [block for block in blocks if _has_fish(naming, block[1], blocks)] or blocks[:1]
    for date, members in blocks:
        if (date, members) not in tables and not date.chosen:
            same_days = naming.contents.cells(date.index) == naming.contents.cells(tables[0][0].index)
            if same_days or naming.layout.measures:
                for column in () if same_days else members:
                    if column.field in INCIDENTAL and not column.chosen:
                        column.set_aside("belongs to a table that holds no fish")
                date.set_aside("repeats the date" if same_days else "a second date, with no fish of its own")
    if len(tables) > 1 and _are_one_table(naming, tables):
        for date, _ in tables[1:]:
            date.set_aside("repeats the date")
    elif len(tables) > 1:
        _number(naming, [members for _, members in tables])


def _lead(naming: Naming, dated: list[Column]) -> int:
    """How many columns of each table stand before its date."""
    headers, (first, second) = list(map(key, naming.table.headers)), (date.index for date in dated[:2])
    lead = 0
    while lead < first and headers[first - lead - 1] == headers[second - lead - 1] != "":
        lead += 1
    return lead


def _has_fish(naming: Naming, members: list[Column], blocks: list[tuple[Column, list[Column]]]) -> bool:
    if not naming.layout.measures:
        fields = [[column.field for column in block if column.field] for block in (members, blocks[0][1])]
        return fields[0] == fields[1] and len(fields[0]) > 1
    return any(
        column.field in naming.layout.measures
        or (
            not (column.meaning or naming.wording(column).not_fish or naming.wording(column).running)
            and naming.contents.holds_numbers(column.index)
        )
        for column in members
    )


def _are_one_table(naming: Naming, tables: list[tuple[Column, list[Column]]]) -> bool:
    """Whether they have the same dates, and no header comes twice over different cells."""
    cells: dict[str, list[str]] = {}
    return bool(naming.layout.measures) and all(
        cells.setdefault(key(column.header), found := naming.contents.cells(column.index)) == found
        for _, members in tables
        for column in members
        if column.header or column.field == "date"
    )


def _number(naming: Naming, tables: list[list[Column]]) -> None:
    for number, members in enumerate(tables, start=1):
        for column in members:
            # A species or site that only one of them gives is that of all.
            if (
                column.field not in ("species", "site", "reach", "year")
                or len(naming.filling(column.field)) > 1
            ):
                column.block = {**column.block, BLOCK: number}
    naming.findings.note(f"The {len(tables)} tables that stand side by side were read one after another.")


def drop_repeated_counts(naming: Naming) -> None:
    """Where two tables give the same days of the same fish, they are read once."""
    alike: dict[object, list[Column]] = {}
    for column in naming.filling(*naming.layout.measures):
        if BLOCK in column.group:
            group = frozenset(item for item in column.group.items() if item[0] != BLOCK)
            alike.setdefault((column.field, group), []).append(column)
    clashes = []
    for columns in (columns for columns in alike.values() if len(columns) > 1):
        counts = {column.index: _by_day(naming, column) for column in columns}
        for first, second in combinations(columns[:50], 2):
            one, other = counts[first.index], counts[second.index]
            if not (first.meaning and second.meaning) or (first.chosen and second.chosen):
                continue
            if other.items() <= one.items() and other:
                second.set_aside(f"repeats {quoted(first.name)}", fish=second.field)
            elif one.items() <= other.items() and one:
                first.set_aside(f"repeats {quoted(second.name)}", fish=first.field)
            elif first.group[BLOCK] != second.group[BLOCK] and one.keys() & other.keys():
                clashes.append((first, second))
    if clashes:
        _ask_about_clashes(naming, clashes)


def _by_day(naming: Naming, counts: Column) -> dict[tuple[object, ...], tuple[float, ...]]:
    beside = [c for c in naming.columns if c.meaning and c.group.get(BLOCK) == counts.group[BLOCK]]
    date = next(column.index for column in beside if column.field == "date")
    labels = [c.index for c in beside if c.field not in ("date", *naming.layout.measures, *INCIDENTAL)]
    found: dict[tuple[object, ...], tuple[float, ...]] = {}
    days = {text: next(iter(readings(text).values()), None) for text in set(naming.contents.cells(date))}
    for _, cells in naming.contents.lines:
        if (day := days[cells[date]]) and (number := number_in(cells[counts.index])) is not None:
            place = (day[1:] if "year" in counts.group else day, *(key(cells[index]) for index in labels))
            found[place] = (*found.get(place, ()), number)
    return found


def _ask_about_clashes(naming: Naming, clashes: list[tuple[Column, Column]]) -> None:
    def reading(unread: list[Column]) -> dict[str, str]:
        answers = {f"map:{column.name}": column.field for pair in clashes for column in pair}
        return answers | {f"map:{column.name}": IGNORE for column in unread}

    first, second = clashes[0]
    naming.findings.ask(
        f"Columns {quoted(first.name)} and {quoted(second.name)} give counts for the same days, and differ.",
        offers=[
            Remedy("They are different fish: add them up", reading([])),
            Remedy("Read only the first table's", reading([later for _, later in clashes])),
            Remedy("Read only the last table's", reading([earlier for earlier, _ in clashes])),
        ],
    )
