"""Give each date its year, which may stand in the date, in a column, in a header or in an option."""

import datetime
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from weirlog.imports.cells.dates import Day, is_year
from weirlog.imports.findings import Findings, ReadError, Remedy, leaving_out, quoted
from weirlog.imports.layouts.layout import Layout, Row

_TIME_OF = {"date": "time", "start_date": "start_time"}
_LONGEST_PAUSE = datetime.timedelta(days=45)
_SHORTEST_OFF_SEASON = datetime.timedelta(days=65)


def given_year(findings: Findings, option: str = "year") -> int | None:
    text = findings.answers.get(option, "").strip()
    if text and not is_year(text):
        raise ReadError(
            f"{quoted(text)} is not a year. Give four digits, such as 2026.",
            option,
            offers=[Remedy("Give no year", {option: None})],
        )
    return int(text) if text else None


def year_in(title: str) -> str:
    """The year that a title or a name gives, if it gives just one."""
    years = set(filter(is_year, re.findall(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])", title)))
    return years.pop() if len(years) == 1 else ""


def winter_seasons(dates: Iterable[str], supplied: int | None) -> dict[str, int]:
    """The season of each date, if the dates carry on over New Year and leave an off-season. Else nothing.

    One winter is named for its first year, or for either if that was supplied. Several are named for the
    side of New Year that has most of their dates.
    """
    days = sorted(map(datetime.date.fromisoformat, set(dates)))
    if not any(one.year < other.year and other - one <= _LONGEST_PAUSE for one, other in pairwise(days)):
        return {}
    in_a_leap_year = {day: day.replace(year=2000) for day in days}
    pauses = [(after - before, after) for before, after in pairwise(sorted(in_a_leap_year.values()))]
    off_season, opening = max(pauses)
    if off_season < _SHORTEST_OFF_SEASON:
        return {}
    years = {day: day.year - (in_a_leap_year[day] < opening) for day in days}
    if years[days[0]] == years[days[-1]]:
        named_later = supplied == years[days[0]] + 1
    else:
        named_later = 2 * sum(year < day.year for day, year in years.items()) > len(days)
    return {day.isoformat(): year + named_later for day, year in years.items()}


def settle_dates(
    rows: Sequence[Row],
    layout: Layout,
    findings: Findings,
    *,
    year_in_header: bool,
    sheet_year: int | None = None,
    after: str | None = None,
) -> list[Row]:
    """The rows, with ISO dates in place of days. A blank 29 February in a year that has none is dropped.

    `sheet_year` is the year in the sheet's name. Without one, dates go on from the date `after`.
    """
    impossible = set()
    for name in (item.name for item in layout.fields if item.kind == "date"):
        year, previous = sheet_year or given_year(findings), None
        if after and year and not (sheet_year or year_in_header) and findings.year_was_supplied:
            year, previous = int(after[:4]), Day(None, int(after[5:7]), int(after[8:]))
        for number, values in rows:
            day: Day | None = values.get(name)
            if day is None:
                continue
            if day.time and _TIME_OF.get(name) in layout.by_name:
                values.setdefault(_TIME_OF[name], day.time)
            own_year = values.get("year")
            if day.year is None or year_in_header:
                findings.year_was_supplied |= not (own_year or sheet_year)
                if year_in_header and previous is None:
                    year = own_year
                if (
                    year
                    and previous
                    and (year_in_header or not own_year)
                    and previous.month - day.month >= 10
                ):
                    year += 1
                    findings.note(
                        f"From row {number}, dates after the turn of the year were put in the next year."
                    )
                previous, day = day, day._replace(year=year if year_in_header else own_year or year)
            elif (
                (said := own_year or sheet_year)
                and name == "date"
                and "id" not in values
                and not _same_season(day, said)
            ):
                source = "year column" if own_year else "sheet's name"
                question = f"Row {number} is dated {day.date()}, but its {source} says {said}."
                choices = {"column": f"Take the year from the {source}", "date": "Keep the date's own"}
                if findings.choose(question, "years", choices) == "column":
                    day = day._replace(year=said)
            if day.year is None and name in layout.incidental:
                del values[name]
                continue
            if day.year is None:
                what = f"day {day.of_year}" if day.of_year else f"the date {day.day} {day.date():%B}"
                findings.ask(
                    f"Row {number}: {what} has no year.",
                    "year",
                    offers=[Remedy(f"It is {findings.likely_year}", {"year": findings.likely_year})],
                )
            try:
                values[name] = day.date().isoformat()
            except ValueError:
                if any(values.get(measure) for measure in layout.measures) or not year_in_header:
                    what = f"day {day.of_year}" if day.of_year else "29 February"
                    findings.ask(
                        f"Row {number}: {day.year} has no {what}. Correct the date.",
                        "skip-rows",
                        offers=[leaving_out([number])],
                    )
                impossible.add(number)
    return [row for row in rows if row.number not in impossible]


def _same_season(day: Day, year: int) -> bool:
    """A season may run over the winter, and be named for either year."""
    return (
        day.year == year
        or (day.year == year + 1 and day.month <= 5)
        or (day.year == year - 1 and day.month >= 10)
    )
