"""The statistical weeks in which a season has fieldwork."""

import contextlib
import datetime

from weirlog.jobs.models import JobError
from weirlog.projects.models import Season
from weirlog.records.reading import live_records
from weirlog.reports.week_parts import Week

_TRAP_SHEETS = ("trap_check", "efficiency_release")
_SHEETS = ("weir_day", "capture_event", "tracking_survey", "spawner_survey", *_TRAP_SHEETS)
# A longer silence is a break in the work, or a mistyped year, and not a row of weeks with nothing to report.
_LONGEST_PAUSE = datetime.timedelta(weeks=5)
_A_DAY = datetime.timedelta(days=1)


def weeks_worked(season: Season) -> list[Week]:
    """In order, with the quiet weeks between them."""
    # A trap's season may also hold its smolts' return as adults, a year later.
    sheets = _TRAP_SHEETS if season.kind == Season.Kind.SMOLT_TRAP else _SHEETS
    dates = {
        date
        for name in sheets
        for date in live_records(season, name).order_by().values_list("date", flat=True).distinct()
        if date
    }
    weeks: list[Week] = []
    for week in sorted(set(map(Week.holding, dates))):
        while weeks and _A_DAY < week.first - weeks[-1].last <= _LONGEST_PAUSE:
            weeks.append(Week.holding(weeks[-1].last + _A_DAY))
        weeks.append(week)
    return weeks


def find_week(season: Season, weeks: list[Week], wanted: str) -> Week:
    """By its number or by a date in it. By default, the last that has begun."""
    if not weeks:
        raise JobError("There is no fieldwork to report yet. Enter or import some records first.")
    if not wanted:
        return max((week for week in weeks if week.first <= season.today()), default=weeks[0])
    date = ""
    with contextlib.suppress(ValueError):
        date = datetime.date.fromisoformat(wanted).isoformat()
    for week in sorted(weeks, key=lambda week: week.first.year != season.year):
        if wanted.lstrip("0") == str(week.number) or week.holds(date):
            return week
    raise JobError(
        f"The season has no week {wanted!r}. Give a week's number or a date in it, from week "
        f"{weeks[0].number} ({weeks[0].first}) to week {weeks[-1].number} ({weeks[-1].last})."
    )
