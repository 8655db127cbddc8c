"""The rows of the one run that an estimate is for, from a file of many years, species or places."""

import datetime
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.years import given_year, winter_seasons
from weirlog.imports.findings import ReadError, quoted
from weirlog.imports.reader import Reading
from weirlog.imports.tables.rows import names_the_whole
from weirlog.imports.words import key
from weirlog.records.definitions import Values

_LONGEST_PAUSE_IN_A_RUN = 200


def keep(reading: Reading, wanted: Callable[[Values], bool], reason: str) -> None:
    kept = [row for row in reading.rows if wanted(row.values)]
    used = {row.number for row in kept}
    for row in reading.rows:
        if row.number not in used:
            reading.findings.skip(row.number, reason)
        elif not wanted(row.values):
            reading.findings.note(f"Counts that are {reason} were not used.")
    if not kept:
        raise ReadError(f"Every row is {reason}. Check the file and the options.")
    reading.rows = kept


def keep_given_year(reading: Reading) -> None:
    year = given_year(reading.findings)
    # Dates that took their year from the option may have run on into the next.
    if not year or reading.findings.year_was_supplied:
        return
    dates = {values["date"] for _, values in reading.rows if "date" in values}
    years = {date: int(date[:4]) for date in dates} | winter_seasons(dates, year)

    def season(values: Values) -> int | None:
        return values.get("year") or years.get(values.get("date", ""))

    if any(season(values) for _, values in reading.rows):
        keep(reading, lambda values: season(values) == year, f"of a year other than {year}")


def keep_one(reading: Reading, name: str, *, several: bool = False) -> None:
    """Keep the species, site or reach that the user named. Without one, a file of several is asked about."""
    field = reading.layout.by_name[name]
    found: list[Any] = list(dict.fromkeys(filter(None, reading.values(name))))
    if given := reading.findings.answers.get(f"set:{name}"):
        wanted = key(Codebook().find(field, given) or given)
        keep(
            reading,
            lambda values: key(values.get(name, "")) == wanted,
            f"of a {name} other than {quoted(given)}",
        )
    elif len(found) > 1 and not several:
        listed = ", ".join(map(quoted, found[:12]))
        raise ReadError(
            f"An estimate is for one {name}, and the file has {len(found)}: {listed}.", f"set:{name}"
        )


def require_one_season(reading: Reading) -> None:
    days = sorted(map(datetime.date.fromisoformat, set(reading.values("date"))))
    pause = max(((later - earlier).days for earlier, later in pairwise(days)), default=0)
    if (days[-1] - days[0]).days >= 365 or pause > _LONGEST_PAUSE_IN_A_RUN:
        raise ReadError(f"The dates run from {days[0]} to {days[-1]}. An estimate is for one season.", "year")


def note_several_years(reading: Reading) -> None:
    """Not refused, as a study may run over New Year, or mark in one year and recover in the next."""
    years = {values.get("year") or int(values.get("date", "0")[:4]) for _, values in reading.rows} - {0}
    if len(years) > 1:
        reading.findings.note(
            f"The rows are of {min(years)} to {max(years)}, and were taken as one study. --year picks one."
        )


def parts_of(reading: Reading, name: str) -> list[str] | None:
    """Each row's stratum or reach. Their estimates are summed, so none may be the others pooled."""
    labels = reading.values(name)
    if not any(labels):
        return None
    several = len(set(labels)) > 1
    for (number, _), label in zip(reading.rows, labels, strict=True):
        if label is None:
            raise ReadError(f"Row {number} has no {name}. Name it, or leave the row out.", "skip-rows")
        if several and names_the_whole(label):
            raise ReadError(
                f"Row {number}, column {name}: {quoted(label)} seems to hold the other rows' fish, which "
                "would count twice. Rename it, or leave its rows out.",
                "skip-rows",
            )
    return labels
