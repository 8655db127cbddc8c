"""Fit the chosen model to the capture histories."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from estimation import EstimationError, jolly_seber, schnabel
from estimation.jolly_seber_checks import FEWEST_OCCASIONS
from estimation.results import Estimate
from weirlog.analysis.kind import Headline, Json, NotReady, Outcome
from weirlog.analysis.stored import as_stored
from weirlog.jobs.progress import Progress, no_progress
from weirlog.studies.open_population.fractions import marked_fractions
from weirlog.studies.open_population.gather import histories_from
from weirlog.studies.open_population.linking import TaggedFish
from weirlog.studies.open_population.occasions import Occasion
from weirlog.studies.open_population.result import (
    EstimateToDate,
    JollySeberFit,
    OccasionDates,
    OpenPopulationResult,
    SchnabelFit,
)

MOST_EARLIER_FITS = 12


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    found = histories_from(inputs, options)
    is_open = options["model"] == "jolly-seber"
    needed = FEWEST_OCCASIONS if is_open else 2
    if len(found.occasions) < needed or not found.fish:
        raise NotReady(f"Enter capture events, with their tagged fish, on {needed} or more occasions.")
    fish = [each for each in found.fish if _counts(each, options)]
    if not fish:
        raise EstimationError("No fish is of the sex and length asked for. Change them under Settings.")
    fit = _fit(fish, found.occasions, options, rng, progress)
    handled = sum(each.count for each in fish)
    label = "Escapement" if is_open else "Abundance"
    of_sex = {"F": " of females", "M": " of males"}.get(options["sex"], "")
    note = f"{fit.method.title()}, from {handled:,} fish on {len(fit.strata)} occasions."
    result = OpenPopulationResult(
        fit=as_stored(JollySeberFit, fit) if is_open else as_stored(SchnabelFit, fit),
        occasions=[OccasionDates(each.name, each.first, each.last) for each in found.occasions],
        fractions=marked_fractions(fish, inputs["events"], rng),
        so_far=_as_the_season_went(fish, found.occasions, fit, options),
        retagged=sum(len(each.tags) > 1 for each in fish),
        left_out=sum(each.count for each in found.fish) - handled,
    )
    headline = Headline.of(fit, label + of_sex, note=note, is_abundance=not of_sex)
    return Outcome.of(result, headline, [*found.warnings, *fit.warnings])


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
) -> list[EstimateToDate]:
    """The estimate that the data gave after each occasion, or after evenly spaced ones if there are many."""
    fits = {len(occasions): whole}
    quick = {**options, "replicates": 0}
    for last in range(2, len(occasions), math.ceil(len(occasions) / MOST_EARLIER_FITS)):
        so_far = [replace(each, codes=each.codes[:last]) for each in fish if any(each.codes[:last])]
        with contextlib.suppress(EstimationError):
            fits[last] = _fit(so_far, occasions[:last], quick, np.random.default_rng(0), no_progress)
    return [
        EstimateToDate(occasions[last - 1].last, fit.estimate, fit.lower, fit.upper)
        for last, fit in sorted(fits.items())
    ]
