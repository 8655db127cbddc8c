"""Spawner surveys: the season's indices, and their calibration against abundance over the years."""

from dataclasses import replace
from typing import Any

import numpy as np
from django import forms

from estimation import EstimationError, area_under_curve, peak_count
from estimation.results import Caution, Estimate
from estimation.surveys.expansion import ENOUGH_YEARS
from estimation.surveys.indices import INDEX_NAMES
from weirlog.analysis.kind import Headline, Json, Kind, NotReady, OptionsForm, Outcome
from weirlog.jobs.progress import Progress
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of
from weirlog.studies.surveys import observers, years
from weirlog.studies.surveys.calibration import (
    Calibration,
    calibrations,
    expanded_years,
    leading_index,
)


def _optional(label: str, help_text: str = "", *, most: float = 366) -> forms.FloatField:
    return forms.FloatField(label=label, required=False, min_value=0.001, max_value=most, help_text=help_text)


class Options(OptionsForm):
    index = forms.ChoiceField(
        label="Index to expand",
        initial="",
        required=False,
        choices={
            "": "The peak count, or else the steadiest",
            **{n: n[0].upper() + n[1:] for n in INDEX_NAMES},
        },
    )
    include_dead = forms.BooleanField(label="The peak count includes dead fish", initial=True, required=False)
    stream_life = _optional("Stream life (days)", "With it, there is an area under the curve.")
    stream_life_se = _optional("SE of stream life")
    efficiency = forms.FloatField(
        label="Observer efficiency",
        initial=1,
        min_value=0.01,
        max_value=1,
        help_text="The share of fish seen.",
    )
    efficiency_se = _optional("SE of observer efficiency", most=1)
    redd_life = _optional("Redd life (days)", "How long a redd can be seen.")
    left_out = forms.MultipleChoiceField(
        label="Years left out of the mean factor",
        initial=[],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, season: Season, **kwargs: Any) -> None:
        super().__init__(*args, season=season, **kwargs)
        field: Any = self.fields["left_out"]
        field.choices = lambda: [
            (str(each.year), each.year) for each in season.project.seasons.order_by("year")
        ]


def _species_in(season: Season) -> list[str]:
    counted = live_records(season, "survey_count")
    reported = live_records(season, "season_summary").filter(quantity__in=["peak_count", "survey_index"])
    found = {
        code for rows in (counted, reported) for code in rows.order_by().values_list("species", flat=True)
    }
    return sorted(found | ({season.species} if season.kind == Season.Kind.SURVEYS else set()))


def _gather(season: Season, species: str, options: Json) -> Json:
    counts = years.counts_by_season(season, species)
    own = counts.get(str(season.id), [])
    reaches = rows_of(season.project.reaches.all(), ("name", "miles", "design", "stratum"))
    missed = live_records(season, "spawner_survey").filter(not_surveyed__isnull=False)
    return {
        "year": season.year,
        "counts": own,
        "not_surveyed": rows_of(missed, ("date", "reach__name", "not_surveyed")),
        "reaches": reaches,
        "years": years.project_years(season, species, counts, reaches, options),
        "occasions": observers.sampled_occasions(season, species) if own else [],
    }


def _compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    own = next((year for year in inputs["years"] if year["year"] == inputs["year"]), None)
    if own is None:
        raise NotReady(
            "Enter spawner surveys with their counts, or a peak count as a season summary. "
            "Counts of redds alone need the length of each reach."
        )
    if own["problem"]:
        raise EstimationError(own["problem"])
    surveys = years.as_surveys(inputs["counts"])
    has_peak = any(years.has_fish_count(survey, options) for survey in surveys)
    peak = peak_count(surveys, include_dead=options["include_dead"]) if has_peak else None
    area = _area(inputs["counts"], options)
    found = calibrations(inputs["years"], options["left_out"])
    leading = found[leading_index(list(own["indices"]), found, options["index"])]
    expanded = expanded_years(inputs["years"], leading)
    passes = observers.whole_stream_counts(inputs["counts"], inputs["occasions"])
    bias = observers.bias_of(passes, inputs["occasions"], own["abundance"])
    headline, cautions = _headline(own, leading, expanded.get(own["year"]), area)
    warnings = [warning for result in (peak, area, bias) if result for warning in result.warnings]
    return Outcome(
        result={
            "year": own["year"],
            "years": inputs["years"],
            "counts": inputs["counts"],
            "peak": peak,
            "area": area,
            "indices": years.indices_of(surveys, inputs["reaches"], options),
            "leading": leading.index,
            "calibrations": found,
            "expanded": expanded,
            "bias": bias,
        },
        headline=headline,
        warnings=[*cautions, *warnings, *_gaps(inputs, own, options)],
    )


def _area(counts: list[Json], options: Json) -> Estimate | None:
    if not options["stream_life"] or all(row["live"] is None for row in counts):
        return None
    return area_under_curve(
        [row["date"] for row in counts],
        [row["live"] for row in counts],
        reaches=[row["reach"] for row in counts],
        stream_life=options["stream_life"],
        efficiency=options["efficiency"],
        stream_life_se=options["stream_life_se"] or 0,
        efficiency_se=options["efficiency_se"] or 0,
    )


def _headline(
    own: Json, leading: Calibration, expanded: Estimate | None, area: Estimate | None
) -> tuple[Headline, tuple[Caution, ...]]:
    index, count, mean = leading.index, own["indices"][leading.index], leading.mean
    counted = f"{index} of {count:,.0f}" if index == years.PEAK else f"{index} of {count:,.2f}"
    if factor := leading.factors.get(own["year"]):
        note = f"{factor.abundance:,.0f} fish over a {counted}."
        if own["under_way"]:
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
        return Headline.of(area, "Escapement", note="By the area under the curve.", is_abundance=True), ()
    label = index[0].upper() + index[1:]
    headline = Headline(
        label=label, estimate=count, note="An index, not an escapement.", decimals=int(count % 1 > 0)
    )
    message = (
        "No year has both an abundance estimate and a count, so the count cannot be expanded. Enter another "
        "year's escapement as a season summary, or set a stream life for the area under the curve."
    )
    return headline, () if mean else (Caution("no_calibration_years", message),)


def _gaps(inputs: Json, own: Json, options: Json) -> list[Caution]:
    cautions = [
        Caution("year_left_out", f"The surveys of {year['year']} are left out. {year['problem']}")
        for year in inputs["years"]
        if year["problem"]
    ]
    if options["index"] and options["index"] not in own["indices"]:
        message = (
            f"This season has no {options['index']}, so another index stands in. "
            "Give the reaches their lengths, and set a stream or redd life."
        )
        cautions.append(Caution("no_such_index", message))
    surveyed = {row["reach"] for row in inputs["counts"]}
    unmeasured = [
        reach["name"] for reach in inputs["reaches"] if reach["name"] in surveyed and not reach["miles"]
    ]
    if 0 < len(unmeasured) < len(surveyed):
        message = f"The indices per mile leave out {', '.join(unmeasured)}. Give each reach its length."
        cautions.append(Caution("unmeasured_reaches", message))
    return cautions


KIND = Kind(
    name="surveys",
    label="Surveys",
    description="Counts of spawners, and how they relate to abundance.",
    species_in=_species_in,
    gather=_gather,
    compute=_compute,
    options_form=Options,
    reads="all seasons",
    is_index=True,
)
