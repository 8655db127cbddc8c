"""Strata from the times of trap checks and releases."""

import datetime
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from estimation.errors import EstimationError


@dataclass(frozen=True)
class TrapCheck:
    """The unmarked catch since the last check. It is None if the trap was stopped or nobody counted."""

    time: datetime.datetime
    unmarked: int | None


@dataclass(frozen=True)
class Release:
    """Marked fish released above the trap, and how many came back. `group` names their treatment."""

    time: datetime.datetime
    released: int
    recaptured: int
    group: str = ""


@dataclass(frozen=True)
class ReleaseStratum:
    """The checks from one release to the next. `last` says that a break follows."""

    checks: tuple[TrapCheck, ...]
    releases: tuple[Release, ...]
    last: bool

    @property
    def unmarked(self) -> int | None:
        known = [check.unmarked for check in self.checks if check.unmarked is not None]
        return sum(known) if known else None

    @property
    def released(self) -> int:
        return sum(release.released for release in self.releases)

    @property
    def recaptured(self) -> int:
        return sum(release.recaptured for release in self.releases)


def release_strata(
    checks: Sequence[TrapCheck], releases: Sequence[Release], *, break_after: Sequence[datetime.date] = ()
) -> list[ReleaseStratum]:
    """Cut the season at each release, so that a morning's catch goes with the release before it.

    Releases with no check between them share a stratum. The checks that come before the first release of
    the season, or after a break, join that release's stratum. A release later than every check is left out.
    """
    if not checks:
        raise EstimationError("There are no trap checks. Enter the catch first.", code="no_fish")
    checks = sorted(checks, key=lambda check: check.time)
    times = [check.time for check in checks]
    by_next_check: dict[int, list[Release]] = {}
    for release in sorted(releases, key=lambda release: release.time):
        if release.released:
            by_next_check.setdefault(bisect_right(times, release.time), []).append(release)
    days = [time.date() for time in times]
    ends = sorted({len(checks), *(bisect_right(days, day) for day in break_after)} - {0})
    openings = sorted(by_next_check)
    strata = []
    for start, end in zip([0, *ends], ends, strict=False):
        inside = openings[bisect_left(openings, start) : bisect_left(openings, end)] or [start]
        for first, opening, stop in zip([start, *inside[1:]], inside, [*inside[1:], end], strict=True):
            opened = tuple(by_next_check.get(opening, ()))
            strata.append(ReleaseStratum(tuple(checks[first:stop]), opened, last=stop == end))
    return strata
