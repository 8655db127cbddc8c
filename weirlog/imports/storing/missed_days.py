"""Blank counts that keep a day missed for one species from turning into a zero through another's file.

They follow from all the files that stand, so they belong to no one import's batch.
"""

import dataclasses
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from weirlog.imports.findings import Findings
from weirlog.imports.models import Import
from weirlog.imports.storing.coverage import Coverage, SpeciesDay, Unsaid, unsaid_by
from weirlog.projects.models import Project, Season
from weirlog.records.bulk import select_rows
from weirlog.records.models import Change
from weirlog.records.reading import live_records
from weirlog.records.services import Author, writing

COMMENT = "This species' file has no row for the day."
_DATES_LISTED = 6


class Shift(NamedTuple):
    """What one import or undo changes: blank lines to void, days now missed, and days that now read as 0."""

    lines_to_void: list[str]
    missed: set[SpeciesDay]
    zeros: set[SpeciesDay]


class CountFiles:
    """A project's imports of weir counts."""

    def __init__(self, project: Project) -> None:
        stored = project.imports.filter(layout="counts").exclude(state=Import.State.DRAFT)
        self._standing: dict[int, list[tuple[str, Coverage]]] = defaultdict(list)
        self._batches = set()
        for import_id, state, outcome in stored.values_list("id", "state", "outcome"):
            self._batches.add(str(import_id))
            for file in outcome.get("coverage", []) if outcome and state == Import.State.DONE else ():
                self._standing[file["season"]].append((str(import_id), Coverage(**file)))

    def adding(self, season: Season, files: list[Coverage]) -> Shift:
        standing = [file for _, file in self._standing[season.year]]
        return self._shift(season, unsaid_by(standing), unsaid_by(standing + files))

    def removing(self, season: Season, upload: Import) -> Shift:
        standing = self._standing[season.year]
        rest = [file for import_id, file in standing if import_id != str(upload.id)]
        return self._shift(season, unsaid_by([file for _, file in standing]), unsaid_by(rest))

    def _shift(self, season: Season, before: Unsaid, after: Unsaid) -> Shift:
        if before == after:
            return Shift([], set(), set())
        settled = before.missed - after.missed
        lines = list(_lines_up(season))
        to_void = [line_id for day, line_id, is_ours in lines if is_ours and day in settled]
        with_line = {day for day, _, is_ours in lines if not is_ours}
        watched = self._watched_days(season)

        def unrecorded(days: set[SpeciesDay]) -> set[SpeciesDay]:
            return {day for day in days if (day.site, day.date) not in watched}

        zeros = unrecorded(after.zeros - before.zeros) - with_line
        return Shift(to_void, unrecorded(after.missed - before.missed), zeros)

    def _watched_days(self, season: Season) -> set[tuple[str, str]]:
        """Days that a crew or a file of weir days gave as counted in full, which speaks for every species."""
        made = Change.objects.filter(season=season, form="weir_day", action=Change.Action.CREATE)
        watched = {
            record_id
            for record_id, batch, values in select_rows(made, ["record_id", "batch", "after"])
            if batch not in self._batches and "status" not in values
        }
        return {place for place, day_id in _weir_days(season).items() if day_id in watched}


def note_shift(shift: Shift, species_names: Mapping[str, str], findings: Findings) -> None:
    for species, dates in _by_species(shift.missed):
        findings.note(
            f"{species_names.get(species, species)} has no row for {dates}, which another species' file has. "
            "That is stored as not counted. If none passed, import a 0."
        )
    for species, dates in _by_species(shift.zeros):
        findings.note(
            f"{species_names.get(species, species)} reads as zero on {dates}, outside the dates of its own "
            "files, as other species were counted then. If it was not counted, import a blank count."
        )


def void_settled(season: Season, shift: Shift, author: Author) -> None:
    if shift.lines_to_void and not season.locked:
        with writing(season, dataclasses.replace(author, batch=None)) as writer:
            for line_id in shift.lines_to_void:
                writer.void("weir_count", line_id)


def add_missed(season: Season, shift: Shift, author: Author) -> None:
    if not shift.missed or season.locked:
        return
    with writing(season, dataclasses.replace(author, batch=None)) as writer:
        weir_days = _weir_days(season)
        for site, species, date in sorted(shift.missed - {day for day, *_ in _lines_up(season)}):
            if day_id := weir_days.get((site, date)):
                writer.create("weir_count", {"weir_day": day_id, "species": species, "comment": COMMENT})


def _weir_days(season: Season) -> dict[tuple[str, str], str]:
    days = select_rows(live_records(season, "weir_day"), ["id", "site", "date"])
    return {(site, date): day_id for day_id, site, date in days}


def _lines_up(season: Season) -> Iterator[tuple[SpeciesDay, str, bool]]:
    """Each line of fish passing up, its id, and whether it is one of this module's, still as written."""
    lines = live_records(season, "weir_count").filter(kind="passed_up")
    names = ["id", "count", "comment", "weir_day__site", "species", "date"]
    for line_id, count, comment, *day in select_rows(lines, names):
        yield SpeciesDay(*day), line_id, count is None and comment == COMMENT


def _by_species(days: Iterable[SpeciesDay]) -> Iterator[tuple[str, str]]:
    by_species = defaultdict(set)
    for day in days:
        by_species[day.species].add(day.date)
    for species, dates in sorted(by_species.items()):
        yield species, listed_dates(dates)


def listed_dates(dates: set[str]) -> str:
    if len(dates) <= _DATES_LISTED:
        return ", ".join(sorted(dates))
    return f"{len(dates):,} days between {min(dates)} and {max(dates)}"
