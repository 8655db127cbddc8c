"""Escapement from fish that are tagged and recaptured over many occasions."""

import contextlib
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from django import forms

from estimation import EstimationError, jolly_seber, schnabel
from estimation.experiment.table import LOST_TAG
from estimation.jolly_seber_checks import FEWEST_OCCASIONS
from estimation.results import Caution, Estimate
from weirlog.analysis.kind import Headline, Json, Kind, NotReady, OptionsForm, Outcome
from weirlog.jobs.progress import Progress, no_progress
from weirlog.projects.models import Season
from weirlog.records.reading import live_records, rows_of
from weirlog.studies.open_population.fractions import marked_fractions
from weirlog.studies.open_population.linking import TaggedFish, link_captures
from weirlog.studies.open_population.occasions import Occasion, occasions_of, pooled_ranges

MOST_EARLIER_FITS = 12
_EVENT_FIELDS = ("id", "date", "end_date", "time", "occasion", "site__name", "gear")
_FISH_FIELDS = (
    *("capture_event", "date", "count", "recaptured", "tag", "tag_colour", "tag_lost", "new_tag"),
    *("new_tag_colour", "mark_given", "marks_seen", "sex", "length", "fate"),
)


class Options(OptionsForm):
    model = forms.ChoiceField(
        initial="jolly-seber",
        choices={
            "jolly-seber": "Jolly-Seber: fish arrive and die",
            "schnabel": "Schnabel: a closed population",
        },
    )
    grouping = forms.ChoiceField(
        label="Occasions",
        initial="numbered",
        choices={"numbered": "As numbered, or else by week", "week": "By week", "day": "By day"},
    )
    pool = forms.CharField(
        label="Pool occasions", initial="", required=False, max_length=200, help_text="Such as 3-4, 6-7."
    )
    adjustment = forms.ChoiceField(
        label="Between occasions, fish arrive",
        initial="schwarz",
        choices={"schwarz": "Evenly (Schwarz et al.)", "sykes-botsford": "Midway (Sykes and Botsford)"},
    )
    sex = forms.ChoiceField(initial="", required=False, choices={"": "Both", "F": "Females", "M": "Males"})
    min_length = forms.FloatField(
        label="Shortest fish (mm)", required=False, min_value=0, help_text="Leaves out jacks."
    )
    alpha = forms.FloatField(label="Alpha for Pollock's tests", initial=0.05, min_value=0.001, max_value=0.5)
    replicates = forms.IntegerField(
        label="Bootstrap replicates", initial=1000, min_value=100, max_value=20_000
    )

    def clean_pool(self) -> str:
        try:
            pooled_ranges(self.cleaned_data["pool"])
        except ValueError as fault:
            raise forms.ValidationError(str(fault)) from None
        return str(self.cleaned_data["pool"])


@dataclass(frozen=True)
class SeasonHistories:
    occasions: list[Occasion]
    fish: list[TaggedFish]
    warnings: list[Caution]


def season_histories(season: Season, species: str | None = None) -> SeasonHistories:
    """Every fish's capture history, over the occasions that the season's analysis uses."""
    species = species or season.species
    analysis = season.analyses.filter(kind=KIND.name, species=species).first()
    options = KIND.options(season, analysis.options if analysis else {})
    return histories_from(_gather(season, species, options), options)


def histories_from(inputs: Json, options: Json) -> SeasonHistories:
    occasions = occasions_of(inputs["events"], grouping=options["grouping"], pool=options["pool"])
    index = {event: i for i, occasion in enumerate(occasions) for event in occasion.events}
    times = {event["id"]: event["time"] or "" for event in inputs["events"]}

    def when(row: Json) -> tuple[Any, ...]:
        # Tablets sync in any order, so within a visit tagging goes first, then retagging, and death last.
        event, is_removed = row["capture_event"], row["fate"] != "released"
        return (
            index[event],
            row["date"],
            times[event],
            is_removed,
            bool(row["recaptured"]),
            not row["new_tag"],
        )

    captures = [
        {**row, **_lost_tag(row), "occasion": index[row["capture_event"]], "order": order}
        for order, row in enumerate(sorted(inputs["fish"], key=when))
    ]
    return SeasonHistories(occasions, *link_captures(captures, len(occasions)))


def _lost_tag(row: Json) -> Json:
    """A "TL" in the tag field is no number that fish could share."""
    return {"tag": None, "tag_lost": True} if (row["tag"] or "").upper() in LOST_TAG else {}


def _gather(season: Season, species: str, options: Json) -> Json:
    events = live_records(season, "capture_event").filter(opportunistic=False)
    fish = live_records(season, "fish").filter(species=species, capture_event__opportunistic=False)
    gears = season.project.code_labels("gear")
    return {
        "events": [{**e, "gear": gears.get(e["gear"], e["gear"])} for e in rows_of(events, _EVENT_FIELDS)],
        "fish": rows_of(fish, _FISH_FIELDS),
    }


def _compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    found = histories_from(inputs, options)
    needed = FEWEST_OCCASIONS if options["model"] == "jolly-seber" else 2
    if len(found.occasions) < needed or not found.fish:
        raise NotReady(f"Enter capture events, with their tagged fish, on {needed} or more occasions.")
    fish = [each for each in found.fish if _counts(each, options)]
    if not fish:
        raise EstimationError("No fish is of the sex and length asked for. Change them under Settings.")
    fit = _fit(fish, found.occasions, options, rng, progress)
    handled = sum(each.count for each in fish)
    label = "Escapement" if options["model"] == "jolly-seber" else "Abundance"
    of_sex = {"F": " of females", "M": " of males"}.get(options["sex"], "")
    note = f"{fit.method.title()}, from {handled:,} fish on {len(fit.strata)} occasions."
    return Outcome(
        result={
            "fit": fit,
            "occasions": [{"name": o.name, "first": o.first, "last": o.last} for o in found.occasions],
            "fractions": marked_fractions(fish, inputs["events"], rng),
            "so_far": _as_the_season_went(fish, found.occasions, fit, options),
            "retagged": sum(len(each.tags) > 1 for each in fish),
            "left_out": sum(each.count for each in found.fish) - handled,
        },
        headline=Headline.of(fit, label + of_sex, note=note, is_abundance=not of_sex),
        warnings=[*found.warnings, *fit.warnings],
    )


def _counts(fish: TaggedFish, options: Json) -> bool:
    is_short = fish.length is not None and fish.length < (options["min_length"] or 0)
    return not is_short and options["sex"] in ("", fish.sex)


def _fit(
    fish: list[TaggedFish],
    occasions: list[Occasion],
    options: Json,
    rng: np.random.Generator,
    progress: Progress,
) -> Estimate:
    histories, counts = [each.codes for each in fish], [each.count for each in fish]
    names = [occasion.name for occasion in occasions]
    if options["model"] == "schnabel":
        return schnabel(histories, counts, occasions=names)
    return jolly_seber(
        histories,
        counts,
        occasions=names,
        adjustment=options["adjustment"],
        replicates=options["replicates"],
        alpha=options["alpha"],
        rng=rng,
        progress=lambda done, total: progress(done / total, f"bootstrap replicate {done:,} of {total:,}"),
    )


def _as_the_season_went(
    fish: list[TaggedFish], occasions: list[Occasion], whole: Estimate, options: Json
) -> list[Json]:
    """The estimate that the data gave after each occasion, or after evenly spaced ones if there are many."""
    fits = {len(occasions): whole}
    quick = {**options, "replicates": 0}
    for last in range(2, len(occasions), math.ceil(len(occasions) / MOST_EARLIER_FITS)):
        so_far = [replace(each, codes=each.codes[:last]) for each in fish if any(each.codes[:last])]
        with contextlib.suppress(EstimationError):
            fits[last] = _fit(so_far, occasions[:last], quick, np.random.default_rng(0), no_progress)
    return [
        {"date": occasions[last - 1].last, "estimate": fit.estimate, "lower": fit.lower, "upper": fit.upper}
        for last, fit in sorted(fits.items())
    ]


KIND = Kind(
    name="open_population",
    label="Open population",
    description="Escapement from fish tagged and recaptured while others arrive and die.",
    species_in=lambda season: [season.species] if season.kind == Season.Kind.OPEN_POPULATION else [],
    gather=_gather,
    compute=_compute,
    options_form=Options,
)
