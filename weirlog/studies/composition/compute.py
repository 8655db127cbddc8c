"""Estimate composition from pooled samples, from weir samples by period, or from summaries."""

import math
from typing import Any, NamedTuple

import msgspec
import numpy as np

from estimation import Caution, composition
from estimation.ages import age_class
from estimation.experiment.run_composition import CompositionSource
from weirlog.analysis.kind import Headline, Json, Outcome, given_cautions
from weirlog.analysis.stored import as_stored
from weirlog.analysis.stored_composition import Composition
from weirlog.jobs.progress import Progress
from weirlog.studies.composition.result import CompositionResult, Period


class Line(NamedTuple):
    date: str | None
    age: str | None
    sex: str | None
    length: float | None
    released: bool
    fish: int


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    cautions = given_cautions(inputs)
    if inputs["source"] == "two_event":
        found, periods = as_stored(Composition, inputs["settled"]), None
        events = as_stored(list[CompositionSource], inputs["events"])
        from_summaries, finite_population = inputs["from_summaries"], True
    else:
        found, periods = _estimated(inputs, options, cautions)
        events, from_summaries = None, inputs["source"] == "summaries"
        finite_population = options["finite_population"] and found.estimate is not None
    if left_out := inputs.get("other_lengths"):
        message = f"{left_out:,} lengths are not {inputs['length_type']} and were left out."
        cautions.append(Caution("other_length_type", f"{message} Convert them to use them."))
    result = CompositionResult(
        **msgspec.structs.asdict(found),
        source=inputs["source"],
        species=inputs["species"],
        length_type=inputs["length_type"],
        adults=inputs["adults"],
        from_summaries=from_summaries,
        finite_population=finite_population,
        events=events,
        periods=periods,
    )
    return Outcome.of(result, _headline(result), [*result.warnings, *cautions])


def _estimated(inputs: Json, options: Json, cautions: list[Caution]) -> tuple[Composition, list[Period]]:
    from_summaries = inputs["source"] == "summaries"
    if from_summaries:
        lines = [
            Line(None, s["age"], s["sex"], s["mean_length"], True, round(s["value"]))
            for s in inputs["summaries"]
        ]
    else:
        lines = [Line(*line) for line in inputs["fish"]]
    total = inputs.get("abundance")
    abundance: Any = (total["estimate"], total["se"]) if total else None
    periods: list[Period] = []
    if total and "weeks" in inputs:
        # Fish that died at the weir add to the sample, unless that would make it outnumber the passage.
        for sample in (lines, [line for line in lines if line.released]):
            found = _periods(inputs["weeks"], sample, options["least_per_period"])
            if sample and all(period.sampled <= period.passage for period in found):
                lines, periods = sample, found
                abundance = _period_abundances(periods, total["se"] or 0)
                break
    if total and not periods and sum(line.fish for line in lines) > total["estimate"]:
        message = (
            f"More fish were sampled than the {total['estimate']:,.0f} in the run, so only proportions are "
            "given. Check the counts, and that fish handled twice are marked as recaptures."
        )
        cautions.append(Caution("sample_exceeds_run", message))
        abundance = None
    dates, ages, sexes, lengths, _, counts = zip(*lines, strict=True)
    estimate = composition(
        age=ages,
        sex=sexes,
        length=lengths,
        count=counts,
        stratum=[_period_of(date, periods).first_day for date in dates] if periods else None,
        abundance=abundance,
        finite_population=options["finite_population"],
    )
    result = as_stored(Composition, estimate)
    if from_summaries:
        # A mean length says nothing of the spread about it.
        result.by_length = []
        result.strata = [stratum | {"se_length": None} for stratum in result.strata]
        for group in (result.overall, *result.by_age, *result.by_sex, *result.by_age_and_sex):
            group.se_length = None
    return result, periods


def _periods(weeks: list[Json], lines: list[Line], least: int) -> list[Period]:
    """Join each week to the next until it has enough fish aged, or sampled if none is aged yet."""
    singles = [
        Period(w["first_day"], w["last_day"], w["estimate"] or 0, w["filled"], sampled=0, aged=0)
        for w in weeks
    ]
    for line in lines:
        week = _period_of(line.date, singles)
        week.sampled += line.fish
        week.aged += line.fish if age_class(line.age) else 0
    by_age = any(week.aged for week in singles)

    def short(period: Period) -> bool:
        return (period.aged if by_age else period.sampled) < least

    periods = singles[:1]
    for week in singles[1:]:
        if short(periods[-1]):
            periods[-1].join(week)
        else:
            periods.append(week)
    if len(periods) > 1 and short(periods[-1]):
        last = periods.pop()
        periods[-1].join(last)
    return periods


def _period_of(date: str | None, periods: list[Period]) -> Period:
    return next((period for period in periods if (date or "") <= period.last_day), periods[-1])


def _period_abundances(periods: list[Period], se: float) -> dict[str, tuple[float, float]]:
    """Counted fish have no error, so the total's variance is shared among the filled ones."""
    filled = sum(period.filled for period in periods) or 1
    return {p.first_day: (p.passage, se * math.sqrt(max(p.filled / filled, 0))) for p in periods}


def _headline(result: Composition) -> Headline:
    aged, sexed = (sum(group.n for group in groups) for groups in (result.by_age, result.by_sex))
    notes = []
    if aged:
        commonest = max(result.by_age, key=lambda group: group.proportion)
        notes.append(f"An estimated {commonest.proportion:.0%} of the run were age {commonest.age}.")
    if sexed:
        females = sum(group.proportion for group in result.by_sex if group.sex == "F")
        notes.append(f"An estimated {females:.0%} of the run were female.")
    if aged or sexed:
        label = "Fish aged" if aged else "Fish sexed"
        return Headline(label=label, estimate=aged or sexed, note=" ".join(notes))
    overall = result.overall
    return Headline(label="Mean length (mm)", estimate=overall.mean_length, se=overall.se_length)
