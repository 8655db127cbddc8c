"""The fits that stand beside the Carlson and simple estimates."""

import datetime
from dataclasses import replace
from typing import Any, cast

import numpy as np

from estimation import EfficiencyModel, EstimationError, SplineEstimate, efficiency_model, trap, trap_season
from weirlog.analysis.kind import Json
from weirlog.studies.trap.even_strata import even_strata
from weirlog.studies.trap.groups import time_of_day
from weirlog.studies.trap.options import READINGS
from weirlog.studies.trap.result import EstimateToDate
from weirlog.studies.trap.trap_log import TrapLog

HISTORY_POINTS = 12
# A covariate recorded for fewer releases than this would cost more in releases than it explains.
_RECORDED_SHARE = 0.8


def break_dates(options: Json) -> list[datetime.date]:
    return [datetime.date.fromisoformat(date) for date in options["break_after"]]


def available(options: Json) -> str | None:
    """An earlier release's run has no such setting."""
    return options.get("available") or None


def spline_fit(log: TrapLog, options: Json, rng: np.random.Generator) -> SplineEstimate:
    """Each break is a step in efficiency, where there are releases on both sides of it."""
    strata = even_strata(log, options["stratum_days"], group=options["group"])
    tried = [
        day
        for day, recaptures in zip(strata.first_days, strata.recaptured, strict=True)
        if any(count is not None for count in recaptures)
    ]
    covariates: dict[str, list[float]] = {
        f"after {date}": [day > date for day in strata.first_days]
        for date in break_dates(options)
        if tried and tried[0] <= date < tried[-1]
    }
    if name := options["covariate"]:
        covariates[READINGS[name]] = strata.reading(name)
    jumps = [strata.holding(date) for date in options["jump_after"] if date >= str(strata.first_days[0])]
    counts = strata.released, strata.recaptured, strata.unmarked
    fit = trap(
        *counts,
        strata=strata.first_days,
        model="spline",
        jump_after=jumps,
        covariates=covariates,
        available=available(options),
        rng=rng,
    )
    return cast(SplineEstimate, fit)


def efficiency_fit(log: TrapLog) -> EfficiencyModel | None:
    """On each covariate that was recorded and that varied. Readings are those of the day after release."""
    trials = log.checked_trials()
    readings = [log.days[trial.first_day].readings for trial in trials if trial.first_day]
    candidates: dict[str, list[Any]] = {
        "Release time": [time_of_day(trial.record["time"]) for trial in trials],
        "Distance": [trial.record["distance"] for trial in trials],
        **{label: [read.get(name) for read in readings] for name, label in READINGS.items()},
    }
    classes = [
        read.get("turbidity_class") if (own := trial.record["turbidity_class"]) is None else own
        for trial, read in zip(trials, readings, strict=True)
    ]
    if not _usable(candidates["Turbidity"]):
        candidates["Turbidity class"] = classes
    covariates = {name: values for name, values in candidates.items() if _usable(values)}
    if not covariates:
        return None
    crossed = [name for name in covariates if name.startswith("Turbidity") and "Release time" in covariates]
    return efficiency_model(
        [trial.record["released"] for trial in trials],
        [trial.recaptures.total() for trial in trials],
        covariates,
        interactions=[("Release time", name) for name in crossed],
    )


def _usable(values: list[Any]) -> bool:
    recorded = [value for value in values if value is not None]
    return len(recorded) >= _RECORDED_SHARE * len(values) and len(set(recorded)) > 1


def history(log: TrapLog, options: Json, rng: np.random.Generator) -> list[EstimateToDate]:
    """Carlson's estimate as it stood on some days of the season, from what was known by then."""
    trials = log.checked_trials(options["group"])
    first, last = trials[0].first_day or min(log.days), max(log.days)
    offsets = np.unique(np.linspace(0, max((last - first).days, 0), HISTORY_POINTS).round())
    points = []
    for date in (first + datetime.timedelta(days=offset) for offset in offsets.tolist()):
        try:
            result = trap_season(
                [check for check in log.checks if check.time.date() <= date or date == last],
                [replace(trial.release(until=date), group="") for trial in trials],
                min_recaptures=options["min_recaptures"],
                break_after=break_dates(options),
                available=available(options),
                replicates=0,
                rng=rng,
            )
        except EstimationError:
            # There was no estimate on that day either, as just after a break.
            continue
        points.append(EstimateToDate(date.isoformat(), result.estimate, result.lower, result.upper))
    return points
