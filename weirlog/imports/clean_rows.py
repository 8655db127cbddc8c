"""A reading as a plain table, for `weirlog read` and the import page's preview."""

from collections.abc import Iterator
from typing import Any

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.layouts.layout import Layout
from weirlog.imports.reading import Reading
from weirlog.records.definitions import Values
from weirlog.records.definitions.spreadsheet_text import guarded


def clean_columns(reading: Reading) -> list[str]:
    layout = reading.layout
    present = reading.fields_with_values | set(layout.filled)
    if "date" in present and not (layout.may_be_undated and None in reading.values("date")):
        present.discard("year")
    if any("x" in (age or "") for age in reading.values("age")):
        present.add("half_read_age")
    others = [item.name for item in layout.fields if item.name in present]
    return list(dict.fromkeys([*layout.always_printed, *others]))


def clean_rows(reading: Reading, columns: list[str], codebook: Codebook | None = None) -> Iterator[list[str]]:
    """With a codebook, codes are given by their labels."""
    defaults = {
        name: reading.layout.by_name[name].default for name in columns if name in reading.layout.by_name
    }
    split_ages = "half_read_age" in reading.layout.by_name
    for _, values in reading.rows:
        shown: Values = {**defaults, **values}
        # Half an age is no age class, so a script that tallies the column must not meet it there.
        if split_ages and "x" in (shown.get("age") or ""):
            shown["half_read_age"] = shown.pop("age")
        if codebook:
            shown = {name: labelled(reading.layout, name, shown.get(name), codebook) for name in columns}
        yield [_text(shown.get(name)) for name in columns]


def labelled(layout: Layout, name: str, value: Any, codebook: Codebook) -> Any:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, list):
        return ", ".join(labelled(layout, name, code, codebook) for code in value)
    return codebook.labels(layout.by_name[name]).get(value, value) if name in layout.by_name else value


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        value = ";".join(value)
    return "" if value is None else guarded(value) if isinstance(value, str) else str(value)
