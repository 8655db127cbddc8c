"""What a method of `weirlog estimate` declares, and the file that it is given."""

import argparse
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from estimation import Estimate
from weirlog.imports import command_line
from weirlog.imports.findings import ReadError, Remedy, leaving_out
from weirlog.imports.layouts.layout import DATED, YEAR, Layout, Row
from weirlog.imports.reader import Reading, read
from weirlog.imports.selection import keep_given_year, keep_one, question_stray_years
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import SITE, SPECIES
from weirlog.rules import stages

STRATUM = Field("stratum", "Stratum", "text")
_FILTERS = (YEAR, SPECIES, SITE, FORMS["spawner_survey"].by_name["reach"])


class Source:
    """The command's file. What was made of it is kept, to be listed whether or not an estimate comes."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.reading: Reading | None = None
        self.every_species: list[Row] = []
        self.warnings: list[str] = []

    def read(
        self,
        layout: Layout,
        mapped: dict[str, str] | None = None,
        check: Callable[[Reading], None] | None = None,
    ) -> Reading:
        """The rows that the filters leave. What `check` asks of them joins the reader's questions."""

        def select(reading: Reading) -> None:
            self.warnings = question_stray_years(reading)
            keep_given_year(reading)
            for name in ("site", "reach"):
                if name in reading.layout.by_name:
                    keep_one(reading, name, several=True)
            self.every_species = reading.rows
            if "species" in reading.layout.by_name:
                keep_one(reading, "species")
            if check:
                check(reading)

        reading = self._read(layout, mapped, select)
        command_line.stop_at_questions(self.arguments.file, reading.findings)
        self.reading = reading
        return reading

    def fields_in_header(self, layout: Layout) -> set[str]:
        """For a method that takes two layouts, and tells them apart by the header."""
        return {column.field for column in self._read(layout).columns}

    def _read(
        self,
        layout: Layout,
        mapped: dict[str, str] | None = None,
        then: Callable[[Reading], None] | None = None,
    ) -> Reading:
        layout = self._with_filters(layout)
        answers = command_line.given_answers(self.arguments, layout) | (mapped or {})
        return read(self.arguments.file, self._content, layout, answers, then=then)

    def _with_filters(self, layout: Layout) -> Layout:
        """The file's dates are read whatever the method, and so is any column that an option filters."""
        filters = [item for item in _FILTERS if getattr(self.arguments, item.name)]
        filters += [] if "date" in layout.by_name else [DATED]
        return replace(
            layout, fields=(*layout.fields, *(item for item in filters if item.name not in layout.by_name))
        )

    @cached_property
    def _content(self) -> bytes:
        """Standard input can be read only once."""
        return command_line.file_content(self.arguments.file)

    def options(self, *names: str) -> dict[str, Any]:
        """The options that were given. The rest keep the engine's defaults."""
        return {name: value for name in names if (value := getattr(self.arguments, name)) is not None}


@dataclass(frozen=True)
class Method:
    """A study's `from_file.py` lists these as `METHODS`. `options` are by flag, each made by `option`."""

    name: str
    summary: str
    run: Callable[[Source], Estimate]
    options: Mapping[str, dict[str, Any]] = field(default_factory=dict)


def option(purpose: str, **settings: Any) -> dict[str, Any]:
    """The settings are argparse's."""
    return {"help": purpose, **settings}


def refuse_excess(reading: Reading, part: str, *wholes: str) -> None:
    for whole in wholes:
        rows = [row for row in reading.rows if row.values.get(part, 0) > row.values.get(whole, math.inf)]
        if not rows or any(map(reading.findings.has_guessed_column, (part, whole))):
            continue
        number, values = rows[0]
        offers = [leaving_out(row.number for row in rows)]
        columns = [column for column in reading.columns if column.field in (part, whole)]
        if len(rows) == len(reading.rows) > 1 and len(columns) == 2:
            swapped = {f"map:{column.name}": whole if column.field == part else part for column in columns}
            offers = [Remedy("The two columns are the other way round", swapped)]
        raise ReadError(
            f"Row {number}, column {part}: {values[part]:,} {part} is more than the "
            f"{values[whole]:,} {whole}. Correct one of them.",
            offers=offers,
        )


def note_total_row(reading: Reading, read_as: str, *names: str) -> None:
    columns = [reading.values(name) for name in names]
    if len(reading.rows) > 2 and all(sum(column[:-1]) == column[-1] for column in columns):
        reading.findings.note(
            f"Row {reading.rows[-1].number} is the sum of the rows above it, but was read as {read_as}. "
            "If it is their total, leave it out (--skip-rows)."
        )


STAGES = option(
    "the life stages that count, in place of those that Weirlog picks", choices=stages.CHOICES, default=""
)
