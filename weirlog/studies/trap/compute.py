"""Run every trap model on a season, and lead with the biologist's choice."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from estimation import Caution, Estimate, EstimationError, Release, trap_season
from weirlog.analysis.kind import Headline, Json, Outcome
from weirlog.analysis.stored import as_stored
from weirlog.jobs.progress import Progress
from weirlog.studies.trap.fits import available, break_dates, efficiency_fit, history, spline_fit
from weirlog.studies.trap.options import MODEL_LABELS
from weirlog.studies.trap.result import (
    CatchDay,
    EfficiencyRelease,
    PooledExpansion,
    Spline,
    TrapResult,
    UnmatchedRecaptures,
)
from weirlog.studies.trap.trap_log import TrapLog, trap_log
from weirlog.studies.trap.wording import day_list

_LABEL = "Smolt run"
_REPLICATES = 5_000


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    log, model, group = trap_log(inputs, options), options["model"], options["group"]
    result = _records(log, inputs["species"], model, group)
    cautions = list(_cautions(log, inputs, options))
    if not log.checked_trials() or all(check.unmarked is None for check in log.checks):
        advice = (
            "Enter an efficiency release, and the trap check after it, to turn the catch into an estimate."
        )
        headline = Headline(label=_LABEL, estimate=None, note=f"{result.caught:,} caught so far")
        return Outcome.of(result, headline, [Caution("no_releases", advice), *cautions])

    settings = {
        "min_recaptures": options["min_recaptures"],
        "break_after": break_dates(options),
        "available": available(options),
        "rng": rng,
    }
    releases = _releases(log, group)
    seasons = {
        name: trap_season(log.checks, releases, model=name, replicates=_REPLICATES, **settings)
        for name in ("carlson", "simple")
    }
    if group and group not in seasons["carlson"].groups and {r.group for r in releases} != {group}:
        raise EstimationError(f"The group {group} has no estimate. Choose other releases in the settings.")
    leading: dict[str, Estimate] = {name: fit.groups.get(group, fit) for name, fit in seasons.items()}
    progress(0.3, "fitting the spline")
    try:
        leading["spline"] = spline_fit(log, options, rng)
        result.spline = as_stored(Spline, leading["spline"])
    except EstimationError as error:
        if model == "spline":
            raise
        result.spline_problem = str(error)
    try:
        result.efficiency = efficiency_fit(log)
    except EstimationError as error:
        result.efficiency_problem = str(error)
    progress(0.8, "retracing the season")
    result.history = history(log, options, rng)
    result.carlson = as_stored(PooledExpansion, seasons["carlson"])
    result.simple = as_stored(PooledExpansion, seasons["simple"])

    # The gaps are named by date above, and groups that differ bear on any model that pools them.
    cautions += [caution for caution in leading[model].warnings if caution.code != "unknown_catch"]
    if model == "spline" and not group:
        cautions += [caution for caution in seasons["carlson"].warnings if caution.code == "groups_differ"]
    note = f"{MODEL_LABELS[model]} model{f'; {group} releases' if group else ''}"
    if model == "spline" and result.spline and result.spline.summary == "median":
        note += "; posterior median"
    if fall_back := seasons["carlson"].fall_back:
        note += f"; allows for {1 - fall_back.share:.0%} fall-back"
    headline = Headline.of(leading[model], _LABEL, note=note, is_abundance=inputs["is_abundance"])
    return Outcome.of(result, headline, cautions)


def _releases(log: TrapLog, chosen_group: str) -> list[Release]:
    """Releases are treatments only where the design put different ones side by side."""
    trials = log.checked_trials()
    side_by_side = len({(t.first_day, t.group) for t in trials}) > len({t.first_day for t in trials})
    return [t.release() if side_by_side or chosen_group else replace(t.release(), group="") for t in trials]


def _records(log: TrapLog, species: str, model: str, group: str) -> TrapResult:
    return TrapResult(
        species=species,
        model=model,
        group=group,
        caught=sum(day.unmarked for day in log.days.values()),
        gaps=[day.date.isoformat() for day in log.days.values() if not day.complete],
        days=[
            CatchDay(
                date=day.date.isoformat(),
                unmarked=day.unmarked if day.complete or day.unmarked else None,
                wire_tagged=day.wire_tagged,
                complete=day.complete,
                gage=day.readings.get("gage"),
            )
            for day in log.days.values()
        ],
        releases=[
            EfficiencyRelease(
                **trial.record,
                group=trial.group,
                recaptured=trial.recaptures.total() if trial.first_day else None,
            )
            for trial in log.trials
        ],
        unmatched=as_stored(list[UnmatchedRecaptures], log.unmatched),
    )


def _cautions(log: TrapLog, inputs: Json, options: Json) -> Iterable[Caution]:
    gaps = [day.date for day in log.days.values() if not day.complete]
    if gaps and options["model"] != "spline":
        yield Caution(
            "trap_gaps",
            f"The trap was stopped, not counted or not checked for some or all of {day_list(gaps)}. This "
            "model leaves out the fish missed then, so the spline model, which estimates them, is "
            "recommended.",
        )
    checked = {check["date"] for check in inputs["checks"]}
    if skipped := [date for date in gaps if date.isoformat() not in checked and not log.days[date].unmarked]:
        yield Caution(
            "days_not_checked",
            f"There is no trap check for {day_list(skipped)}, so the catch is taken as unknown. If the trap "
            "fished through, fill in “Fishing since” on the next check.",
        )
    if log.unmatched:
        yield Caution(
            "unmatched_recaptures",
            f"Recaptures that fit no release by clip and date are left out, so the estimate may be high: "
            f"{sum(line['count'] for line in log.unmatched):,} on "
            f"{day_list(sorted({line['date'] for line in log.unmatched}))}. Correct their clips, or enter "
            "their release.",
        )
    if over := [t for t in log.trials if t.own_total is not None and t.recaptures.total() > t.own_total]:
        yield Caution(
            "recaptures_over_total",
            "The trap checks have more recaptures than the release's own total, and theirs are used, for the "
            f"releases of {day_list(sorted({t.record['date'] for t in over}))}. Correct one of the two.",
        )
    if log.ambiguous:
        yield Caution(
            "ambiguous_recaptures",
            f"Recaptures that fit several releases of one day went to the last of them: {log.ambiguous:,} in "
            "all. That blurs the treatment groups. Give each its clip, or name its release.",
        )
    if len(traps := sorted({check["site"] for check in inputs["checks"]})) > 1:
        yield Caution(
            "several_traps",
            f"The catches of {', '.join(traps)} are added up as one trap's. That holds only if they fish "
            "side by side; otherwise choose one in the settings.",
        )
