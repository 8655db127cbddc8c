"""Which columns hold fish. Each column of numbers is read, or set aside for a reason, or asked about."""

import re
from dataclasses import replace
from itertools import combinations

from weirlog.imports.columns import arithmetic, sums
from weirlog.imports.columns.doubts import ask_about, own_words
from weirlog.imports.columns.naming import Naming, hold_different_fish, rows_repeat
from weirlog.imports.columns.not_fish import CALENDAR, FRACTIONS, looks_like_counts, reason_in_values
from weirlog.imports.columns.running_totals import find_running_totals
from weirlog.imports.columns.single_rows import find_serial_numbers, has_named_redds, thing_of_each_row
from weirlog.imports.findings import quoted
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.layouts.vocabulary import HANDLED, PERIODS
from weirlog.imports.words import key, words

_BY_WORDS = 9
_NOT_SPAWNERS = ("juvenile", "smolt", "parr", "fry")
# The name for a tally in a layout that lacks the one that a header gives.
_STANDS_FOR = {
    "released": ("marked", "tagged", "clipped", "dyed"),
    "marked": ("released",),
    "unmarked": ("catch", "caught"),
}


def find_counts(naming: Naming) -> None:
    if not naming.layout.tallies or "id" in naming.layout.by_name or "capture" in naming.layout.by_name:
        return
    find_serial_numbers(naming)
    unknown = _read_by_wording(naming)
    _read_periods(naming)
    unknown += [
        column
        for column in naming.free()
        if naming.wording(column).unsure
        and (
            (naming.layout.measures and looks_like_counts(naming, column))
            or (naming.layout.sums and sums.makes_up_a_difference(naming, column, unknown))
        )
    ]
    if naming.layout.sums:
        sums.set_aside_derived(naming, unknown)
        find_running_totals(naming)
    unknown = [column for column in unknown if not (column.meaning or column.aside)]
    naming.each_row = thing_of_each_row(naming)
    for column in unknown:
        if not column.meaning:
            column.aside = _reason(naming, column)
    unknown = [column for column in unknown if not (column.meaning or column.aside)]
    if _read_the_only_numbers(naming, unknown):
        return
    overlapping = _overlapping(naming) if naming.layout.sums else []
    if unknown or overlapping:
        ask_about(naming, overlapping, unknown)
        naming.each_row = naming.each_row or next(iter(naming.layout.measures), "")
    _tell_apart(naming)
    _mark_unmeasured(naming)


def _read_by_wording(naming: Naming) -> list[Column]:
    """Name the columns whose headers speak of fish. Gives those that hold numbers and may be anything."""
    layout, unknown = naming.layout, []
    for column in naming.free():
        wording = naming.wording(column)
        ticked = (
            "species" in wording.group and not wording.rest and naming.contents.holds_yes_or_no(column.index)
        )
        if wording.not_fish or not (
            naming.contents.holds_numbers(column.index) or (ticked and layout.measures)
        ):
            continue
        name = wording.tally or (layout.measures[0] if layout.measures and wording.of_fish else "")
        if name == "redds" and wording.rest and has_named_redds(naming):
            column.aside = "tells of the redd in its row"
        elif wording.among:
            column.aside = "its fish are among those of another column"
        elif wording.group.get("maturity") in _NOT_SPAWNERS and "redds" in layout.measures:
            column.set_aside("young fish, which are no spawners", fish=name)
        elif name == "released" and wording.dead:
            unknown.append(column)
        elif name in layout.sums and not (wording.rest and _is_surely_not_fish(naming, column)):
            column.meaning = Meaning(name, _BY_WORDS, group=wording.group if layout.measures else {})
        elif layout.measures or wording.of_fish or wording.handled or naming.lacks("recapture_date"):
            unknown.append(column)
    for name, others in _STANDS_FOR.items():
        fitting = [c for c in unknown if set(others) & set(words(c.label)) and not naming.wording(c).dead]
        if name in layout.sums and naming.lacks(name) and len(fitting) == 1:
            fitting[0].meaning = Meaning(name, _BY_WORDS)
    _read_sides(naming, unknown)
    _read_unknown_parts(naming)
    _read_other_species(naming)
    _set_aside_sampled_carcasses(naming)
    return unknown


def _is_surely_not_fish(naming: Naming, column: Column) -> bool:
    return reason_in_values(naming, column) in (FRACTIONS, CALENDAR)


def _read_sides(naming: Naming, unknown: list[Column]) -> None:
    """Headers such as "Left bank" say nothing of fish, but are the counts of a file that has no other."""
    sides = [c for c in unknown if "method" in naming.wording(c).group and not naming.wording(c).rest]
    sides = [column for column in sides if not _is_surely_not_fish(naming, column)]
    if len(sides) > 1 and naming.layout.measures == ("count",) and not naming.filling("count"):
        for column in sides:
            column.meaning = Meaning(naming.layout.measures[0], _BY_WORDS, group=naming.wording(column).group)


def _read_unknown_parts(naming: Naming) -> None:
    """Beside "Males" and "Females", the fish of "Coho unknown" are those that were not sexed."""
    counts = naming.filling(*naming.layout.measures)
    for column in counts:
        fellows = [c for c in counts if c.field == column.field and c.group.items() >= column.group.items()]
        splits = [
            name for name in ("sex", "origin", "adipose_clipped") if any(name in c.group for c in fellows)
        ]
        if column.meaning and naming.wording(column).rest == ["unknown"] and len(splits) == 1:
            column.meaning = replace(column.meaning, group={splits[0]: "unknown", **column.meaning.group})


def _set_aside_sampled_carcasses(naming: Naming) -> None:
    dead = naming.filling("dead") if "dead" in naming.layout.measures else []
    found = [naming.contents.numbers(column.index) for column in dead if not naming.wording(column).handled]
    for column in dead if found else ():
        among = arithmetic.within(naming.contents.numbers(column.index), arithmetic.added(found))
        if naming.wording(column).handled and among and not column.chosen:
            column.set_aside("its carcasses are among those counted")


def _read_other_species(naming: Naming) -> None:
    """Beside "coho_redds" and "chum_redds", the unknown word of "sasu_redds" is a species too."""
    for name in naming.layout.measures if "redds" in naming.layout.measures else ():
        columns = naming.filling(name)
        others = [column for column in columns if "species" not in column.group]
        if len(others) < len(columns) and all(len(naming.wording(column).rest) == 1 for column in others):
            for column in others:
                if column.meaning and not column.chosen and not naming.wording(column).handled:
                    group = {**column.meaning.group, "species": naming.wording(column).rest[0]}
                    column.meaning = replace(column.meaning, group=group)


def _read_periods(naming: Naming) -> None:
    """Columns for the hours of a day or a shift, as "Hour 1, Hour 2" or "Period 1, 2, 3"."""
    if (
        "method" not in naming.layout.by_name
        or "count" not in naming.layout.measures
        or naming.filling("count")
    ):
        return
    series = [
        column
        for column in naming.free()
        if (parts := words(column.label)) and parts[-1].isdigit() and set(parts[:-1]) <= {*PERIODS, "x", "h"}
    ]
    named = any(PERIODS.intersection(words(column.label)) for column in series)
    if len(series) > 2 and (named or len(series) == 24):
        for column in series:
            period = f"period {int(words(column.label)[-1])}"
            column.meaning = Meaning("count", _BY_WORDS, group={"method": period})
        naming.findings.note(
            f"Columns {quoted(series[0].name)} to {quoted(series[-1].name)} were added up as they stand. "
            "Counts of part of each hour are not expanded."
        )


def _reason(naming: Naming, column: Column) -> str:
    wording, layout = naming.wording(column), naming.layout
    if wording.running and naming.filling(*layout.tallies):
        return sums.RUNNING_TOTAL
    if not layout.measures:
        return _reason_beside_named_tallies(naming, column)
    if column.total:
        return "" if any(naming.contents.numbers(column.index)) else reason_in_values(naming, column)
    if naming.each_row in ("redds", "dead") and not wording.of_fish:
        return f"tells of the {'redd' if naming.each_row == 'redds' else 'carcass'} in its row"
    if "released" in wording.rest and any(c.group.get("kind") == "recaptured" for c in naming.columns):
        return "marked fish put out, which are read as trap-releases"
    if wording.handled and _takes_in_handled_fish(naming, column) and sums.is_among_counted(naming, column):
        return "its fish are among those counted"
    return reason_in_values(naming, column)


def _takes_in_handled_fish(naming: Naming, handled: Column) -> bool:
    """A trap's catch does, though marked fish may be recaptures. At a weir only a passage or a total does."""
    counts = naming.filling("count")
    if "length" in naming.layout.by_name:
        return "marked" not in naming.wording(handled).rest and not any(map(_is_of_unmeasured, counts))
    return all(naming.wording(c).whole or {"passage", "escapement"} & set(words(c.label)) for c in counts)


def _reason_beside_named_tallies(naming: Naming, column: Column) -> str:
    """Only a batch's size, or a release's recaptures, could be missed in a form that names all its counts."""
    wording, numbers = naming.wording(column), naming.contents.numbers(column.index)
    if column.total and any(numbers):
        return f"fish that died, which are among those of {quoted(column.total)}" if wording.dead else ""
    bare = wording.of_fish and set(wording.rest) <= HANDLED and wording.group.keys() <= {"sex", "species"}
    if naming.lacks("count") and bare and max(filter(None, numbers), default=0) > 1:
        return reason_in_values(naming, column)
    if naming.layout.form and "recaptured" in naming.layout.sums and naming.lacks("recaptured"):
        released = [naming.contents.numbers(other.index) for other in naming.filling("released")]
        fewer = bool(released) and 2 * sum(filter(None, numbers)) < sum(filter(None, released[0]))
        if fewer and not wording.dead and not wording.group and arithmetic.within(numbers, released[0]):
            return reason_in_values(naming, column)
    return "no count that this form takes"


def _read_the_only_numbers(naming: Naming, unknown: list[Column]) -> bool:
    """A file of counts, with a row a day and one column of numbers."""
    if naming.layout.measures != ("count",) or naming.filling("count", "length") or len(unknown) != 1:
        return False
    column = unknown[0]
    if (
        naming.each_row
        or rows_repeat(naming)
        or len(naming.contents.lines) < 3
        or naming.wording(column).running
    ):
        return False
    column.meaning = Meaning("count", _BY_WORDS)
    naming.findings.note(f"Column {quoted(column.name)} was read as the count: no other could be (--map).")
    return True


def _overlapping(naming: Naming) -> list[Column]:
    """The columns whose fish may also stand in another."""
    found: dict[int, Column] = {}
    for name in naming.layout.sums:
        columns = naming.filling(name)
        if name == "recaptured" and _are_of_successive_checks(naming, columns):
            naming.findings.note(
                f"Columns {quoted(columns[0].name)} to {quoted(columns[-1].name)} were added up (--map)."
            )
            continue
        for one, other in combinations(columns, 2):
            if (one.chosen and other.chosen) or hold_different_fish(naming, one, other):
                continue
            numbers = naming.contents.numbers(one.index), naming.contents.numbers(other.index)
            if (
                not arithmetic.never_together(*numbers)
                or naming.wording(one).whole
                or naming.wording(other).whole
            ):
                found |= {one.index: one, other.index: other}
    return [found[index] for index in sorted(found)]


def _are_of_successive_checks(naming: Naming, columns: list[Column]) -> bool:
    """Headers that differ only in a number, over recaptures that are not each the total so far."""
    headers = {tuple(word for word in words(column.label) if not word.isdigit()) for column in columns}
    if len(headers) > 1 or len({words(c.label) for c in columns}) < max(2, len(columns)):
        return False
    rows = zip(*(naming.contents.numbers(column.index) for column in columns), strict=True)
    return not any(c.chosen for c in columns) and not all(arithmetic.never_falls(list(row)) for row in rows)


def _tell_apart(naming: Naming) -> None:
    """Columns that are added keep their own words as the method, so that the records keep the split."""
    alike: dict[object, list[Column]] = {}
    for column in naming.filling("count") if "method" in naming.layout.by_name else ():
        alike.setdefault(frozenset(column.group.items()), []).append(column)
    for column in (column for columns in alike.values() if len(columns) > 1 for column in columns):
        if column.meaning and not naming.filling("method"):
            group = {**column.meaning.group, "method": own_words(naming, column)}
            column.meaning = replace(column.meaning, group=group)
    for column in naming.filling(*naming.layout.tallies):
        if column.meaning and column.meaning.rank == _BY_WORDS and naming.wording(column).rest:
            what = ", ".join(map(str, [naming.label(column.field), *column.meaning.group.values()]))
            if not column.label[-1].isdigit():
                naming.findings.note(f"Column {quoted(column.name)} was read as: {what} (--map).")


def _is_of_unmeasured(column: Column) -> bool:
    return bool(re.search("plus|unmeasured|notmeasured", key(column.label)))


def _mark_unmeasured(naming: Naming) -> None:
    for column in naming.filling("count") if naming.filling("length") and naming.layout.measures else ():
        if column.meaning and _is_of_unmeasured(column):
            column.meaning = replace(column.meaning, unmeasured=True)
