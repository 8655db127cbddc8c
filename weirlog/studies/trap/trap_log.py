"""The trap's season in order of time: its days, and each release with its recaptures."""

import datetime
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from statistics import fmean

from estimation import EstimationError, Release, TrapCheck
from weirlog.analysis.kind import Json
from weirlog.records.checks.finding import on
from weirlog.studies.trap.groups import group_of
from weirlog.studies.trap.options import READINGS

DAY = datetime.timedelta(days=1)
LONGEST_SEASON_DAYS = 550
# With no time recorded, a check is the morning's and a release follows it.
_USUAL_CHECK, _USUAL_RELEASE = "08:00", "12:00"


@dataclass
class Day:
    """`unmarked` is what was caught; it is the whole catch only if the day is `complete`."""

    date: datetime.date
    unmarked: int = 0
    wire_tagged: int = 0
    complete: bool = True
    readings: dict[str, float | None] = field(default_factory=dict)


@dataclass
class Trial:
    """A release. `first_day` is that of the next check, and None until there has been one."""

    record: Json
    time: datetime.datetime
    first_day: datetime.date | None
    recaptures: Counter[datetime.date] = field(default_factory=Counter)
    own_total: int | None = None

    @property
    def group(self) -> str:
        return group_of(self.record["time"], self.record["distance"])

    def release(self, *, until: datetime.date = datetime.date.max) -> Release:
        recaptured = sum(count for day, count in self.recaptures.items() if day <= until)
        return Release(self.time, self.record["released"], recaptured, self.group)


@dataclass(frozen=True)
class TrapLog:
    """`unmatched` are recaptures that fit no release; `ambiguous` counts those that fit two."""

    checks: list[TrapCheck]
    days: dict[datetime.date, Day]
    trials: list[Trial]
    unmatched: list[Json]
    ambiguous: int

    def checked_trials(self, group: str = "") -> list[Trial]:
        return [trial for trial in self.trials if trial.first_day and group in ("", trial.group)]


def trap_log(inputs: Json, options: Json) -> TrapLog:
    def moment(record: Json, usual: str) -> datetime.datetime:
        time = datetime.datetime.fromisoformat(f"{record['date']}T{record['time'] or usual}")
        return time + DAY * bool(record["time"] and time.hour < inputs["cutover_hour"])

    checks = [
        {**check, "at": moment(check, _USUAL_CHECK), "day": datetime.date.fromisoformat(check["date"])}
        for check in inputs["checks"]
    ]
    checks.sort(key=lambda check: check["at"])
    times = [check["at"] for check in checks]
    trials = []
    for record in inputs["releases"]:
        time = moment(record, _USUAL_RELEASE)
        following = bisect_right(times, time)
        trials.append(Trial(record, time, checks[following]["day"] if following < len(checks) else None))
    totals = inputs.get("recapture_totals", ())
    for number, total, _ in totals:
        trials[number].own_total = total
    unmatched, ambiguous = _match_recaptures(checks, trials, options["recapture_days"])
    for number, total, date in totals:
        _credit_total(trials[number], total, date, last_day=checks[-1]["day"])
    _require_possible(checks, trials)
    catches = [TrapCheck(c["at"], c["unmarked"] if c["unmarked"] or _whole(c) else None) for c in checks]
    return TrapLog(catches, _days(checks), sorted(trials, key=lambda t: t.time), unmatched, ambiguous)


def _whole(check: Json) -> bool:
    return bool(check["state"] == "fishing" and check["counted"])


def _match_recaptures(checks: list[Json], trials: list[Trial], window: int) -> tuple[list[Json], int]:
    """A recapture goes to the release that it names, or else to the latest one with its clip."""
    unmatched, ambiguous = [], 0
    for check in checks:
        for line in check["recaptures"]:
            if line["release"] is None:
                # A table with a row a week gives one number both as the release's total and as the catch's.
                same = [
                    t for t in trials if (t.record["date"], t.own_total) == (check["date"], line["count"])
                ]
                fitting = same or _latest_releases(trials, check, line["mark"], window)
            else:
                fitting = [trials[line["release"]]] if line["release"] >= 0 else []
            if not fitting:
                unmatched.append({"date": check["date"], "mark": line["mark"], "count": line["count"]})
                continue
            trial = fitting[-1]
            trial.recaptures[check["day"]] += line["count"]
            if trial.first_day is None or check["at"] <= trial.time:
                # Its recapture shows that the release came first, whatever times were assumed or written.
                trial.time, trial.first_day = check["at"] - datetime.timedelta(seconds=1), check["day"]
            ambiguous += line["count"] * (len(fitting) > 1)
    return unmatched, ambiguous


def _credit_total(trial: Trial, total: int, date: str | None, *, last_day: datetime.date) -> None:
    """A release's own total includes those that the checks show. The rest count at its next check."""
    if trial.first_day and (rest := total - trial.recaptures.total()) > 0:
        day = datetime.date.fromisoformat(date) if date else trial.first_day
        trial.recaptures[min(max(day, trial.first_day), last_day)] += rest


def _latest_releases(trials: list[Trial], check: Json, mark: str | None, window: int) -> list[Trial]:
    """Those of the last release day that could have given this fish. With no clip read, any could."""
    recent = [
        trial
        for trial in trials
        if mark in (None, trial.record["mark"]) and (check["day"] - trial.time.date()).days <= window
    ]
    earlier = [trial for trial in recent if trial.time < check["at"]] or [
        trial
        for trial in recent
        if trial.record["date"] == check["date"] and not (trial.record["time"] and check["time"])
    ]
    earlier.sort(key=lambda trial: trial.time)
    return [trial for trial in earlier if trial.first_day == earlier[-1].first_day]


def _require_possible(checks: list[Json], trials: list[Trial]) -> None:
    if (checks[-1]["day"] - checks[0]["day"]).days > LONGEST_SEASON_DAYS:
        raise EstimationError(
            f"The trap checks run from {checks[0]['date']} to {checks[-1]['date']}, and a season's limit is "
            f"{LONGEST_SEASON_DAYS} days. Correct the mistyped date."
        )
    for check in checks:
        if check["unmarked"] < 0:
            raise EstimationError(f"The unmarked catch of {on(check['day'])} is negative. Correct it.")
    for trial in trials:
        record, recaptured = trial.record, trial.recaptures.total()
        if not 0 <= recaptured <= record["released"] or min(trial.recaptures.values(), default=0) < 0:
            raise EstimationError(
                f"The release of {on(record['date'])} (clip {record['mark'] or 'not recorded'}) has "
                f"{recaptured:,} recaptures of {record['released']:,} fish, or a negative count. Correct the "
                "counts or clips, or enter a release that is missing."
            )


def _days(checks: list[Json]) -> dict[datetime.date, Day]:
    """Every day from the first check to the last. One that some trap did not fish through is incomplete."""
    first = min(check["day"] for check in checks)
    days = {date: Day(date) for date in _dates(first, max(check["day"] for check in checks))}
    for site in {check["site"] for check in checks}:
        covered: set[datetime.date] = set()
        for check in (check for check in checks if check["site"] == site):
            since = datetime.date.fromisoformat(check["start_date"] or check["date"]) + DAY
            dates = [date for date in _dates(max(since, first), check["day"] - DAY) if date not in covered]
            _spread(check, [days[date] for date in (*dates, check["day"])])
            covered.update(dates, [check["day"]])
        for date in days.keys() - covered:
            days[date].complete = False
    by_day: dict[datetime.date, list[Json]] = {}
    for check in checks:
        by_day.setdefault(check["day"], []).append(check)
    for date, same_day in by_day.items():
        for name in (*READINGS, "turbidity_class"):
            values = [check[name] for check in same_day if check[name] is not None]
            days[date].readings[name] = fmean(values) if values else None
    return days


def _spread(check: Json, days: list[Day]) -> None:
    """A catch that built up over several days is shared evenly among them."""
    each, left_over = divmod(check["unmarked"], len(days))
    for position, day in enumerate(reversed(days)):
        day.unmarked += each + (position < left_over)
        day.complete &= _whole(check)
    days[-1].wire_tagged += check["wire_tagged"]


def _dates(first: datetime.date, last: datetime.date) -> Iterable[datetime.date]:
    return (first + DAY * offset for offset in range((last - first).days + 1))
