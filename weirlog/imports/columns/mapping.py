"""Name a table's columns, step by step, and ask for what the form needs and no column gives."""

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.dates import is_calendar_date, is_date, is_year
from weirlog.imports.cells.numbers import is_number, number_in
from weirlog.imports.columns import blocks
from weirlog.imports.columns.answers import apply_answers
from weirlog.imports.columns.contents import Contents
from weirlog.imports.columns.counts import find_counts
from weirlog.imports.columns.dates import find_dates, holds_dates
from weirlog.imports.columns.labels import find_labels, read_ages_as_life_stages
from weirlog.imports.columns.naming import Naming, each_row_remedies, unmet_needs
from weirlog.imports.columns.part_counts import note_part_counts
from weirlog.imports.columns.rivals import settle_rivals
from weirlog.imports.columns.row_labels import find_row_labels
from weirlog.imports.columns.series import find_occasions
from weirlog.imports.columns.subtotals import set_aside_total_places
from weirlog.imports.columns.sums import RUNNING_TOTAL
from weirlog.imports.findings import Findings, ReadError, Remedy
from weirlog.imports.grid import Table
from weirlog.imports.headings import Column, Meaning
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.words import words


def name_columns(table: Table, layout: Layout, codebook: Codebook, findings: Findings) -> Naming:
    naming = Naming(table, layout, codebook, findings, [], Contents(table))
    for index, (name, header) in enumerate(zip(table.names, table.headers, strict=True)):
        label, block = table.labels.get(index, (header, {}))
        if header or table.sample(index, 1):
            naming.columns.append(
                Column(index, name, header, naming.headers.meaning(label), label=label, block=block)
            )
    blocks.find_prefixed_blocks(naming)
    apply_answers(naming)
    _refuse_values_mapped_as_headers(naming)
    find_dates(naming)
    if not table.turned and any(is_calendar_date(column.header) for column in naming.filling("date")):
        raise _no_header(naming)
    naming.contents = Contents(table, [column.index for column in naming.filling("date")])
    blocks.find_plain_blocks(naming)
    if "capture" in layout.by_name and not naming.filling("history"):
        find_occasions(naming.free(), table, findings)
    if "id" not in layout.by_name:
        find_labels(naming)
    settle_rivals(naming)
    find_counts(naming)
    blocks.drop_repeated_counts(naming)
    set_aside_total_places(naming)
    read_ages_as_life_stages(naming)
    find_row_labels(naming)
    note_part_counts(naming)
    for need in unmet_needs(naming):
        _ask_for(naming, need)
    if naming.lacks("dated"):
        spare = (column for column in naming.columns if not (column.meaning or column.chosen))
        for column in [column for column in spare if holds_dates(naming, column)][:1]:
            column.meaning, column.aside = Meaning("dated"), ""
    for column in naming.free():
        column.aside = _plain_reason(naming, column)
    return naming


def _plain_reason(naming: Naming, column: Column) -> str:
    contents = naming.contents
    if not contents.sample(column.index):
        return "empty"
    if naming.wording(column).running and contents.holds_numbers(column.index):
        return RUNNING_TOTAL
    if "date" in words(column.label):
        return "another date"
    return naming.wording(column).not_fish or (
        "numbers that this form has no field for"
        if contents.holds_numbers(column.index)
        else "text that this form has no field for"
    )


def _refuse_values_mapped_as_headers(naming: Naming) -> None:
    """A file's first fish would be lost as its header. Counts may well be headed by a year or a date."""
    for column in naming.columns:
        numbered = column.field in (*naming.layout.measures, "capture") or column.field[-1:].isdigit()
        is_value = is_date(column.header) or (is_number(column.header) and not is_year(column.header))
        if column.chosen and column.field and not numbered and is_value:
            raise _no_header(naming)


def _no_header(naming: Naming) -> ReadError:
    names = ", ".join(need[0] for need in naming.layout.needs)
    return ReadError(
        f"Row {naming.table.header_line.number} holds values, and no row names the columns. "
        f"Add a header above it, with at least: {names}.",
        offers=[Remedy("Read it with no header, and name its columns by letter", {"header": "none"})],
    )


def _ask_for(naming: Naming, need: tuple[str, ...]) -> None:
    """Only columns that could serve are offered."""
    layout, cells = naming.layout, naming.table.header_line.filled
    if not naming.table.lines and not any(map(is_number, cells)):
        raise ReadError(
            f"No data stands below the header on row {naming.table.header_line.number}. Add the rows."
        )
    of_years_or_occasions = "capture" in layout.by_name or any(map(is_year, cells[1:]))
    if (
        cells
        and (any(map(is_calendar_date, cells)) or all(map(is_number, cells)))
        and not of_years_or_occasions
    ):
        raise _no_header(naming)
    spare = [c for c in naming.columns if not (c.meaning or c.chosen) and naming.contents.sample(c.index)]
    taken = {r.answers.get(q.key) for q in naming.findings.questions for r in q.remedies[:1]}
    of_fish = need[0] in layout.tallies
    fitting = sorted(
        (c for c in spare if _could_fill(naming, c, need[0])),
        key=lambda c: (of_fish and bool(naming.wording(c).not_fish), c.name in taken, bool(c.aside)),
    )
    offers = each_row_remedies(naming) if need[0] in layout.measures else []
    if need[0] == "date":
        offers += [
            Remedy(f"{column.name} holds days of the year", {f"map:{column.name}": "day_of_year"})
            for column in spare
            if "day" in column.label.lower() and naming.contents.share(column.index, _is_day_of_year) == 1
        ]
        year = naming.findings.likely_year
        offers += [Remedy(f"They are fish of {year}, with no dates", {"year": year})] * layout.may_be_undated
    label = " or ".join(map(naming.label, need))
    text = f"No column in the header (row {naming.table.header_line.number}) is named as the {label}."
    choices = {column.name: column.name for column in fitting}
    if need[0] in layout.measures:
        offers += [
            Remedy(f"{name} holds the {naming.label(need[0])}", {f"column:{need[0]}": name})
            for name in choices
        ]
        if len(choices) > 1:
            offers.append(Remedy("All of those, added up", {f"map:{name}": need[0] for name in choices}))
        choices = {}
    naming.findings.ask(
        text if choices or offers else f"{text} Add one, or check that the right form was chosen.",
        f"column:{need[0]}" if choices else "",
        choices,
        offers,
    )


def _is_day_of_year(cell: str) -> bool:
    return 1 <= (number_in(cell) or 0) <= 366


def _could_fill(naming: Naming, column: Column, name: str) -> bool:
    field, share = naming.layout.by_name[name], naming.contents.share
    if field.kind == "date":
        return share(column.index, is_date) > 0.5
    if field.kind == "integer":
        return (
            share(column.index, lambda cell: (number_in(cell) or 0.0).is_integer() and is_number(cell)) > 0.5
        )
    if field.kind == "choice":
        return len(set(naming.contents.sample(column.index))) <= 2 * len(field.choices)
    return field.kind != "decimal" or share(column.index, is_number) > 0.5
