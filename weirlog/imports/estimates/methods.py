"""Each method's file, handed to the engine."""

import argparse
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import estimation
from estimation import Estimate
from weirlog.commands import CommandError
from weirlog.imports import command_line
from weirlog.imports.estimates.recovery_table import read_recovery_table
from weirlog.imports.estimates.selection import (
    add_skipped_strata,
    keep,
    keep_given_year,
    keep_one,
    note_several_years,
    parts_of,
    require_one_season,
)
from weirlog.imports.estimates.weir_counts import daily_counts
from weirlog.imports.findings import Findings, ReadError, row_list
from weirlog.imports.layouts import LAYOUTS, Layout, Row, methods
from weirlog.imports.layouts.layout import DATE_PARTS
from weirlog.imports.reader import Reading, read
from weirlog.records.definitions import Field
from weirlog.records.definitions.fields import DATE


class Source:
    """The command's file. What was made of it is kept, to be listed whether or not an estimate comes."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.reading: Reading | None = None
        self.whole_file: list[Row] = []

    def read(self, layout: Layout, mapped: dict[str, str] | None = None) -> Reading:
        answers = command_line.given_answers(self.arguments, layout) | (mapped or {})
        path = self.arguments.file
        reading = read(path, command_line.file_content(path), layout, answers)
        command_line.stop_at_questions(path, reading.findings)
        self.reading, self.whole_file = reading, reading.rows
        if "species" in layout.by_name:
            keep_one(reading, "species")
        keep_given_year(reading)
        return reading

    def options(self, *names: str) -> dict[str, Any]:
        """The options that were given. The rest keep the engine's defaults."""
        return {name: value for name in names if (value := getattr(self.arguments, name)) is not None}


def _present(reading: Reading, name: str) -> list[Any] | None:
    return reading.values(name) if name in reading.fields_with_values else None


def _refuse_excess(reading: Reading, part: str, *wholes: str) -> None:
    for number, values in reading.rows:
        for whole in wholes:
            if part in values and whole in values and values[part] > values[whole]:
                raise ReadError(
                    f"Row {number}, column {part}: {values[part]:,} {part} is more than the "
                    f"{values[whole]:,} {whole}. Correct one of them."
                )


def petersen(source: Source) -> Estimate:
    reading = source.read(methods.PETERSEN)
    if len(set(reading.values("year")) - {None}) > 1:
        raise ReadError("The rows are of several years, and an estimate is for one.", "year")
    _refuse_excess(reading, "recaptured", "marked", "inspected")
    counts = [reading.values(name) for name in ("marked", "inspected", "recaptured")]
    if len(reading.rows) > 2 and all(sum(column[:-1]) == column[-1] for column in counts):
        reading.findings.note(
            f"Row {reading.rows[-1].number} is the sum of the rows above it, but was read as a stratum. "
            "If it is their total, leave it out (--skip-rows)."
        )
    return estimation.petersen(
        *counts, strata=parts_of(reading, "stratum"), **source.options("replicates", "rng")
    )


def two_event(source: Source) -> Estimate:
    reading = source.read(methods.TWO_EVENT)
    note_several_years(reading)
    fish = {name: reading.values(name) for name in reading.fields_with_values}
    fish["event"] = [1 if stage == "marking" else 2 for stage in fish.pop("stage")]
    return estimation.two_event(
        fish,
        rules=estimation.CountingRules(**source.options("min_length", "keep_duplicate_tags")),
        **source.options("alpha", "protocol", "model", "length_breaks", "replicates", "rng"),
    )


def darroch(source: Source) -> Estimate:
    arguments = source.arguments
    source.reading = Reading(
        methods.PETERSEN, Findings(command_line.given_answers(arguments, LAYOUTS["counts"]))
    )
    if arguments.map:
        source.reading.findings.note("--map was not used: this table has no header, and is read by position.")
    table = read_recovery_table(
        arguments.file, command_line.file_content(arguments.file), source.reading.findings
    )
    command_line.stop_at_questions(arguments.file, source.reading.findings)
    return estimation.darroch(
        table.recaptures,
        table.never_recovered,
        table.unmarked,
        rows=table.rows,
        columns=table.columns,
        pool_rows=_pooling(arguments.pool_rows, len(table.never_recovered), "--pool-rows"),
        pool_columns=_pooling(arguments.pool_columns, len(table.unmarked), "--pool-columns"),
        rng=arguments.rng,
    )


def _pooling(parts: list[str] | None, strata: int, option: str) -> list[str] | None:
    """A group for each stratum, as in SPAS ("1,1,2,2"), or the runs to pool ("1-2,3-4")."""
    if parts is None:
        return None
    runs = [re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", part) for part in parts]
    if len(parts) == strata and not any(run and run[2] for run in runs):
        return parts
    spans = [range(int(run[1]), int(run[2] or run[1]) + 1) for run in runs if run]
    pooled = [stratum for span in spans for stratum in span]
    fits = (
        all(runs)
        and all(spans)
        and len(set(pooled)) == len(pooled)
        and set(pooled) <= set(range(1, strata + 1))
    )
    if not fits or not any(len(span) > 1 for span in spans):
        raise CommandError(
            f"{option} needs a group for each of the {strata} strata, as 1,1,2,2, or runs, as 1-2,3-4."
        )
    groups = {stratum: str(span[0]) for span in spans for stratum in span}
    return [groups.get(stratum, str(stratum)) for stratum in range(1, strata + 1)]


def _histories(source: Source) -> dict[str, Any]:
    reading = source.read(LAYOUTS["histories"])
    note_several_years(reading)
    for number, values in reading.rows:
        history = values["history"]
        if values.get("count", 1) and not re.fullmatch("0*(1[01]*2?|2)0*", history):
            fault = "a capture after a 2 (caught and not released)" if "2" in history else "no capture"
            raise ReadError(
                f"Row {number}: the history {history} has {fault}. Correct it, or leave it out.", "skip-rows"
            )
    return {
        "histories": reading.values("history"),
        "counts": [values.get("count", 1) for _, values in reading.rows],
        "occasions": reading.occasions if all(reading.occasions) and reading.occasions else None,
    }


def jolly_seber(source: Source) -> Estimate:
    return estimation.jolly_seber(**_histories(source), **source.options("replicates", "rng"))


def schnabel(source: Source) -> Estimate:
    return estimation.schnabel(**_histories(source))


def trap(source: Source) -> Estimate:
    covariates = {f"covariate_{index}": column for index, column in enumerate(source.arguments.covariate)}
    layout = replace(
        methods.TRAP, fields=(*methods.TRAP.fields, *(Field(name, name, "decimal") for name in covariates))
    )
    reading = source.read(layout, {f"map:{column}": name for name, column in covariates.items()})
    _refuse_excess(reading, "recaptured", "released")
    note_several_years(reading)
    add_skipped_strata(reading)
    delays = sorted(int(c.field.split("_")[1]) for c in reading.columns if c.field.startswith("recaptured_"))
    if delays != list(range(len(delays))):
        missing = min(set(range(len(delays))) - set(delays))
        raise ReadError(f"There is no column recaptured_{missing}. Give one for every delay, from 0 on.")
    by_delay = [[values.get(f"recaptured_{delay}") for delay in delays] for _, values in reading.rows]
    for (number, values), parts in zip(reading.rows, by_delay, strict=True):
        if delays and "recaptured" in values and values["recaptured"] != sum(filter(None, parts)):
            raise ReadError(
                f"Row {number}, column recaptured: the recaptures by delay do not add up to "
                f"{values['recaptured']:,}. Correct them, or give --map recaptured=ignore."
            )
    return estimation.trap(
        reading.values("released"),
        by_delay if delays else reading.values("recaptured"),
        reading.values("unmarked"),
        strata=parts_of(reading, "stratum"),
        covariates={column: reading.values(name) for name, column in covariates.items()} or None,
        **source.options("model", "jump_after", "break_after", "min_recaptures", "replicates", "rng"),
    )


def composition(source: Source) -> Estimate:
    layout = methods.COMPOSITION
    # Dates matter only to pick a year, so they are not asked about otherwise.
    reading = source.read(
        replace(layout, fields=(*layout.fields, DATE, *DATE_PARTS)) if source.arguments.year else layout
    )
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
    reading = read(path, command_line.file_content(path), methods.ABUNDANCE)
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


def auc(source: Source) -> Estimate:
    reading = source.read(replace(LAYOUTS["surveys"], needs=(("date",), ("live",))))
    keep_one(reading, "reach", several=True)
    require_one_season(reading)
    surveys = [(v["date"], v.get("reach")) for _, v in reading.rows if "live" in v]
    if len(set(surveys)) < len(surveys):
        reading.findings.note("Counts of one reach on one day were averaged, as repeats of one survey.")
    return estimation.area_under_curve(
        reading.values("date"),
        reading.values("live"),
        reaches=parts_of(reading, "reach"),
        **source.options("stream_life", "efficiency", "stream_life_se", "efficiency_se"),
    )


def passage(source: Source) -> Estimate:
    reading = source.read(LAYOUTS["counts"])
    keep_one(reading, "site")
    keep(reading, lambda values: values.get("kind", "passed_up") == "passed_up", "not of fish passing up")
    require_one_season(reading)
    if unseen := [number for number, values in reading.rows if values.get("basis", "counted") != "counted"]:
        reading.findings.note(f"The file's own estimates, in {row_list(unseen)}, are among the counted fish.")
    counts, partial = daily_counts(reading, source.whole_file)
    return estimation.passage(counts, counts.values(), partial=partial, **source.options("fill", "rng"))


RUNNERS: dict[str, Callable[[Source], Estimate]] = {
    runner.__name__.replace("_", "-"): runner
    for runner in (petersen, two_event, darroch, jolly_seber, schnabel, trap, composition, auc, passage)
}
