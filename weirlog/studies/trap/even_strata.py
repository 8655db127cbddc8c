"""Strata of equal length, as the spline model and BTSPAS take them."""

import datetime
from dataclasses import dataclass

import numpy as np

from estimation import EstimationError
from weirlog.studies.trap.options import READINGS
from weirlog.studies.trap.trap_log import Day, TrapLog

# A later recapture counts at this delay. Stragglers would each add a parameter for every release.
LONGEST_DELAY = 4


@dataclass(frozen=True)
class EvenStrata:
    """None is unknown. `recaptured` has, for each stratum's releases, a count for each delay from 0."""

    days: list[list[Day]]
    released: list[int]
    recaptured: list[list[int | None]]
    unmarked: list[int | None]

    @property
    def first_days(self) -> list[datetime.date]:
        return [days[0].date for days in self.days]

    def holding(self, date: str) -> datetime.date:
        """The first day of the stratum that a date falls in, or of the nearest one."""
        return max((d for d in self.first_days if d.isoformat() <= date), default=self.first_days[0])

    def reading(self, name: str) -> list[float]:
        """Each stratum's mean, with a straight line across days that have no reading."""
        days = [day for stratum in self.days for day in stratum]
        read = {i: value for i, day in enumerate(days) if (value := day.readings.get(name)) is not None}
        if not read:
            raise EstimationError(f"{READINGS[name]} was read at no trap check. Choose another covariate.")
        daily, length = np.interp(range(len(days)), list(read), list(read.values())), len(self.days[0])
        return [float(daily[start : start + length].mean()) for start in range(0, len(days), length)]


def even_strata(log: TrapLog, length: int, *, group: str = "") -> EvenStrata:
    """From the first day that the trap fished to the last. A stratum with an incomplete day is unknown."""
    fished = [day.date for day in log.days.values() if day.complete or day.unmarked] or list(log.days)
    days = [day for day in log.days.values() if fished[0] <= day.date <= fished[-1]]
    strata = [days[start : start + length] for start in range(0, len(days), length)]
    places = {day.date: place for place, stratum in enumerate(strata) for day in stratum}
    known = [all(day.complete for day in stratum) for stratum in strata]
    released, recaptured = [0] * len(strata), np.zeros((len(strata), LONGEST_DELAY + 1), dtype=int)
    for trial in log.checked_trials(group):
        if trial.first_day not in places:
            continue
        place = places[trial.first_day]
        released[place] += trial.record["released"]
        for date, count in trial.recaptures.items():
            if date in places:
                recaptured[place, np.clip(places[date] - place, 0, LONGEST_DELAY)] += count
    delays = range(int(np.flatnonzero(recaptured.any(axis=0)).max(initial=0)) + 1)
    watched = known + [False] * LONGEST_DELAY
    return EvenStrata(
        strata,
        released,
        [
            [int(row[delay]) if released[place] and watched[place + delay] else None for delay in delays]
            for place, row in enumerate(recaptured)
        ],
        [
            sum(day.unmarked for day in stratum) if whole else None
            for stratum, whole in zip(strata, known, strict=True)
        ],
    )
