"""What a sheet would give, by its name and its named columns, for choosing among a workbook's sheets."""

import re

from weirlog.imports.cells.dates import readings
from weirlog.imports.cells.years import year_in
from weirlog.imports.columns.naming import Naming, unmet_needs
from weirlog.imports.grid import Grid
from weirlog.imports.tables.workbook import Trial
from weirlog.imports.words import key
from weirlog.records.definitions import Values

_OF_A_FISH = ("sex", "length", "age", "tag", "saltwater_age", "species")


def said_by_name(grid: Grid, naming: Naming) -> Values:
    """A sheet may be named for its year, its species or, if the user says so, its place."""
    said: Values = {"year": int(year)} if (year := year_in(grid.name)) and not naming.filling("year") else {}
    # Two letters are more often a person's or a place's than a species'.
    if species := naming.headers.wording(re.sub(r"\b\w\w\b", " ", grid.name)).group.get("species"):
        said["species"] = species
    said[naming.findings.answers.get("sheet-names", "")] = grid.name
    return {name: value for name, value in said.items() if name in naming.layout.by_name}


def trial_of(grid: Grid, naming: Naming) -> Trial:
    layout, said = naming.layout, said_by_name(grid, naming)
    counts = naming.filling(*layout.measures)
    if unmet_needs(naming) or not naming.contents.lines or not _tells_of_fish(naming):
        return Trial(grid)
    tallies = {naming.each_row, *(column.field for column in counts)} - {""}
    fields = tallies or {column.field for column in naming.columns} - {"", *layout.incidental}
    unsure = [c for c in counts if not naming.wording(c).of_fish and not c.chosen] or (
        layout.measures and not counts and naming.findings.questions
    )
    return Trial(
        grid,
        fits=True,
        plain=all(
            any(naming.headers.named_as(c.label) in need for c in naming.columns) for need in layout.needs
        ),
        fields=frozenset(fields),
        headers=frozenset(map(key, naming.table.headers)) - {""} if unsure else None,
        days=frozenset(_days(naming, said.get("year"))),
        species=_named(naming, "species", said),
        places=_named(naming, layout.block_field or "site", said),
    )


def _tells_of_fish(naming: Naming) -> bool:
    """A sheet of temperatures has dates and times too."""
    if "set:count" in naming.findings.answers:
        return True
    if naming.layout.may_be_undated or (naming.each_row == "count" and not naming.findings.questions):
        return bool(naming.filling(*_OF_A_FISH, "count") or "species" not in naming.layout.by_name)
    return True


def _days(naming: Naming, sheet_year: int | None) -> set[tuple[object, ...]]:
    parts = naming.filling("date", "month", "day", "day_of_year", "year")
    years = {column.group["year"] for column in naming.columns if "year" in column.group}
    days: set[tuple[object, ...]] = set()
    for cells in {tuple(line.cells[column.index] for column in parts) for line in naming.contents.lines}:
        said = dict(zip((column.field for column in parts), cells, strict=True))
        date = next(iter(readings(said.get("date", "")).values()), None)
        day = (
            (date.month, date.day)
            if date
            else tuple(key(said.get(n, "")) for n in ("month", "day", "day_of_year"))
        )
        own = said.get("year") or sheet_year or (date and date.year)
        days |= {(str(year or ""), *day) for year in years or [own]}
    return days


def _named(naming: Naming, name: str, said: Values) -> frozenset[str]:
    """The species or places that the sheet tells of. None, if some of its fish may be of any."""
    if name not in naming.layout.by_name:
        return frozenset()
    texts = {cell for column in naming.filling(name) for cell in naming.contents.cells(column.index)}
    texts |= {
        str(c.group.get(name, said.get(name, "")))
        for c in naming.filling(*naming.layout.measures)
        if not texts
    }
    texts = texts or {said.get(name, "")}
    field = naming.layout.by_name[name]
    return (
        frozenset()
        if "" in texts
        else frozenset(key(naming.codebook.find(field, text) or text) for text in texts)
    )
