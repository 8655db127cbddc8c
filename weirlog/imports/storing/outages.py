"""A log with a row a fish may be said to have been watched throughout. A known outage still stands."""

from weirlog.imports.findings import Findings, ReadError, Remedy
from weirlog.imports.layouts import Row
from weirlog.imports.storing.missed_days import COMMENT, listed_dates
from weirlog.imports.storing.season_planner import SeasonPlanner
from weirlog.rules.passage import NO_COUNTS

_EMPTY_DAYS = "empty-days"


def without_zeros_on_outages(planner: SeasonPlanner, rows: list[Row], findings: Findings) -> list[Row]:
    """Drop the zeros that stand for days with no row, where the season has an outage or a count."""
    answer = findings.answers.get(_EMPTY_DAYS)
    if answer != "watched":
        if answer and any(given.get(_EMPTY_DAYS) == "watched" for given in planner.earlier.answers):
            raise ReadError(
                "This file was imported before with its empty days as watched, so they are stored as zeros. "
                "To store them as missed, undo that import first.",
                offers=[Remedy("They were watched after all", {_EMPTY_DAYS: "watched"})],
            )
        return rows
    days = planner.holdings("weir_day").live
    outages = {(day["site"], day["date"]) for day in days.values() if day.get("status") in NO_COUNTS}
    known = {
        (days[line["weir_day"]]["site"], days[line["weir_day"]]["date"], line["species"])
        for line in planner.holdings("weir_count").live.values()
        if "kind" not in line and line.get("count") != 0 and line.get("comment") != COMMENT
    }
    kept, dropped = [], set()
    for row in rows:
        site, date, species = (row.values[name] for name in ("site", "date", "species"))
        if row.values.get("count") == 0 and ((site, date) in outages or (site, date, species) in known):
            dropped.add(date)
        else:
            kept.append(row)
    if dropped:
        findings.note(
            f"No zero is stored for {listed_dates(dropped)}, where the season has an outage or a count."
        )
    return kept
