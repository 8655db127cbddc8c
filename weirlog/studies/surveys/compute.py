"""A season's indices, their calibration, and the number that stands for them."""

from dataclasses import replace

import numpy as np
from django.utils.text import capfirst

from estimation import EstimationError, area_under_curve, peak_count
from estimation.results import Caution, Estimate
from estimation.surveys.area import LIFE, AreaUnderCurve
from estimation.surveys.expansion import ENOUGH_YEARS
from weirlog.analysis.kind import Headline, Json, NotReady, Outcome
from weirlog.analysis.stored import Inputs, as_stored
from weirlog.jobs.progress import Progress
from weirlog.studies.surveys import observers, years
from weirlog.studies.surveys.calibration import Calibration, calibrations, expanded_years, leading_index
from weirlog.studies.surveys.observers import SampledOccasion
from weirlog.studies.surveys.result import (
    Area,
    Bias,
    Count,
    IndexCalibration,
    Peak,
    SurveyFit,
    SurveyReach,
    SurveysResult,
    SurveysSettings,
    Year,
)


class _Gathered(Inputs):
    year: int
    years: list[Year]
    counts: list[Count]
    reaches: list[SurveyReach]
    occasions: list[SampledOccasion]


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    given, settings = as_stored(_Gathered, inputs), as_stored(SurveysSettings, options)
    own = next((year for year in given.years if year.year == given.year), None)
    if own is None:
        raise NotReady(
            "Enter spawner surveys with their counts, or a peak count as a season summary. "
            "Counts of redds alone need the length of each reach."
        )
    if own.problem:
        raise EstimationError(own.problem)
    surveys = years.as_surveys(given.counts)
    has_peak = any(years.has_fish_count(survey, settings) for survey in surveys)
    peak = peak_count(surveys, include_dead=settings.include_dead) if has_peak else None
    area = _area(given.counts, options)
    found = calibrations(given.years, options["left_out"])
    leading = found[leading_index(list(own.indices), found, options["index"])]
    expanded = expanded_years(given.years, leading)
    passes = observers.whole_stream_counts(given.counts, given.occasions)
    bias = observers.bias_of(passes, given.occasions, own.abundance)
    headline, cautions = _headline(own, leading, expanded.get(own.year), area)
    warnings = [warning for fit in (peak, area, bias) if fit for warning in fit.warnings]
    result = SurveysResult(
        year=own.year,
        years=given.years,
        counts=given.counts,
        peak=as_stored(Peak, peak) if peak else None,
        area=as_stored(Area, area) if area else None,
        indices=years.indices_of(surveys, given.reaches, settings),
        leading=leading.index,
        calibrations=as_stored(dict[str, IndexCalibration], found),
        expanded=as_stored(dict[str, SurveyFit], expanded),
        bias=as_stored(Bias, bias) if bias else None,
    )
    return Outcome.of(result, headline, [*cautions, *warnings, *_gaps(given, own, options)])


def _area(counts: list[Count], options: Json) -> AreaUnderCurve | None:
    if not options["stream_life"] or all(row.live is None for row in counts):
        return None
    return area_under_curve(
        [row.date for row in counts],
        [row.live for row in counts],
        reaches=[row.reach for row in counts],
        stream_life=options["stream_life"],
        efficiency=options["efficiency"],
        stream_life_se=options["stream_life_se"] or 0,
        efficiency_se=options["efficiency_se"] or 0,
        count_cv=options.get("count_cv"),
    )


def _headline(
    own: Year, leading: Calibration, expanded: Estimate | None, area: AreaUnderCurve | None
) -> tuple[Headline, tuple[Caution, ...]]:
    index, count, mean = leading.index, own.indices[leading.index], leading.mean
    counted = f"{index} of {count:,.0f}" if index == years.PEAK else f"{index} of {count:,.2f}"
    if factor := leading.factors.get(own.year):
        note = f"{factor.abundance:,.0f} fish over a {counted}."
        if own.under_way:
            note += " The season is not over."
        return Headline.of(factor, "Expansion factor", note=note, decimals=1), factor.warnings
    if expanded and mean:
        note = f"A {counted}, times the mean expansion factor of {mean.estimate:,.2f}."
        # On one degree of freedom the interval spans orders of magnitude, and would swamp every chart.
        if len(mean.strata) < ENOUGH_YEARS:
            expanded = replace(expanded, interval=None)
            note += " Too few years are calibrated to give a useful interval."
        return Headline.of(expanded, "Expanded escapement", note=note, is_abundance=True), expanded.warnings
    if area:
        note = "By the area under the curve."
        if area.interval and LIFE not in area.allows_for:
            note += " The interval takes the stream life as exact."
        return Headline.of(area, "Escapement", note=note, is_abundance=True), ()
    note = "An index, not an escapement."
    headline = Headline(label=capfirst(index), estimate=count, note=note, decimals=1 if count % 1 else 0)
    message = (
        "No year has both an abundance estimate and a count, so the count cannot be expanded. Enter another "
        "year's escapement as a season summary, or set a stream life for the area under the curve."
    )
    return headline, () if mean else (Caution("no_calibration_years", message),)


def _gaps(given: _Gathered, own: Year, options: Json) -> list[Caution]:
    cautions = [
        Caution("year_left_out", f"The surveys of {year.year} are left out. {year.problem}")
        for year in given.years
        if year.problem
    ]
    if options["index"] and options["index"] not in own.indices:
        message = (
            f"This season has no {options['index']}, so another index stands in. "
            "Give the reaches their lengths, and set a stream or redd life."
        )
        cautions.append(Caution("no_such_index", message))
    surveyed = {row.reach for row in given.counts}
    unmeasured = [reach.name for reach in given.reaches if reach.name in surveyed and not reach.miles]
    if 0 < len(unmeasured) < len(surveyed):
        message = f"The indices per mile leave out {', '.join(unmeasured)}. Give each reach its length."
        cautions.append(Caution("unmeasured_reaches", message))
    return cautions
