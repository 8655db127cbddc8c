"""The rows of the one run that an estimate is for, from a file of many years, species or places."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from weirlog.imports.cells.codes import Codebook
from weirlog.imports.cells.dates import DATE_ORDERS, readings
from weirlog.imports.cells.years import given_year, winter_seasons
from weirlog.imports.findings import IGNORE, Question, ReadError, Remedy, leaving_out, quoted, row_list
from weirlog.imports.reading import Reading
from weirlog.imports.stray_years import Stray, stray_years
from weirlog.imports.tables.rows import names_the_whole
from weirlog.imports.words import key
from weirlog.records.definitions import Values

_LONGEST_PAUSE_IN_A_RUN = 200
_PLACES = ("site", "reach", "location")
# In a table of strata or occasions, the dates are labels.
_LABELS = ("dated", "stratum", "occasion")


def keep(
    reading: Reading, wanted: Callable[[Values], bool], reason: str, instead: Question | None = None
) -> None:
    """`instead` has the answers to offer if no row is wanted."""
    kept = [row for row in reading.rows if wanted(row.values)]
    if not kept:
        text = f"Every row is {reason}. Check the file and the options."
        raise ReadError(text, instead.key, instead.choices) if instead else ReadError(text)
    used = {row.number for row in kept}
    for row in reading.rows:
        if row.number not in used:
            reading.findings.skip(row.number, reason)
        elif not wanted(row.values):
            reading.findings.note(f"Counts that are {reason} were not used.")
    reading.rows = kept


def _one_of(name: str, found: Iterable[object]) -> Question:
    return Question("", name, {str(each): f"Only {each}" for each in found})


def _dates(reading: Reading) -> list[datetime.date | None]:
    """Each row's date, whether it was read as one or stands as a label."""
    if "date" in reading.fields_with_values:
        days = {text: datetime.date.fromisoformat(text) for text in set(reading.values("date")) - {None}}
        return list(map(days.get, reading.values("date")))
    for name in _LABELS:
        labels = reading.values(name)
        # A range, such as 2025-04-07 to 2025-04-13, goes by its first day.
        found = {
            text: readings(text) or readings(text.split()[0])
            for text in set(labels) - {None}
            if name == "dated" or not text.isdigit()
        }
        given = reading.findings.answers.get("date-order")
        for order in (given,) if given in DATE_ORDERS else DATE_ORDERS:
            days = {
                text: each[order].date() for text, each in found.items() if order in each and each[order].year
            }
            if days and len(days) == sum(any(day.year for day in each.values()) for each in found.values()):
                return list(map(days.get, labels))
    return [None] * len(reading.rows)


def _seasons(reading: Reading) -> list[int | None]:
    dates = _dates(reading)
    winters = winter_seasons({date.isoformat() for date in set(dates) if date}, given_year(reading.findings))
    seasons = {date: winters.get(date.isoformat(), date.year) for date in set(dates) if date}
    return [
        values.get("year") or (seasons[date] if date else None)
        for (_, values), date in zip(reading.rows, dates, strict=True)
    ]


def _which_year(reading: Reading) -> Question:
    return _one_of("year", sorted(set(filter(None, _seasons(reading))), reverse=True))


def question_stray_years(reading: Reading) -> list[str]:
    """In a file of one run, ask about a row whose year breaks it. In a file of many, give warnings."""
    dates = _dates(reading)
    if not any(dates):
        # With years alone, only the order of the rows can show a slip.
        dates = [year and datetime.date(year, 7, 1) for year in reading.values("year")]
    dated = [(row.number, date) for row, date in zip(reading.rows, dates, strict=True) if date]
    strays = stray_years(dated) if len({date.year for _, date in dated}) > 1 else []
    others = {date for _, date in dated} - {stray.date for stray in strays}
    if not strays or not others:
        return []
    if (max(others) - min(others)).days >= 365:
        year = given_year(reading.findings)
        return [
            _breaks_the_run([stray])
            for stray in strays
            if year in (None, stray.date.year, stray.fitting.year)
        ]
    choices = {"correct": f"It is a slip for {strays[0].fitting.year}", "keep": "It is right as it stands"}
    answer = reading.findings.answers.get("stray-years")
    if answer not in choices:
        raise ReadError(
            _breaks_the_run(strays), "stray-years", choices, [leaving_out(stray.number for stray in strays)]
        )
    if answer == "correct":
        _correct(reading, strays)
    return []


def _breaks_the_run(strays: Sequence[Stray]) -> str:
    return (
        f"The year of {row_list(stray.number for stray in strays)} is {strays[0].date.year}, but the "
        "rows round "
        f"it are of {strays[0].fitting.year}."
    )


def _correct(reading: Reading, strays: Sequence[Stray]) -> None:
    by_row = {(stray.number, stray.date.year): stray for stray in strays}
    for (number, values), date in zip(reading.rows, _dates(reading), strict=True):
        if not (stray := by_row.get((number, date.year if date else values.get("year", 0)))):
            continue
        wrong, right = str(stray.date.year), str(stray.fitting.year)
        if "year" in values:
            values["year"] = stray.fitting.year
        if "date" in values:
            values["date"] = stray.fitting.isoformat()
        for name in (name for name in _LABELS if name in values and readings(values[name].split()[0])):
            text = values[name]
            values[name] = (
                text.replace(wrong, right) if wrong in text else text.removesuffix(wrong[2:]) + right[2:]
            )
        reading.findings.notes[:] = [
            note for note in reading.findings.notes if "stands among dates" not in note
        ]
        reading.findings.note(f"The year of row {number} was read as {right}.")


def keep_given_year(reading: Reading) -> None:
    year = given_year(reading.findings)
    # Dates that took their year from the option may have run on into the next.
    if not year or reading.findings.year_was_supplied:
        return
    seasons = {id(row.values): season for row, season in zip(reading.rows, _seasons(reading), strict=True)}
    if not any(seasons.values()):
        reading.findings.note(f"The file gives no years, so all of it was taken to be of {year}.")
    elif unknown := [row.number for row in reading.rows if not seasons[id(row.values)]]:
        raise ReadError(
            f"The year of {row_list(unknown)} is not given, so --year cannot tell whether to count it.",
            "skip-rows",
            offers=[leaving_out(unknown), Remedy("Use every row", {"year": None})],
        )
    else:
        keep(
            reading,
            lambda values: seasons[id(values)] == year,
            f"of a year other than {year}",
            _which_year(reading),
        )


def keep_one(reading: Reading, name: str, *, several: bool = False) -> None:
    """Keep the species, site or reach that the user named. Without one, a file of several is asked about."""
    field, entry = reading.layout.by_name[name], f"set:{name}"
    found: list[Any] = list(dict.fromkeys(filter(None, reading.values(name))))
    if given := reading.findings.answers.get(entry):
        wanted = key(Codebook().find(field, given) or given)
        # The place may stand in a column that is read as another kind of place.
        holding = [
            other
            for other in _PLACES
            if name in _PLACES
            and found == [given]
            and wanted in map(key, filter(None, reading.values(other)))
        ]
        source = next((other for other in holding if other != name), name)
        others = [each for each in found if key(each) != wanted]
        keep(
            reading,
            lambda values: key(values.get(source, "")) == wanted,
            f"of a {name} other than {quoted(given)}",
            _one_of(entry, others),
        )
    elif len(found) > 1 and not several:
        listed = ", ".join(map(quoted, found[:12]))
        raise ReadError(
            f"An estimate is for one {name}, and the file has {len(found)}: {listed}.",
            entry,
            _one_of(entry, found).choices,
        )


def require_one_year(reading: Reading) -> None:
    if len(set(reading.values("year")) - {None}) > 1:
        raise ReadError(
            "The rows are of several years, and an estimate is for one.", "year", _which_year(reading).choices
        )


def require_one_season(reading: Reading) -> None:
    days = sorted(map(datetime.date.fromisoformat, set(reading.values("date"))))
    pause, before = max(
        ((later - earlier, earlier) for earlier, later in pairwise(days)),
        default=(datetime.timedelta(), days[0]),
    )
    if (days[-1] - days[0]).days < 365 and pause.days <= _LONGEST_PAUSE_IN_A_RUN:
        return
    text = f"The dates run from {days[0]} to {days[-1]}. An estimate is for one season."
    if len((years := _which_year(reading)).choices) > 1 and not given_year(reading.findings):
        raise ReadError(text, years.key, years.choices)
    early = [number for number, values in reading.rows if values["date"] <= before.isoformat()]
    late = [number for number, values in reading.rows if values["date"] > before.isoformat()]
    raise ReadError(text, "skip-rows", offers=list(map(leaving_out, sorted((early, late), key=len))))


def note_several_years(reading: Reading) -> None:
    """Not refused, as a study may run over New Year, or mark in one year and recover in the next."""
    dates = _dates(reading)
    years = {
        values.get("year") or (date.year if date else 0)
        for (_, values), date in zip(reading.rows, dates, strict=True)
    } - {0}
    if len(years) > 1:
        reading.findings.note(
            f"The rows are of {min(years)} to {max(years)}, and were taken as one study. --year picks one."
        )


def parts_of(reading: Reading, name: str) -> list[str] | None:
    """Each row's stratum or reach. Their estimates are summed, so none may be the others pooled."""
    labels = reading.values(name)
    if not any(labels):
        return None
    labelled = list(zip((row.number for row in reading.rows), labels, strict=True))
    if blank := [number for number, label in labelled if label is None]:
        raise ReadError(
            f"Row {blank[0]} has no {name}. Name it, or leave the row out.",
            "skip-rows",
            offers=[leaving_out(blank)],
        )
    if len(set(labels)) > 1 and (pooled := [(n, label) for n, label in labelled if names_the_whole(label)]):
        # A place with a column of its own shares its rows with the others.
        if own := [c for c in reading.columns if c.group.get(name) == pooled[0][1] and c.field != "date"]:
            raise ReadError(
                f"The {name} {quoted(pooled[0][1])} seems to hold the others' fish, which would count twice.",
                offers=[Remedy("Leave it out", {f"map:{column.name}": IGNORE for column in own})],
            )
        raise ReadError(
            f"Row {pooled[0][0]}, column {name}: {quoted(pooled[0][1])} seems to hold the other rows' "
            "fish, which "
            "would count twice. Rename it, or leave its rows out.",
            "skip-rows",
            offers=[leaving_out(number for number, _ in pooled)],
        )
    return labels
