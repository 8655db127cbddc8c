"""Punches against the schedule, and clips against the releases."""

from collections.abc import Iterator

from django.db.models import Min

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.checks.finding import Finding, on
from weirlog.records.reading import live_records
from weirlog.records.selections import HANDLED_BEFORE


class Schedule:
    def __init__(self, season: Season) -> None:
        self.periods = list(select_rows(live_records(season, "punch_period"), ("date", "end_date", "mark")))

    def marks_on(self, date: str | None) -> list[str]:
        return sorted({mark for first, last, mark in self.periods if date and first <= date <= last})


def findings(season: Season) -> Iterator[Finding]:
    schedule = Schedule(season)
    if schedule.periods:
        yield from _given(season, schedule)
        yield from _seen(season, schedule)
    yield from _clipped_but_unmarked(season)


def _given(season: Season, schedule: Schedule) -> Iterator[Finding]:
    # Event 2 and later handlings give a mark of their own, so that no fish is sampled twice.
    first = live_records(season, "fish").exclude(capture_event__stage="recovery").exclude(HANDLED_BEFORE)
    marked = first.filter(mark_given__isnull=False, trap_check=None)
    for date, mark in select_rows(marked.order_by("date", "mark_given").distinct(), ("date", "mark_given")):
        if (scheduled := schedule.marks_on(date)) and mark not in scheduled:
            message = (
                f"The mark {mark} was given on {on(date)}, when the schedule has {' or '.join(scheduled)}."
            )
            for (fish_id,) in select_rows(marked.filter(date=date, mark_given=mark), ["id"]):
                yield Finding("punch_schedule", message, date, "fish", [fish_id], mark)


def _seen(season: Season, schedule: Schedule) -> Iterator[Finding]:
    fish = live_records(season, "fish").filter(date__isnull=False)
    given = fish.filter(mark_given__isnull=False).order_by().values_list("mark_given").annotate(Min("date"))
    first_used = {mark: str(date) for mark, date in given}
    for first, _, mark in schedule.periods:
        first_used[mark] = min(first, first_used.get(mark, first))
    codes = season.project.codes.filter(code_list="mark")
    checked = {code.code for code in codes if code.details.get("kind") == "punch"}
    checked |= {mark for _, _, mark in schedule.periods}
    names = ("id", "date", "capture_event__end_date", "marks_seen")
    for fish_id, date, end_date, marks in select_rows(fish.filter(marks_seen__isnull=False), names):
        for mark in marks or ():
            if mark in checked and (mark not in first_used or first_used[mark] > (end_date or date)):
                message = f"The mark {mark} was seen on {on(date)}, but had not been on the schedule by then."
                yield Finding("punch_schedule", message, date, "fish", [fish_id], ("seen", mark))


def _clipped_but_unmarked(season: Season) -> Iterator[Finding]:
    """A recapture left as unmarked raises the catch and lowers the efficiency, and both inflate the run."""
    clips = live_records(season, "efficiency_release").order_by().values("mark")
    lines = live_records(season, "trap_catch").filter(kind="unmarked", mark__in=clips, count__gt=0)
    for line_id, date, mark in select_rows(lines, ("id", "date", "mark")):
        message = f"A catch of {on(date)} counts as unmarked, but has a release's clip, {mark}."
        yield Finding("unmarked_with_clip", message, date, "trap_catch", [line_id], mark)
