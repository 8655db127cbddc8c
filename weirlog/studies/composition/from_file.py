"""`weirlog estimate composition`."""

from dataclasses import replace
from typing import Any

import estimation
from estimation import Estimate
from weirlog.errors import CommandError
from weirlog.imports import command_line
from weirlog.imports.findings import row_list
from weirlog.imports.layouts import Layout
from weirlog.imports.layouts.layout import AGE_PARTS, YEAR
from weirlog.imports.reader import Reading, read
from weirlog.imports.selection import keep, note_several_years
from weirlog.imports.source import STAGES, STRATUM, Method, Source, option
from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.fields import LARGEST_COUNT
from weirlog.rules.linking import was_handled_before
from weirlog.rules.stages import is_among, stages_sampled

_FISH = FORMS["fish"].by_name


def _amount(name: str, label: str) -> Field:
    return Field(name, label, "decimal", limits=(0, 1000 * LARGEST_COUNT))


COMPOSITION = Layout(
    "composition",
    "Age, sex and length samples",
    (
        STRATUM,
        replace(_FISH["count"], limits=(0, LARGEST_COUNT)),
        *(_FISH[name] for name in ("species", "age", "age_error", "sex", "length", "length_type")),
        *(_FISH[name] for name in ("maturity", "recaptured", "repeat")),
        *AGE_PARTS,
        YEAR,
    ),
    noted=("year",),
    needs=(("age", "saltwater_age", "freshwater_age", "sex", "length"),),
)

ABUNDANCE = Layout(
    "abundance",
    "Abundance by stratum",
    (STRATUM, _amount("estimate", "Estimate"), _amount("se", "SE")),
    needs=(("estimate",),),
    filled=("estimate",),
    names={"estimate": "abundance, n hat, escapement | n, passage"},
)


def _present(reading: Reading, name: str) -> list[Any] | None:
    return reading.values(name) if name in reading.fields_with_values else None


def composition(source: Source) -> Estimate:
    reading = source.read(COMPOSITION)
    note_several_years(reading)
    lines = [values for _, values in reading.rows]
    stages = stages_sampled(filter(was_handled_before, lines), (), lines, chosen=source.arguments.stages)
    keep(reading, lambda values: is_among(values, stages), "of another life stage (--stages)")
    keep(reading, lambda values: not was_handled_before(values), "of a fish that was handled before")
    if len(types := set(filter(None, reading.values("length_type")))) > 1:
        reading.findings.note(
            f"Lengths of different types ({', '.join(sorted(types))}) were averaged as one."
        )
    path = source.arguments.abundance
    columns: dict[str, Any] = {name: _present(reading, name) for name in ("age", "sex", "length", "stratum")}
    return estimation.composition(
        **columns,
        count=[values.get("count", 1) for _, values in reading.rows],
        abundance=_abundance(path) if path else None,
    )


def _abundance(path: str) -> Any:
    reading = read(path, command_line.file_content(path), ABUNDANCE)
    command_line.stop_at_questions(path, reading.findings)
    if "se" in reading.fields_with_values and (blank := [n for n, v in reading.rows if "se" not in v]):
        reading.findings.note(f"With no SE in {row_list(blank)}, that abundance was taken as exact.")
    command_line.report(path, reading)
    by_stratum: dict[str | None, tuple[float, float | None]] = {}
    for number, values in reading.rows:
        if values.get("stratum") in by_stratum or ("stratum" not in values and len(reading.rows) > 1):
            raise CommandError(f"{path}: Row {number} needs a stratum of its own. Give each stratum one row.")
        by_stratum[values.get("stratum")] = (values["estimate"], values.get("se"))
    return by_stratum.get(None, by_stratum)


METHODS = (
    Method(
        "composition",
        "Age, sex and length composition, from a row a fish",
        composition,
        {"--abundance": option("a file of stratum, estimate, se", metavar="FILE"), "--stages": STAGES},
    ),
)
