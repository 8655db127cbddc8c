"""A log with a row a fish has days with no row. An outage on one of them must never be stored as a zero."""

from weirlog.imports.findings import Findings
from weirlog.imports.layouts import Row
from weirlog.imports.layouts.single_rows import EMPTY_DAYS
from weirlog.imports.storing.coverage import SpeciesDay
from weirlog.imports.storing.missed_days import COMMENT, listed_dates
from weirlog.imports.storing.season_planner import SeasonPlanner
from weirlog.records.definitions import Values
from weirlog.rules.passage import NO_COUNTS


def settle_outages(planner: SeasonPlanner, rows: list[Row], findings: Findings) -> list[Row]:
    """The rows, without zeros for watched days on which the season has an outage or a count."""
    if EMPTY_DAYS not in findings.answers:
        return rows
    days = planner.holdings("weir_day").live
    lines = {
        line_id: (_day_of({**days[line["weir_day"]], **line}), line)
        for line_id, line in planner.holdings("weir_count").live.items()
        if "kind" not in line and line.get("comment") != COMMENT
    }
    watched = planner.earlier.watched_logs_made(planner.plan.season) & lines.keys()
    _ask_about_zeros(
        {day for day, line in map(lines.__getitem__, watched) if line.get("count") == 0}, rows, findings
    )
    outages = {(day["site"], day["date"]) for day in days.values() if day.get("status") in NO_COUNTS}
    known = {day for day, line in lines.values() if line.get("count") != 0}
    kept, dropped = [], set()
    for row in rows:
        day = _day_of(row.values)
        if row.values.get("count") == 0 and ((day.site, day.date) in outages or day in known):
            dropped.add(day.date)
        else:
            kept.append(row)
    if dropped:
        findings.note(
            f"No zero is stored for {listed_dates(dropped)}, where the season has an outage or a count."
        )
    return kept


def _day_of(values: Values) -> SpeciesDay:
    return SpeciesDay(values["site"], values["species"], values["date"])


def _ask_about_zeros(zeros: set[SpeciesDay], rows: list[Row], findings: Findings) -> None:
    """Days that are now said to have been missed may be stored as zeros, by an earlier answer."""
    said = {_day_of(values) for _, values in rows}
    logs, dates = {(day.site, day.species) for day in said}, {day.date for day in said}
    first, last = min(dates), max(dates)
    missed = {
        day.date for day in zeros if (day.site, day.species) in logs and first < day.date < last
    } - dates
    if missed:
        findings.choose(
            f"An earlier import took {listed_dates(missed)} as watched, and stored zeros. To store those "
            "days as missed, undo that import first.",
            "stored-zeros",
            {"keep": "Keep the zeros"},
        )
