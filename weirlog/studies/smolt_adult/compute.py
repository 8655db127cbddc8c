"""The smolt run, from the share of its returning adults that are adipose-clipped."""

import datetime

import numpy as np

from estimation import Caution, HypothesisTest, smolt_adult, statistical_week
from estimation.contingency import chi_square, deciding_p
from weirlog.analysis.kind import Headline, Json, Outcome
from weirlog.analysis.stored import as_stored
from weirlog.jobs.progress import Progress
from weirlog.studies.smolt_adult.result import AdultDay, Chapman, NamedEstimate, SmoltAdultResult

_ALPHA = 0.05
_UNEVEN_MARKS = Caution(
    "clipped_share_varies",
    "The clipped share of adults changed from week to week, so marks were not mixed evenly. The estimate "
    "holds only if the adults were sampled in proportion to their run; check that they were.",
)
_SURVIVAL_ASSUMED = Caution(
    "survival_assumed",
    "No retention check is recorded, so every clipped smolt is taken to have lived. Enter the checks, or a "
    "survival in the settings.",
)
_LEFT_OUT = {
    "undated_fish": "Adults left out, as they have a year but no date: {:,}.",
    "clip_not_recorded": "Adults left out because “Adipose clip” is blank: {:,}. If they were looked at and "
    "had their fin, the estimate is too low; enter them as no.",
    "clipped_recaptures": "Clipped adults left out as recaptures, with no other tag or mark: {:,}. "
    "If it was their first capture as adults, the estimate is too high; enter them as new fish.",
}


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    adults, holding = as_stored(list[AdultDay], inputs["adults"]), inputs["holding"]
    measured = 1 - holding["died"] / holding["fish"] if holding["fish"] else None
    given = options["survival"] / 100 if options["survival"] else None
    survival = next((share for share in (given, measured) if share is not None), 1.0)
    marked = options["marked"] or inputs["clipped"]
    inspected = sum(day.marked + day.unmarked for day in adults)
    recaptured = sum(day.marked for day in adults)
    fit = smolt_adult(marked, inspected, recaptured, survival=survival)
    test = _test_by_week(adults, rng)
    cautions = list(fit.warnings)
    if (p := deciding_p(test)) is not None and p < _ALPHA:
        cautions.append(_UNEVEN_MARKS)
    if given is None and measured is None:
        cautions.append(_SURVIVAL_ASSUMED)
    cautions += [Caution(code, _LEFT_OUT[code].format(fish)) for code, fish in inputs["left_out"].items()]
    chapman, by_trap = as_stored(Chapman, fit), as_stored(list[NamedEstimate], inputs["trap_estimates"])
    result = SmoltAdultResult(
        species=inputs["species"],
        clipped=inputs["clipped"],
        holding=holding,
        adult_year=inputs["adult_year"],
        adults=adults,
        left_out=inputs["left_out"],
        trap_estimates=by_trap,
        is_abundance=inputs["is_abundance"],
        marked=marked,
        inspected=inspected,
        recaptured=recaptured,
        survival=survival,
        fit=chapman,
        test=test,
        estimates=[*by_trap, NamedEstimate.of("Smolt-adult", "chapman", chapman)],
    )
    note = f"From the adults of {result.adult_year}"
    headline = Headline.of(fit, "Smolt run, by adult returns", note=note, is_abundance=result.is_abundance)
    return Outcome.of(result, headline, cautions)


def _test_by_week(adults: list[AdultDay], rng: np.random.Generator) -> HypothesisTest:
    weeks: dict[int, np.ndarray] = {}
    for day in adults:
        week = statistical_week(datetime.date.fromisoformat(day.date))
        weeks[week] = weeks.get(week, 0) + np.array([day.marked, day.unmarked])
    name, columns = "Equal clipped share by week", ["Clipped", "Not clipped"]
    return chi_square(name, list(weeks.values()), rows=list(weeks), columns=columns, rng=rng)
