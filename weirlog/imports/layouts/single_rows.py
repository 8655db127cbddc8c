"""What follows from a row for each fish that was seen, or for each redd."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from weirlog.imports.findings import Findings, ReadError, Remedy, quoted, row_list
from weirlog.imports.layouts.layout import Row

EMPTY_DAYS = "empty-days"
_WATCHED = {
    "watched": "They were watched, and no fish passed",
    "missed": "They were not watched, so they are days not counted",
}
# A longer pause is the time between two seasons.
_LONGEST_LULL = 120
_REDDS = {"once": "Count each redd once, on the day it was first seen", "each": "Each row is another redd"}


def is_log_of_sightings(rows: Sequence[Row], fields: set[str]) -> bool:
    """Such a file has rows only when there were fish, and so cannot tell a day of none from an outage."""
    if "count" not in fields:
        return True
    counts = [values["count"] for _, values in rows if "count" in values]
    if not counts or 0 in counts or median(counts) > 2:
        return False
    times = Counter(values.get("time") for _, values in rows)
    if "time" in fields and len(times) > min(len(rows) / 2, 50):
        return True
    days = {
        (values["date"], values.get("species"), values.get("site"), values.get("kind")) for _, values in rows
    }
    return set(counts) == {1} and len(days) < len(rows) > 2


def settle_empty_days(rows: list[Row], findings: Findings) -> None:
    """Adds a zero for each day with no row, if the user says that those were watched."""
    last_rows: dict[str | None, dict[str, int]] = defaultdict(dict)
    species: dict[tuple[str | None, str], dict[str | None, None]] = defaultdict(dict)
    for number, values in rows:
        last_rows[values.get("site")][values["date"]] = number
        if "count" in values:
            species[values.get("site"), values["date"][:4]][values.get("species")] = None
    gaps = [
        (site, day, before, dates[before])
        for site, dates in last_rows.items()
        for day, before in _gaps(sorted(dates))
    ]
    if not gaps:
        return
    answer = findings.choose(
        f"Each row is a sighting, and {len(gaps):,} day{'s' * (len(gaps) > 1)} between the first and "
        "the last "
        f"{'have' if len(gaps) > 1 else 'has'} none, from {gaps[0][1]} on. Were they watched? If only "
        "some were "
        "not, say that they were, and list the others (--answer missed-days=2026-05-06,2026-05-07).",
        EMPTY_DAYS,
        _WATCHED,
    )
    if answer == "missed":
        findings.note(
            f"The {len(gaps):,} days with no row were left as not counted (--answer {EMPTY_DAYS}=watched)."
        )
    if answer != "watched":
        return
    missed = _missed_days(findings)
    for site, day, before, number in gaps:
        for name in species[site, before[:4]] if day not in missed else ():
            zero = {"date": day, "site": site, "species": name, "count": 0}
            rows.append(Row(number, {field: value for field, value in zero.items() if value is not None}))
    rows.sort(key=lambda row: row.values["date"])
    findings.note(
        f"The {sum(day not in missed for _, day, _, _ in gaps):,} days with no row were read as zeros."
    )


def _gaps(dates: list[str]) -> list[tuple[str, str]]:
    """Each day with no row, and the last day before it that has one."""
    days = list(map(datetime.date.fromisoformat, dates))
    return [
        ((earlier + datetime.timedelta(days=step)).isoformat(), earlier.isoformat())
        for earlier, later in pairwise(days)
        if (later - earlier).days <= _LONGEST_LULL
        for step in range(1, (later - earlier).days)
    ]


def _missed_days(findings: Findings) -> set[str]:
    listed = findings.answers.get("missed-days", "")
    try:
        return {
            datetime.date.fromisoformat(day.strip()).isoformat() for day in listed.split(",") if day.strip()
        }
    except ValueError:
        raise ReadError(
            f"{quoted(listed)} is not a list of days. Write it as 2026-05-06,2026-05-07.",
            "missed-days",
            offers=[Remedy("No day was missed", {"missed-days": None})],
        ) from None


def settle_redds_seen_again(rows: Sequence[Row], findings: Findings) -> None:
    first_days: dict[tuple[object, ...], str] = {}
    again = []
    for row in sorted(rows, key=lambda row: row.values["date"]):
        values = row.values
        if (name := values.pop("redd_id", None)) and values.get("redds") == 1:
            redd = (name, values["date"][:4], values.get("reach"), values.get("species"))
            if first_days.setdefault(redd, values["date"]) != values["date"]:
                again.append(row)
    if again:
        where = row_list(row.number for row in again)
        question = f"The redds of {where} have the names of redds that were seen on an earlier day."
        if findings.choose(question, "repeated-redds", _REDDS) == "once":
            findings.note(f"The redds of {where} were seen before, and were not counted again.")
            for _, values in again:
                values["redds"] = 0
