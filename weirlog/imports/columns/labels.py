"""Columns of words that say what the counts are of. Their values tell that better than their headers."""

import datetime
import re
from dataclasses import replace
from statistics import median

from weirlog.imports.cells import spellings
from weirlog.imports.cells.codes import read_together
from weirlog.imports.cells.dates import readings as date_readings
from weirlog.imports.cells.numbers import is_number, number_in
from weirlog.imports.columns.naming import Naming, rows_repeat
from weirlog.imports.findings import IGNORE, Remedy, leaving_out, quoted
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.layouts.vocabulary import GEAR, NOT_FISH, SIDES
from weirlog.imports.words import key, keys, words
from weirlog.records.definitions import Values
from weirlog.records.definitions.fields import COMMENT

# In the order in which they are tried: "estimated" is a basis before it is a kind.
_TOLD_BY_VALUES = (
    "basis",
    "kind",
    "counted",
    "sex",
    "origin",
    "adipose_clipped",
    "maturity",
    "species",
    "status",
)
_CHANGE_THE_TOTAL = ("kind", "counted")
_OF_A_DIRECTION = set(keys("direction, dir, movement, moving, travel, heading"))
_OF_A_KIND = {*_OF_A_DIRECTION, *keys("fate, disposition, status, type, kind")}
_BY_VALUES = 3
# The header of a column of yes and no, and what a yes then says.
_FLAGS = {
    word: said
    for said, listed in {
        ("status", "partial"): "partial, incomplete",
        ("status", "counted"): "complete, full",
        ("status", "not_operating"): "closed, outage, inoperable",
        ("basis", "counted"): "counted, observed, actual",
    }.items()
    for word in keys(listed)
}
# By field and what a yes says, what a no says.
_OPPOSITES: dict[tuple[str, object], object] = {
    ("kind", "passed_up"): "passed_down",
    ("kind", "unmarked"): "recaptured",
    ("status", "counted"): "partial",
    ("basis", "counted"): "estimated",
    ("origin", "wild"): "hatchery",
    ("origin", "hatchery"): "wild",
    ("sex", "F"): "M",
    ("sex", "M"): "F",
    ("adipose_clipped", True): False,
    ("adipose_clipped", False): True,
}
_ADULT_LENGTHS = (200, 1300)
_EARLIEST_LIKELY_YEAR = 1940
_OF_A_YEAR = set(keys("year, years, yr, season"))
# Years in a fish's life other than the one in which it was counted.
_OF_ANOTHER_YEAR = set(
    keys("brood, broodyear, by, birth, cohort, class, parent, hatch, release, released, entry, aged, read")
)


def find_labels(naming: Naming) -> None:
    for column in naming.columns:
        if column.chosen and column.field:
            _read_as_flag(naming, column, only=column.field)
        elif column.meaning and _belies_its_header(naming, column):
            _rename(naming, column)
        elif _gave_way_but_holds_words(naming, column):
            column.aside = ""
    for column in naming.free():
        reason = naming.wording(column).not_fish
        # "Species code" and "Direction ID" may hold words, but a gauge that goes up and down holds no fish.
        if reason == NOT_FISH["id"] or reason not in NOT_FISH.values():
            _rename(naming, column)
    _find_place(naming)
    _find_length(naming)
    _find_year(naming)


def _gave_way_but_holds_words(naming: Naming, column: Column) -> bool:
    """As "Fish" over species, once another column has been named as the count."""
    return (
        bool(column.aside)
        and not column.chosen
        and naming.headers.named_as(column.label) in naming.layout.tallies
        and not naming.contents.holds_numbers(column.index)
    )


def _belies_its_header(naming: Naming, column: Column) -> bool:
    contents, index = naming.contents, column.index
    if column.chosen or not contents.sample(index):
        return False
    if column.field in naming.layout.tallies:
        return not contents.holds_numbers(index) or (
            "kind" in column.group and set(contents.sample(index)) <= {"0", "1"}
        )
    if naming.layout.measures and column.field in ("site", "adipose_clipped", "method", "mark"):
        # "Weir" and "Ad clip" may head counts, as well as names or a yes.
        heads_fish = column.field != "site" or key(column.label) in GEAR
        distinct = len(set(contents.sample(index)))
        return (
            heads_fish
            and contents.holds_numbers(index)
            and distinct > max(2, min(len(contents.lines) / 3, 12))
        )
    if column.field == "comment" and "passed_down" in naming.codebook.labels(
        naming.layout.by_name.get("kind", COMMENT)
    ):
        return set(map(key, contents.sample(index))) in ({"up", "down"}, {"upstream", "downstream"})
    if column.field in ("tag", "second_tag"):
        return contents.share(index, lambda cell: key(cell) in ("true", "false", "yes", "no")) == 1
    return column.field == "kind" and not _share(naming, column, "kind")


def _rename(naming: Naming, column: Column) -> None:
    """A column keeps the field that its header names, and is asked about, unless its values name another."""
    contents, index, was = naming.contents, column.index, column.field
    if not contents.sample(index) or _read_as_flag(naming, column):
        return
    if _says_which_way(naming, column):
        column.meaning = Meaning("kind", _BY_VALUES)
    elif contents.holds_numbers(index):
        column.meaning = column.meaning if was in ("kind", *naming.layout.tallies) else None
    elif was in ("tag", "second_tag"):
        column.set_aside("says only whether there was a tag")
    elif name := _field_of_values(naming, column):
        _take(naming, column, name)
    elif contents.holds_times(index) and naming.lacks("time") and naming.layout.name == "counts":
        column.meaning = Meaning("time", _BY_VALUES)
    elif was == "kind" and contents.share(index, lambda cell: (GEAR | SIDES).intersection(words(cell))) > 0.5:
        column.set_aside("says how the fish were counted")
        if naming.lacks("method"):
            column.meaning, column.aside = Meaning("method", _BY_VALUES), ""
    elif was and (naming.wording(column).numbers or (was == "recaptured" and contents.holds_dates(index))):
        column.meaning = None
    elif (
        was in naming.layout.tallies
        and "species" not in column.group
        and contents.holds_yes_or_no(index)
        and len(naming.filling(*naming.layout.tallies)) > 1
    ):
        column.set_aside("holds yes or no, and no numbers")


def _says_which_way(naming: Naming, column: Column) -> bool:
    """Two values under a header such as "Heading" are a direction, though they must be asked about."""
    kind = naming.layout.by_name.get("kind")
    return (
        kind is not None
        and "passed_down" in kind.choices
        and not _OF_A_DIRECTION.isdisjoint(words(column.label))
        and 2 <= len(set(naming.table.sample(column.index))) <= 3
    )


def _share(naming: Naming, column: Column, name: str) -> float:
    """How much of the column reads as this field. Digits and unknowns would fit too many."""
    field = naming.layout.by_name[name]
    if _read_together(naming, column, name):
        return 1
    cells = [cell for cell in naming.contents.sample(column.index) if key(cell) not in spellings.UNKNOWN]
    with_u = "u" in map(key, naming.contents.sample(column.index))

    def fits(cell: str) -> bool:
        if name == "adipose_clipped":
            return spellings.FIELD_BOOLEANS[name].get(key(cell)) is not None
        if "passed_up" in field.choices and (
            key(cell) in spellings.COMPOUND_KINDS or (with_u and key(cell) == "d")
        ):
            return True
        return not is_number(cell) and naming.codebook.find(field, cell) is not None

    fitting = {cell for cell in set(cells) if fits(cell)}
    return sum(cell in fitting for cell in cells) / len(cells) if cells else float(column.field == name)


def _read_together(naming: Naming, column: Column, name: str) -> bool:
    if {"sex", "gender"}.intersection(words(column.label)) or not _is_a_few_words(naming, column):
        return False
    # The sample would lack "Out", which alone says that a weir was.
    return bool(read_together(naming.layout.by_name[name], set(naming.contents.cells(column.index))))


def _field_of_values(naming: Naming, column: Column) -> str:
    if naming.contents.holds_yes_or_no(column.index) and "m" not in map(
        key, naming.contents.sample(column.index)
    ):
        return ""
    wanted = _TOLD_BY_VALUES if naming.layout.measures else ("sex", "species")
    names = [
        name for name in wanted if naming.lacks(name) or (name == "kind" and name in naming.layout.by_name)
    ]
    shares = {name: _share(naming, column, name) for name in names}
    best = max(shares, key=shares.__getitem__, default="")
    if best and shares[best] >= (0.5 if best in (*_CHANGE_THE_TOTAL, "species") else 0.8):
        return best
    # A few fish that went down, or died, among words that are not known.
    return next(
        (name for name in _CHANGE_THE_TOTAL if shares.get(name) and _is_a_few_words(naming, column)), ""
    )


def _is_a_few_words(naming: Naming, column: Column) -> bool:
    distinct = set(naming.contents.sample(column.index))
    return len(distinct) <= 6 and all(len(words(cell)) <= 3 for cell in distinct)


def _take(naming: Naming, column: Column, name: str) -> None:
    field, sample = naming.layout.by_name[name], naming.contents.words_in(column.index)
    found = {naming.codebook.find(field, cell) for cell in sample}
    plain = found <= {field.default, None} and not spellings.COMPOUND_KINDS.keys() & set(map(key, sample))
    together = _read_together(naming, column, name)
    plain = plain and not together
    if name == "kind" and plain and "d" not in map(key, sample) and (None in found or naming.filling(name)):
        return
    unsure = _share(naming, column, name) < 0.5 or (
        len(sample) == 1
        and not (plain or together)
        and _OF_A_KIND.isdisjoint(words(column.label))
        and _is_full(naming, column)
    )
    if name in _CHANGE_THE_TOTAL and unsure:
        naming.findings.ask(
            f"Column {quoted(column.name)} holds {', '.join(map(quoted, sorted(sample)[:4]))}. "
            "Does it say what became of the fish, or which way they went?",
            f"map:{column.name}",
            {name: "Yes", IGNORE: "No"},
        )
        return
    if name == "species":
        _ask_about_readings_among_species(naming, column, sample)
    column.meaning = Meaning(name, _BY_VALUES)
    naming.findings.note(
        f"Column {quoted(column.name)} was read as the {naming.label(name)}, by its values (--map)."
    )


def _ask_about_readings_among_species(naming: Naming, column: Column, cells: set[str]) -> None:
    """A column of parameters may have rows for the temperature among those for each species."""
    wordings = {cell: naming.headers.wording(cell) for cell in sorted(cells)[:500]}
    if readings := [
        cell for cell, each in wordings.items() if each.not_fish and not (each.unsure or each.of_fish)
    ]:
        rows = [line.number for line in naming.contents.lines if line.cells[column.index] in readings]
        naming.findings.ask(
            f"Column {quoted(column.name)} names species and {quoted(readings[0])}. Are those rows fish?",
            offers=[leaving_out(rows), Remedy("They are fish", {f"map:{column.name}": "species"})],
        )


def _is_full(naming: Naming, column: Column) -> bool:
    """Rows that were left out may be the very ones that said something else."""
    cells = set(naming.contents.cells(column.index))
    return all(cells) and all(line.cells[column.index] in cells for line in naming.table.left_out)


def _read_as_flag(naming: Naming, column: Column, only: str = "") -> bool:
    """As "Mort" or "Estimated?" over yes and no. Under "Mort", a 1 is a yes only for a measured fish."""
    wording, fields, contents = naming.wording(column), naming.layout.by_name, naming.contents
    said: Values = dict(wording.group or filter(None, map(_FLAGS.get, words(column.label))))
    said |= {"counted": wording.tally} if wording.tally == "dead" else {}
    marked = words(column.label) == ("marked",) and "release_label" in fields
    said |= {"kind": "recaptured"} if marked else {}
    said = {name: value for name, value in said.items() if name in fields and only in ("", name)}
    if not naming.layout.measures or len(said) != 1 or said.keys() & {"species", "year", "method", "time"}:
        return False
    ((name, value),) = said.items()
    digits = (
        (
            name in ("basis", "status")
            or (name == "kind" and rows_repeat(naming) and bool(naming.filling("length")))
        )
        and len(naming.filling("count")) > bool(column.meaning)
        and set(contents.sample(column.index)) <= {"0", "1"}
    )
    if not (contents.holds_yes_or_no(column.index) or digits):
        return False
    if marked and not only:
        naming.findings.ask(
            f"Does a yes in column {quoted(column.name)} mean that the fish was caught with a mark on it?",
            f"map:{column.name}",
            {name: "Yes, it is a recapture", IGNORE: "No, it was given one"},
        )
    elif name == "kind" or only or naming.lacks(name):
        column.meaning = Meaning(name, _BY_VALUES, if_yes=value, if_no=_OPPOSITES.get((name, value)))
    return True


def _find_place(naming: Naming) -> None:
    """Under a header such as "Stream name", several places would otherwise be read as one."""
    name = naming.layout.block_field
    if not name or not naming.lacks(name):
        return
    given = key(naming.findings.answers.get(f"set:{name}", ""))
    for column in naming.free():
        found = naming.headers.named(
            [w for w in words(column.label) if w not in ("name", "survey", "surveyed")]
        )
        places = (
            set(map(key, naming.contents.sample(column.index))) if found and found.field == name else set()
        )
        if (
            found
            and len(places) > 1
            and key(column.label) not in GEAR
            and (not given or given in map(key, naming.contents.cells(column.index)))
        ):
            column.meaning = Meaning(name, _BY_VALUES + found.rank + ("name" not in words(column.label)))


def _find_year(naming: Naming) -> None:
    """Where no date gives the year, a column of years does, whatever its header."""
    if not naming.lacks("year"):
        return
    years = [
        column
        for column in naming.free()
        if _OF_ANOTHER_YEAR.isdisjoint(words(column.label)) and _holds_years(naming, column)
    ]
    if not years or any(_holds_whole_dates(naming, column) for column in naming.columns):
        return
    if len({tuple(naming.contents.cells(column.index)) for column in years}) == 1:
        years[0].meaning = Meaning("year", _BY_VALUES)
        naming.findings.note(f"Column {quoted(years[0].name)} was read as the year, by its values (--map).")
    else:
        naming.findings.ask(
            f"Columns {' and '.join(quoted(column.name) for column in years)} hold years. "
            "Which is the year in which the fish were counted or sampled?",
            "column:year",
            {column.name: column.name for column in years} | {IGNORE: "None of them"},
        )


def _holds_years(naming: Naming, column: Column) -> bool:
    sample, latest = naming.contents.sample(column.index), datetime.date.today().year + 1
    years = {number_in(cell) or 0.0 for cell in set(sample)}
    # Tags and counts may lie among the years too, but seldom recur.
    recurring = 2 * len(years) <= len(sample) and not naming.wording(column).numbers
    return (
        bool(years)
        and all(year.is_integer() and _EARLIEST_LIKELY_YEAR <= year <= latest for year in years)
        and (recurring or not _OF_A_YEAR.isdisjoint(words(column.label)))
    )


def _holds_whole_dates(naming: Naming, column: Column) -> bool:
    return (column.field == "date" or naming.contents.holds_dates(column.index)) and any(
        day.year for cell in naming.contents.sample(column.index)[:20] for day in date_readings(cell).values()
    )


def read_ages_as_life_stages(naming: Naming) -> None:
    """At a trap, "Coho 0+" and "Coho 1+" are fish of two life stages, which no estimate may add."""
    for column in naming.filling("count") if naming.layout.name == "trap-catch" else ():
        age = re.fullmatch("age ([0-3])", str(column.group.get("method")))
        if not (column.meaning and age) or naming.filling("maturity"):
            continue
        group = {"maturity": "fry" if age[1] == "0" else "smolt", **column.meaning.group}
        if age[1] in "01":
            group.pop("method", None)
        if "maturity" not in column.group:
            naming.findings.note(
                f"Column {quoted(column.name)} was read as the life stage {group['maturity']} (--map)."
            )
        column.meaning = replace(column.meaning, group=group)


def _find_length(naming: Naming) -> None:
    if not naming.lacks("length") or "set:length" in naming.findings.answers:
        return
    contents = naming.contents
    lengths = [
        column
        for column in naming.free()
        if "length" in words(column.header) and contents.share(column.index, is_number)
    ]
    if not lengths or (naming.filling("count") and naming.layout.measures):
        return
    middle = median(number_in(cell) or 0 for cell in contents.sample(lengths[0].index))
    derived = re.search(r"(?i)mean|av(era)?g|min|max|class|bin|group", lengths[0].header)
    if len(lengths) == 1 and not derived and _ADULT_LENGTHS[0] <= middle <= _ADULT_LENGTHS[1]:
        lengths[0].meaning = naming.headers.meaning_as(lengths[0].header, naming.layout.by_name["length"])
        naming.findings.note(f"Column {quoted(lengths[0].name)} was read as the length (--map).")
    else:
        choices = {column.name: column.name for column in lengths} | {IGNORE: "None of them"}
        naming.findings.ask(f"Is column {quoted(lengths[0].name)} the length?", "column:length", choices)
