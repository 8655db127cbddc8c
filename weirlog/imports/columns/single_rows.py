"""Tables with a row for each fish or redd, and the serial numbers in them that pass for counts."""

from weirlog.imports.columns.arithmetic import never_falls
from weirlog.imports.columns.naming import Naming, rows_repeat, tells_of_one_fish
from weirlog.imports.findings import IGNORE, Remedy, quoted
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.words import key, words

_SURELY_SERIAL = 6
_MANY = 50
_TALLY_OF = {"redd": "redds", "nest": "redds", "carcass": "dead"}


def find_serial_numbers(naming: Naming) -> None:
    for column in (*naming.filling(*naming.layout.measures or ["count"]), *naming.free()):
        wording = naming.wording(column)
        if column.chosen or "year" in column.group or (wording.not_fish and not wording.numbers):
            continue
        share, length = naming.contents.counts_up(column.index)
        if wording.numbers and _names_each_row(naming, column):
            _set_aside(naming, column)
        elif column.field and not naming.layout.measures and share < 0.6 and _only_rises(naming, column):
            _ask(naming, column)
        elif share < 0.6 or not (column.meaning or wording.of_fish or length >= _SURELY_SERIAL):
            continue
        elif (
            share == 1
            and length >= (_SURELY_SERIAL - 2 if wording.numbers else _SURELY_SERIAL)
            and _is_surely_serial(naming, column)
        ):
            _set_aside(naming, column)
        elif column.field and (not naming.layout.measures or wording.numbers or _rows_look_single(naming)):
            _ask(naming, column)


def _names_each_row(naming: Naming, column: Column) -> bool:
    """As "Redd ID", or "Redd" over R-1, R-2, or "Fish no." over numbers that only rise."""
    contents, parts = naming.contents, words(column.label)
    sample = contents.sample(column.index)
    if not sample or contents.holds_yes_or_no(column.index):
        return False
    if parts[0] != "fish" and len(parts) > 1 and contents.counts_up(column.index)[0] >= 0.6:
        return True
    if "id" in parts or not contents.holds_numbers(column.index):
        return "id" in parts or len(set(sample)) > len(sample) / 2
    # "Fish no." may be the number of fish. "Redd no." is hardly that of redds, unless a few numbers recur.
    named = parts[0] != "fish" and len(set(sample)) > max(2, min(len(sample) / 2, _MANY))
    return len(parts) > 1 and (_only_rises(naming, column) or named) and _rows_look_single(naming)


def _only_rises(naming: Naming, column: Column) -> bool:
    sample = naming.contents.sample(column.index)
    return len(set(sample)) == len(sample) >= _SURELY_SERIAL and never_falls(
        naming.contents.numbers(column.index)
    )


def _is_surely_serial(naming: Naming, column: Column) -> bool:
    if key(column.label) in ("count", "n", "live", "dead", "redds") or "species" in column.group:
        return False
    return (
        not column.meaning
        or not naming.layout.measures
        or _rows_look_single(naming)
        or _has_other_counts(naming, column)
    )


def _has_other_counts(naming: Naming, column: Column) -> bool:
    return not naming.wording(column).group and any(
        other is not column for other in naming.filling(column.field)
    )


def _set_aside(naming: Naming, column: Column) -> None:
    thing = naming.wording(column).numbers
    column.set_aside(f"numbers the {'redds' if _TALLY_OF.get(thing) == 'redds' else 'rows'}")
    if (
        _TALLY_OF.get(thing) == "redds"
        and naming.lacks("redd_id")
        and naming.contents.counts_up(column.index)[0] < 0.6
    ):
        column.meaning, column.aside = Meaning("redd_id"), ""


def _ask(naming: Naming, column: Column) -> None:
    entry, name = f"map:{column.name}", column.field
    alone = naming.layout.measures and len(naming.filling(name)) == 1
    species = {"set:species": column.group["species"]} if "species" in column.group else {}
    single = {f"set:{name}": "1", **species} if alone else {}
    naming.findings.ask(
        f"Column {quoted(column.name)} counts up like a serial number. "
        f"Is it the number of {'redds' if name == 'redds' else 'fish'} in each row?",
        entry,
        offers=[Remedy("No, it numbers the rows", {entry: IGNORE, **single}), Remedy("Yes", {entry: name})],
    )


def _rows_look_single(naming: Naming) -> bool:
    """Whether rows give a species and a time, or a fish's own traits, or several have one day and place."""
    timed = naming.filling("time") or any(
        len({cell[-8:] for cell in naming.contents.sample(date.index) if ":" in cell}) > 2
        for date in naming.filling("date")
    )
    return (
        bool(timed and naming.filling("species"))
        or any(map(tells_of_one_fish, naming.columns))
        or rows_repeat(naming)
    )


def has_named_redds(naming: Naming) -> bool:
    return any(
        _TALLY_OF.get(naming.wording(c).numbers) == "redds" and c.field != "redds"
        for c in naming.columns
        if c.aside or c.field
    )


def thing_of_each_row(naming: Naming) -> str:
    """The tally that each row is one of, if the headers show it and no column gives that tally."""
    measures, answers = naming.layout.measures, naming.findings.answers
    if given := [name for name in measures if answers.get(f"set:{name}") and not naming.filling(name)]:
        return given[0]
    if "length" in naming.layout.by_name and measures:
        return "count" if naming.filling("length") and not naming.filling("count") else ""
    if "redds" not in measures:
        return "count" if measures and not naming.filling("count") and _rows_look_single(naming) else ""
    if naming.filling("counted"):
        return "" if naming.filling("live") else "live"
    for thing, name in _TALLY_OF.items():
        about = [c for c in naming.columns if thing in words(c.label) and c.field not in measures]
        numbered = any(
            naming.wording(column).numbers == thing for column in about if column.aside or column.field
        )
        described = sum(bool(naming.wording(column).not_fish) for column in about)
        if (numbered or described > 1) and not naming.filling(name):
            return name
    return ""
