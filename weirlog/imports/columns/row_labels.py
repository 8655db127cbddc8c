"""Unused columns that tell apart rows which otherwise repeat, and so say what each row is."""

from collections import defaultdict

from weirlog.imports.columns.naming import Naming
from weirlog.imports.findings import IGNORE, quoted
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.layouts.layout import INCIDENTAL
from weirlog.imports.layouts.vocabulary import GEAR, NOT_FISH, OF_A_SIDE, PERIODS, SIDES, WHOLE
from weirlog.imports.words import key, keys, words
from weirlog.records.definitions import FORMS

_MOST_LABELS = 8
_MOST_WORDS = 5
_PARTS = GEAR | SIDES | OF_A_SIDE | PERIODS
_HEADS_PARTS = {*(OF_A_SIDE - GEAR), *keys("pool, riffle, transect, unit, habitat, section, segment, zone")}
# The fish of each of these add up, whether or not the form keeps them apart.
_SPLITS = ("sex", "origin", "maturity")
_NEVER_A_LABEL = (NOT_FISH["weather"], NOT_FISH["comment"])


def find_row_labels(naming: Naming) -> None:
    if "id" in naming.layout.by_name or not naming.filling(*naming.layout.measures):
        return
    _find_hours(naming)
    labels = [column for column in _unused(naming) if _is_a_few_words(naming, column)]
    repeats = _repeats(naming) if labels else []
    # In a list of fish or sightings, rows go on repeating whatever is taken into account.
    if not repeats or 2 * _extra_rows(_repeats(naming, *labels)) > _extra_rows(repeats):
        return
    for column in labels:
        if 2 * sum(len({cells[column.index] for cells in rows}) > 1 for rows in repeats) >= len(repeats):
            _settle(naming, column)


def _unused(naming: Naming) -> list[Column]:
    return [column for column in naming.columns if not (column.meaning or column.chosen)]


def _is_a_few_words(naming: Naming, column: Column) -> bool:
    contents, index = naming.contents, column.index
    distinct = set(contents.sample(index))
    return (
        0 < len(distinct) <= _MOST_LABELS
        and naming.wording(column).not_fish not in _NEVER_A_LABEL
        and naming.headers.named_as(column.label) not in INCIDENTAL
        and all(len(words(cell)) <= _MOST_WORDS for cell in distinct)
        and not (contents.holds_numbers(index) or contents.holds_dates(index) or contents.holds_times(index))
    )


def _repeats(naming: Naming, *more: Column) -> list[list[list[str]]]:
    """The sets of rows that the columns which are read do not tell apart."""
    skipped = {"", *naming.layout.measures, *INCIDENTAL}
    keyed = [column.index for column in naming.columns if column.field not in skipped or column in more]
    alike = defaultdict(list)
    for _, cells in naming.contents.lines:
        alike[tuple(cells[index] for index in keyed)].append(cells)
    return [rows for rows in alike.values() if len(rows) > 1]


def _extra_rows(repeats: list[list[list[str]]]) -> int:
    return sum(len(rows) - 1 for rows in repeats)


def _find_hours(naming: Naming) -> None:
    for column in _unused(naming) if naming.layout.name == "counts" else ():
        if (
            naming.lacks("time")
            and {"hour", "hr"}.intersection(words(column.label))
            and naming.contents.share(column.index, lambda cell: cell.isdecimal() and int(cell[:9]) <= 24)
            == 1
            and _extra_rows(_repeats(naming)) > 2 * _extra_rows(_repeats(naming, column))
        ):
            column.meaning, column.aside = Meaning("time", unit="hour"), ""


def _settle(naming: Naming, column: Column) -> None:
    layout, found = naming.layout, sorted(set(naming.contents.cells(column.index)) - {""})
    as_method = "count" in layout.measures and naming.lacks("method")
    if _names_parts(naming, column):
        if as_method:
            column.meaning, column.aside = Meaning("method"), ""
    elif not _names_a_split(naming, column):
        name = "counted" if "counted" in layout.by_name else "kind"
        what = "whether they are live, dead or redds" if name == "counted" else "what became of the fish"
        choices = {name: f"It says {what}"} if name == "kind" or naming.lacks(name) else {}
        choices["method" if as_method else IGNORE] = "They are parts of one count: add them up"
        choices |= {
            other: f"It names the {naming.label(other)}"
            for other in (layout.block_field, "species", "observer")
            if naming.lacks(other)
        }
        naming.findings.ask(
            f"Column {quoted(column.name)} holds {', '.join(map(quoted, found[:4]))}, and tells apart rows "
            "that are otherwise of one day and place. What does it say of them?",
            f"map:{column.name}",
            choices,
        )


def _names_parts(naming: Naming, column: Column) -> bool:
    """As banks, gates or shifts do, by their own words or by the header's."""

    def is_part(text: str) -> bool:
        said = {word for word in words(text) if len(word) > 1 and not word.isdigit()}
        return bool(said) and said <= _PARTS | WHOLE

    return key(column.label) in _HEADS_PARTS or naming.contents.share(column.index, is_part) > 0.6


def _names_a_split(naming: Naming, column: Column) -> bool:
    cells = naming.contents.sample(column.index)
    return key(column.label) in _SPLITS or any(
        sum(bool(naming.codebook.find(FORMS["weir_count"].by_name[name], cell)) for cell in cells)
        > 0.6 * len(cells)
        for name in _SPLITS
    )
