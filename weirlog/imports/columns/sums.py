"""Columns that follow from others: copies, totals and running totals. They add no fish."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, combinations, takewhile

from weirlog.imports.columns import arithmetic
from weirlog.imports.columns.contents import Numbers
from weirlog.imports.columns.naming import Naming, hold_different_fish
from weirlog.imports.findings import IGNORE, Remedy, quoted, row_list
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.words import words

RUNNING_TOTAL = "a running total"
# So many rows must agree before a column that does not call itself a total is taken for one.
_NO_COINCIDENCE = 3
_MOST_COMPARED = 60
_PAIRED = ("sex", "origin", "adipose_clipped", "method")


def set_aside_derived(naming: Naming, unknown: list[Column]) -> None:
    def in_play() -> list[Column]:
        columns = [*naming.filling(*naming.layout.sums), *(c for c in unknown if not (c.meaning or c.aside))]
        return sorted(columns, key=lambda column: column.index)

    for column in naming.filling(*naming.layout.measures):
        if (
            column.group.keys() == {"kind"}
            and not (column.chosen or naming.contents.sample(column.index))
            and len(in_play()) > 1
        ):
            column.set_aside("empty")
    for step in (_as_copy, _as_running_total, _as_net, _as_total, _as_running_total, _as_whole_of_its_parts):
        # A species' total goes before the grand total. Of two columns that are equal, the first is read.
        for column in sorted(in_play(), key=lambda column: (-len(column.group), -column.index)):
            others = [
                other
                for other in in_play()
                if other is not column and column.block.items() <= other.block.items()
            ]
            years = "year" in column.group and step is not _as_copy and not _has_fellows(column, others)
            if column.chosen and column.meaning and step is _as_running_total:
                rising = naming.wording(column).running and arithmetic.never_falls(_numbers(naming, column))
                column.meaning = replace(column.meaning, running=rising)
            elif not (column.chosen or column.aside or years):
                step(naming, column, others)
    _drop_second_split(naming)


def _has_fellows(column: Column, others: list[Column]) -> bool:
    return any(other.group.get("year") == column.group["year"] for other in others)


def is_among_counted(naming: Naming, column: Column) -> bool:
    counted = [_numbers(naming, other) for other in naming.filling("count")]
    return bool(counted) and arithmetic.within(_numbers(naming, column), arithmetic.added(counted))


def makes_up_a_difference(naming: Naming, column: Column, unknown: list[Column]) -> bool:
    """Whether it is one count less others, which shows it to be fish whatever its header says."""
    counts = [
        other
        for other in naming.columns
        if other.field in naming.layout.sums
        or other in unknown
        or (other.chosen and naming.wording(other).of_fish)
    ][:_MOST_COMPARED]
    if len(counts) < 2 or not naming.contents.holds_numbers(column.index):
        return False
    own = _numbers(naming, column)
    for whole in counts if sum(map(bool, own)) >= _NO_COINCIDENCE else ():
        rest = [_numbers(naming, other) for other in counts if other is not whole]
        sets = (rest, *([one] for one in rest))
        if any(
            any(map(any, parts)) and arithmetic.adds_up(_numbers(naming, whole), [own, *parts])
            for parts in sets
        ):
            return True
    return False


def _numbers(naming: Naming, column: Column) -> Numbers:
    return naming.contents.numbers(column.index)


def _as_running_total(naming: Naming, column: Column, others: list[Column]) -> None:
    said = naming.wording(column).running
    dailies = [other for other in others if not naming.wording(other).running]
    if (
        said and any(not other.meaning or not hold_different_fish(naming, column, other) for other in dailies)
    ) or (said and column.meaning and dailies and not column.group):
        column.set_aside(RUNNING_TOTAL)
    elif said and column.meaning:
        column.meaning = replace(column.meaning, running=True)
    elif others:
        near = sorted(dailies, key=lambda other: abs(other.index - column.index))[:_MOST_COMPARED]
        enough = naming.wording(column).whole or sum(map(bool, _numbers(naming, column))) >= _NO_COINCIDENCE
        series = [
            _numbers(naming, other) for other in near if _may_be_of_the_same_fish(naming, column, other)
        ]
        sets = (parts for parts in _possible_parts(naming, column, dailies) if len(parts) > 1)
        summed = (arithmetic.added([_numbers(naming, part) for part in parts]) for parts in sets)
        numbers = _numbers(naming, column)
        if any(arithmetic.is_brought_forward(numbers, other) for other in series) or (
            enough
            and (arithmetic.seldom_falls(numbers) or arithmetic.seldom_falls(numbers[::-1]))
            and any(arithmetic.accumulates(numbers, daily) for daily in chain(series, summed))
        ):
            column.set_aside(RUNNING_TOTAL)


def _may_be_of_the_same_fish(naming: Naming, column: Column, other: Column) -> bool:
    return not (column.meaning and other.meaning and hold_different_fish(naming, column, other))


def _as_copy(naming: Naming, column: Column, others: list[Column]) -> None:
    for other in others:
        if not (other.meaning or column.header == other.header) or not _may_be_of_the_same_fish(
            naming, column, other
        ):
            continue
        if naming.wording(other).running and column.header != other.header:
            continue
        if column.meaning and not column.group.items() <= other.group.items():
            continue
        numbers = _numbers(naming, column)
        own, its = naming.wording(column), naming.wording(other)
        if (
            column.meaning
            and column.header != other.header
            and (own.rest or own.group.items() - its.group.items())
        ):
            continue
        sure = column.header == other.header or naming.wording(column).whole or not any(numbers)
        sure = sure or (column.meaning is not None and not naming.wording(column).rest)
        if numbers == _numbers(naming, other) and (sure or sum(map(bool, numbers)) >= _NO_COINCIDENCE):
            if (
                column.meaning
                and other.meaning
                and column.meaning.rank < other.meaning.rank
                and column.group == other.group
            ):
                continue
            column.set_aside(
                f"repeats {quoted(other.name)}",
                fish=column.field if column.header == other.header and not (own.whole or own.running) else "",
            )
            return


def _possible_parts(naming: Naming, total: Column, others: list[Column]) -> Iterator[list[Column]]:
    """Every finer column, those of one split, and each run of columns that ends or starts beside it."""
    fitting = [
        other
        for other in others
        if all(other.group.get(name, value) == value for name, value in total.group.items())
        and (
            other.field in ("", total.field)
            or (naming.layout.measures and not naming.wording(total).tally)
            or not total.field
        )
    ]
    named = [other for other in fitting if other.meaning]
    yield named
    yield [other for other in named if other.field != "redds"]
    yield [other for other in named if not naming.wording(other).whole]
    yield [other for other in named if other.group.get("kind") in (None, "passed_up", "unmarked")]
    yield [other for other in named if not hold_different_fish(naming, total, other)]
    for name in {name for other in named for name in other.group} - total.group.keys():
        yield [other for other in named if name in other.group]
    yield fitting
    places = {other.index for other in fitting}
    before = list(
        takewhile(lambda c: c.index in places, (c for c in reversed(others) if c.index < total.index))
    )
    after = list(takewhile(lambda c: c.index in places, (c for c in others if c.index > total.index)))
    for run in (before, after):
        yield from (run[:size] for size in range(2, min(len(run), _MOST_COMPARED) + 1))


def _as_net(naming: Naming, net: Column, others: list[Column]) -> None:
    """The fish that went up less those that fell back. Read beside them, it would take those off twice."""
    if net.group.get("kind") not in (None, "passed_up"):
        return
    wanted = {name: value for name, value in net.group.items() if name != "kind"}
    fitting = [c for c in others if c.meaning and all(c.group.get(n, v) == v for n, v in wanted.items())]
    downs = [column for column in fitting if column.group.get("kind") == "passed_down"]
    kinds = ("passed_up", None) if "net" in words(net.label) else ("passed_up",)
    ups = [column for column in fitting if column.group.get("kind") in kinds]
    if not (ups and any(any(_numbers(naming, column)) for column in downs)):
        return
    back = [arithmetic.negated(_numbers(naming, column)) for column in downs]
    for gross in (ups, *([column] for column in ups)):
        if arithmetic.adds_up(_numbers(naming, net), [*(_numbers(naming, c) for c in gross), *back]):
            _settle_net(net, [*gross, *downs])
            return


def _settle_net(net: Column, parts: list[Column]) -> None:
    """Fish are taken off those of their own species, so one header may name it for all."""
    species = {column.group["species"] for column in (net, *parts) if "species" in column.group}
    for part in parts if len(species) == 1 else ():
        if part.meaning:
            part.meaning = replace(part.meaning, group={"species": min(species), **part.meaning.group})
    net.set_aside("the fish that went up, less the others")


def _as_total(naming: Naming, total: Column, others: list[Column]) -> None:
    wording, numbers = naming.wording(total), _numbers(naming, total) if others else []
    called_so = wording.whole or (total.meaning is not None and not wording.rest and not total.group)
    for parts in _possible_parts(naming, total, others) if any(numbers) else ():
        finer = total.meaning and all(total.group.items() < part.group.items() for part in parts)
        sure = called_so or finer or sum(map(bool, numbers)) >= _NO_COINCIDENCE
        columns = [_numbers(naming, part) for part in parts]
        if not sure or len(parts) < (1 if wording.whole else 2):
            continue
        if not wording.whole and sum(map(any, columns)) < 2 and not finer:
            continue
        if arithmetic.adds_up(numbers, columns):
            _settle_total(naming, total, parts, others)
            return
        net = [
            arithmetic.negated(found)
            if part.group.get("kind") in ("passed_down", "removed", "mortality")
            else found
            for part, found in zip(parts, columns, strict=True)
        ]
        if net != columns and all(part.meaning for part in parts) and arithmetic.adds_up(numbers, net):
            _settle_net(total, parts)
            return


def _settle_total(naming: Naming, total: Column, parts: list[Column], others: list[Column]) -> None:
    """The parts are read if they say more than the total does, and if it is not all that names the fish."""
    own = total.meaning
    unnamed = [part for part in parts if not part.meaning and "method" not in naming.wording(part).group]
    living = [part for part in parts if not naming.wording(part).dead]
    if total.field == "released" and living and unnamed == parts:
        _find_released_among(naming, total, parts)
        unnamed = [part for part in parts if not part.meaning]
    if own and len(unnamed) == len(parts):
        for part in parts:
            part.set_aside(f"a part of {quoted(total.name)}")
        return
    alike = _are_of_one_kind(naming, total, parts)
    total.set_aside(
        f"the total of {', '.join(quoted(part.name) for part in parts[:4])}" + ", …" * (len(parts) > 4)
    )
    name = own.field if own else next((part.field for part in parts if part.field), "")
    for part in parts if name else ():
        part.total = total.name
        if part in unnamed and (not alike or (name == "released" and part not in living)):
            continue
        meaning = part.meaning or Meaning(name, group=naming.wording(part).group)
        part.meaning = replace(meaning, group={**(own.group if own else {}), **meaning.group})
        if part in unnamed:
            naming.findings.note(
                f"Column {quoted(part.name)} was added to the {naming.label(name)}, as a part of "
                f"{quoted(total.name)} (--map)."
            )
    if own and not own.group and (naming.wording(total).whole or naming.headers.meaning(total.label)):
        for other in others:
            wording = naming.wording(other)
            if not (other.meaning or other.total or wording.of_fish or wording.handled):
                other.set_aside(f"the counts add up to {quoted(total.name)} without it")


def _are_of_one_kind(naming: Naming, total: Column, parts: list[Column]) -> bool:
    """Whether a part whose header says nothing can be read as the total is.

    A sum shows that it holds fish, but not their fate: those trapped are those passed and those kept.
    """
    return total.meaning is not None and not any(
        part.chosen
        or part.field != total.field
        or (naming.wording(part).tally and not naming.wording(total).tally)
        or (part.group.get("kind") in ("passed_up", "unmarked") and "kind" not in total.group)
        for part in parts
        if part.meaning
    )


def _find_released_among(naming: Naming, marked: Column, parts: list[Column]) -> None:
    """The fish marked stand for those released only while nothing shows that some were not."""
    living = [part for part in parts if not naming.wording(part).dead]
    most = max(living, key=lambda part: sum(filter(None, _numbers(naming, part))))
    if len(living) == 1 < len(parts):
        most.meaning = Meaning("released")
        naming.findings.note(
            f"Column {quoted(most.name)} was read as the number released, since it is "
            f"{quoted(marked.name)} less the fish that died (--map)."
        )
    elif naming.wording(marked).tally != "released" and not naming.wording(most).group:
        unread = {f"map:{column.name}": IGNORE for column in (marked, *parts)}
        naming.findings.ask(
            f"Column {quoted(most.name)} is a part of {quoted(marked.name)}. Which is the number released?",
            offers=[Remedy(c.name, {**unread, f"map:{c.name}": "released"}) for c in (most, marked)],
        )


def _as_whole_of_its_parts(naming: Naming, whole: Column, others: list[Column]) -> None:
    """A total that its parts nearly make up has a slip in it. One that they fall short of holds them."""
    parts = [
        c
        for c in others
        if c.meaning
        and (c.field == whole.field or c.field != "redds")
        and all(c.group.get(name, value) == value for name, value in whole.group.items())
    ]
    if not whole.meaning or not parts or naming.wording(whole).rest:
        return
    numbers, called_so = _numbers(naming, whole), naming.wording(whole).whole
    if (
        not any(numbers)
        and not whole.group
        and (called_so or whole.meaning.rank > min(p.meaning.rank for p in parts if p.meaning))
    ):
        whole.set_aside("holds no fish")
        return
    if (
        called_so
        and not naming.wording(whole).tally
        and "live" in naming.layout.measures
        and any(p.field == "live" for p in parts)
    ):
        wrong = arithmetic.misfits(numbers, [_numbers(naming, part) for part in parts])
        if len(wrong) <= len(numbers) / 5:
            rows = row_list(naming.contents.lines[at].number for at in wrong)
            naming.findings.note(f"Column {quoted(whole.name)} is not the sum of its parts in {rows}.")
            whole.set_aside("a total")
            return
    for name in _PAIRED:
        split = [
            p
            for p in parts
            if p.field == whole.field and p.group.keys() - whole.group.keys() == {name} and not p.chosen
        ]
        complete = len({part.group[name] for part in split}) > 1
        held = split and arithmetic.within(
            arithmetic.added([_numbers(naming, part) for part in split]), numbers
        )
        if held and (complete or called_so or name == "sex"):
            for part in split:
                part.set_aside(f"its fish are among those of {quoted(whole.name)}")


def _drop_second_split(naming: Naming) -> None:
    """As "Males, Females" beside "Wild, Hatchery": the same fish, divided in two ways."""
    columns = [column for column in naming.filling(*naming.layout.measures) if not column.chosen]
    for first, second in combinations(("species", *_PAIRED), 2):
        one = [c for c in columns if c.meaning and first in c.group and second not in c.group]
        other = [c for c in columns if c.meaning and second in c.group and first not in c.group]
        if len(one) > 1 and len(other) > 1:
            whole = arithmetic.added([_numbers(naming, column) for column in one])
            if arithmetic.adds_up(whole, [_numbers(naming, column) for column in other]):
                for column in other:
                    column.set_aside(f"divides the fish of {quoted(one[0].name)} and its like in another way")
