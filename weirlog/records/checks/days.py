"""Days with no sheet, dates outside the season, and counts on a day that had none."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from django.db.models import Q

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding, on
from weirlog.records.definitions import FORMS
from weirlog.records.reading import live_records

_DAY = datetime.timedelta(days=1)
# A camp is set up before its season, and struck after it.
_OF_ANY_DATE = ("punch_period", "log_entry", "photo")
_DATED_ALONE = [f for f in FORMS.values() if "date" in f.by_name and f.name not in _OF_ANY_DATE]
# More gaps than this mean that the site was not worked daily, or that only its sampling days were entered.
_MOST_GAPS_LISTED = 8


def findings(season: Season) -> Iterator[Finding]:
    # A run may straddle New Year, so a season with no dates of its own reaches into the years beside it.
    first = season.start_date or datetime.date(season.year - 1, 7, 1)
    last = season.end_date or datetime.date(season.year + 1, 6, 30)
    outside = Q(date__lt=first) | Q(date__gt=last)
    for form in _DATED_ALONE:
        # A smolt season's adults are inspected in the years after it.
        open_ended = season.kind == Season.Kind.SMOLT_TRAP and form.name == "capture_event"
        strays = live_records(season, form.name).filter(Q(date__lt=first) if open_ended else outside)
        for record_id, date in select_rows(strays, ("id", "date")):
            message = (
                f"One {form.label.lower()} is dated {on(date)} {date[:4]}, outside the {season.year} season."
            )
            yield Finding("outside_season", message, date, form.name, [record_id], date)
    for name, since in (("weir_day", "date"), ("trap_check", "start_date")):
        sheets = defaultdict(list)
        for site, *sheet in select_rows(
            live_records(season, name).exclude(outside), ("site__name", "id", "date", since)
        ):
            sheets[site].append(sheet)
        for site, at_site in sheets.items():
            yield from _missing(name, site, at_site)
    yield from _counted_anyway(season)


def _missing(form_name: str, site: str, sheets: list[list[str]]) -> Iterator[Finding]:
    label, gaps = FORMS[form_name].label.lower(), []
    for (_, previous, _), (sheet_id, date, since) in pairwise(sheets):
        first = datetime.date.fromisoformat(previous) + _DAY
        last = datetime.date.fromisoformat(min(date, since or date)) - _DAY
        if first <= last:
            gaps.append((first, last, sheet_id))
    if len(gaps) > _MOST_GAPS_LISTED:
        days = sum((last - first).days + 1 for first, last, _ in gaps)
        message = f"{site} has no {label} for {days:,} days between {on(gaps[0][0])} and {on(gaps[-1][1])}."
        yield Finding("missing_day", message, str(gaps[0][0]), form_name, [gap[2] for gap in gaps], days)
        return
    for first, last, sheet_id in gaps:
        when = on(first) if first == last else f"{on(first)} to {on(last)}"
        yield Finding(
            "missing_day", f"{site} has no {label} for {when}.", str(first), form_name, [sheet_id], when
        )


def _counted_anyway(season: Season) -> Iterator[Finding]:
    counts = live_records(season, "weir_count").filter(
        weir_day__status__in=("not_counted", "not_operating"), basis="counted", count__gt=0
    )
    surveyed = live_records(season, "survey_count").filter(
        Q(live__gt=0) | Q(dead__gt=0) | Q(redds__gt=0), spawner_survey__not_surveyed__isnull=False
    )
    for lines, sheet, state in (
        (counts, "weir_day", "not counted"),
        (surveyed, "spawner_survey", "not surveyed"),
    ):
        for sheet_id, date in select_rows(lines, (sheet, "date")):
            message = f"The {FORMS[sheet].label.lower()} of {on(date)} has counts, but is marked as {state}."
            yield Finding("contradiction", message, date, sheet, [sheet_id])
