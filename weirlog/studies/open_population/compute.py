"""Fit the chosen model to the capture histories, or to the counts of batch marks."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from estimation import EstimationError, TooSparse, jolly_seber, schnabel, schnabel_from_counts
from estimation.histories import checked_histories
from estimation.jolly_seber_checks import FEWEST_OCCASIONS, too_much_pooled
from estimation.jolly_seber_pooling import PROPOSAL, proposal, workable_pooling
from estimation.pools import pooled_ranges, written
from estimation.results import Caution, Estimate
from weirlog.analysis.kind import Headline, Json, NotReady, Outcome, given_cautions
from weirlog.analysis.stored import as_stored
from weirlog.jobs.progress import Progress, no_progress
from weirlog.studies.open_population.catches import (
    Catch,
    catches_of_batches,
    catches_of_tagged,
    is_batch_marked,
)
from weirlog.studies.open_population.fractions import marked_fractions
from weirlog.studies.open_population.gather import captures_in_order, histories_from
from weirlog.studies.open_population.linking import TaggedFish
from weirlog.studies.open_population.occasions import Occasion, occasions_of
from weirlog.studies.open_population.result import (
    EstimateToDate,
    JollySeberFit,
    OccasionDates,
    OpenPopulationResult,
    SchnabelFit,
)

MOST_EARLIER_FITS = 12

_Fish = TypeVar("_Fish", TaggedFish, Catch)


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    if options["model"] == "schnabel" and is_batch_marked(inputs["fish"]):
        return _from_batches(inputs, options, rng)
    found = histories_from(inputs, options)
    is_open = options["model"] == "jolly-seber"
    if is_open and is_batch_marked(inputs["fish"]) and not any(each.tag for each in found.fish):
        raise EstimationError(
            "No fish has a numbered tag, and Jolly-Seber must follow each fish. For batch marks in a closed "
            "population, choose Schnabel under Settings."
        )
    if is_open and options["pool"] and len(found.occasions) < FEWEST_OCCASIONS <= _unpooled(inputs, options):
        raise EstimationError(too_much_pooled(len(found.occasions)))
    _check_ready(found.occasions, bool(found.fish), FEWEST_OCCASIONS if is_open else 2)
    fish = _chosen(found.fish, options)
    try:
        fit = _fit(fish, found.occasions, options, rng, progress)
    except TooSparse as sparse:
        how = "under Settings, set “Pool occasions” to"
        raise TooSparse(sparse.cause, _workable_pooling(inputs, options), how) from None
    if any(caution.code == PROPOSAL for caution in fit.warnings):
        others = [caution for caution in fit.warnings if caution.code != PROPOSAL]
        fit = replace(fit, warnings=(*others, *proposal(_workable_pooling(inputs, options))))

    def fit_up_to(last: int) -> Estimate:
        so_far = [replace(each, codes=each.codes[:last]) for each in fish if any(each.codes[:last])]
        quick = {**options, "replicates": 0}
        return _fit(so_far, found.occasions[:last], quick, np.random.default_rng(0), no_progress)

    result = OpenPopulationResult(
        fit=as_stored(JollySeberFit, fit) if is_open else as_stored(SchnabelFit, fit),
        occasions=_dates(found.occasions),
        fractions=marked_fractions(catches_of_tagged(fish), inputs["events"], rng),
        so_far=_as_the_season_went(found.occasions, fit, fit_up_to),
        retagged=sum(len(each.tags) > 1 for each in fish),
        left_out=sum(each.count for each in found.fish) - sum(each.count for each in fish),
    )
    return _outcome(result, fit, options, found.warnings)


def _from_batches(inputs: Json, options: Json, rng: np.random.Generator) -> Outcome:
    """A batch mark cannot show that a fish was caught twice in a week or a pool, so days are never joined."""
    is_numbered = options["grouping"] == "numbered" and any(event["occasion"] for event in inputs["events"])
    occasions = occasions_of(inputs["events"], grouping="numbered" if is_numbered else "day", pool="")
    _check_ready(occasions, True, 2)
    every, cautions = catches_of_batches(captures_in_order(inputs, occasions), len(occasions))
    catches = _chosen(every, options)
    if options["pool"] or options["grouping"] == "week":
        message = (
            "Occasions were not pooled or joined into weeks, since a batch mark cannot show that a fish was "
            "caught twice in one. Schnabel's estimate needs no pooling; clear that setting."
        )
        cautions.append(Caution("not_pooled", message))
    counts = np.zeros((3, len(occasions)), dtype=int)
    for catch in catches:
        counts[:, catch.occasion] += np.multiply(catch.count, (1, catch.recaptured, catch.released_marked))

    def fit_up_to(last: int) -> Estimate:
        caught, recaptured, released = counts[:, :last].tolist()
        names = [occasion.name for occasion in occasions[:last]]
        return schnabel_from_counts(caught, recaptured, released, occasions=names)

    fit = fit_up_to(len(occasions))
    result = OpenPopulationResult(
        fit=as_stored(SchnabelFit, fit),
        occasions=_dates(occasions),
        fractions=marked_fractions(catches, inputs["events"], rng),
        so_far=_as_the_season_went(occasions, fit, fit_up_to),
        retagged=0,
        left_out=sum(each.count for each in every) - sum(each.count for each in catches),
        batch_marked=True,
    )
    return _outcome(result, fit, options, [*cautions, *given_cautions(inputs)])


def _outcome(result: OpenPopulationResult, fit: Estimate, options: Json, cautions: list[Caution]) -> Outcome:
    label = "Escapement" if options["model"] == "jolly-seber" else "Abundance"
    of_sex = {"F": " of females", "M": " of males"}.get(options["sex"], "")
    note = f"{fit.method.title()}, from {result.fit.handled:,} fish on {len(fit.strata)} occasions."
    headline = Headline.of(fit, label + of_sex, note=note, is_abundance=not of_sex)
    return Outcome.of(result, headline, [*cautions, *fit.warnings])


def _check_ready(occasions: list[Occasion], has_fish: bool, needed: int) -> None:
    if len(occasions) < needed or not has_fish:
        raise NotReady(f"Enter capture events, with their fish, on {needed} or more occasions.")


def _unpooled(inputs: Json, options: Json) -> int:
    return len(occasions_of(inputs["events"], grouping=options["grouping"], pool=""))


def _dates(occasions: list[Occasion]) -> list[OccasionDates]:
    return [OccasionDates(each.name, each.first, each.last) for each in occasions]


def _chosen(fish: list[_Fish], options: Json) -> list[_Fish]:
    shortest = options["min_length"] or 0
    kept = [
        each
        for each in fish
        if options["sex"] in ("", each.sex) and (each.length is None or each.length >= shortest)
    ]
    if not kept:
        raise EstimationError("No fish is of the sex and length asked for. Change them under Settings.")
    return kept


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


def _workable_pooling(inputs: Json, options: Json) -> str:
    """In the occasions' own numbers, which need not start at 1 or be unbroken."""
    found = histories_from(inputs, {**options, "pool": ""})
    fish = _chosen(found.fish, options)
    places = pooled_ranges(workable_pooling(checked_histories([each.codes for each in fish], None, None)))
    numbers = [int(occasion.name) for occasion in found.occasions]
    return written((numbers[first - 1], numbers[last - 1]) for first, last in places)


def _as_the_season_went(
    occasions: list[Occasion], whole: Estimate, fit_up_to: Callable[[int], Estimate]
) -> list[EstimateToDate]:
    """The estimate that the data gave after each occasion, or after evenly spaced ones if there are many."""
    fits = {len(occasions): whole}
    for last in range(2, len(occasions), math.ceil(len(occasions) / MOST_EARLIER_FITS)):
        with contextlib.suppress(EstimationError):
            fits[last] = fit_up_to(last)
    return [
        EstimateToDate(occasions[last - 1].last, fit.estimate, fit.lower, fit.upper)
        for last, fit in sorted(fits.items())
    ]
