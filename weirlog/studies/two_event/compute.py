"""Run the engine on a season's tables, and keep what its pages and reports need."""

import dataclasses
import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from estimation import Caution, RadioFates, TwoEventEstimate, composition, season_precision, two_event
from estimation.errors import EstimationError
from estimation.intervals import normal_interval, z_value
from weirlog.analysis.kind import Headline, Json, NotReady, Outcome, given_cautions
from weirlog.analysis.stored import as_stored, fields_of
from weirlog.analysis.stored_composition import Composition
from weirlog.jobs.progress import Progress
from weirlog.rules.stages import is_jack
from weirlog.studies.two_event import tallies
from weirlog.studies.two_event.options import FATE_PREFIX, engine_options
from weirlog.studies.two_event.result import Precision, RadioFate, SummaryComposition, TwoEventResult

_EVENT_OF_STAGE = {"marking": 1, "recovery": 2}


def compute(inputs: Json, options: Json, rng: np.random.Generator, progress: Progress) -> Outcome:
    progress(0, "testing the assumptions")
    radio, cautions = _radio_fates(inputs["radio_tags"], options)
    removals = _removals(inputs["removals"], options)
    try:
        removed, settings = sum(removals.values()), engine_options(options, inputs)
        result = two_event(inputs["fish"], radio=radio or (), removed=removed, rng=rng, **settings)
    except EstimationError as error:
        if error.code == "no_fish":
            raise NotReady(f"{error} Those entered so far are all left out by the settings.") from None
        raise
    by_bootstrap = options["standard_error"] == "bootstrap" and result.bootstrap is not None
    if by_bootstrap:
        result = _with_bootstrap_ses(result)
    cautions += given_cautions(inputs)
    if number := inputs["without_stage"]:
        message = f"{number:,} fish are left out because their capture events have no purpose."
        cautions.append(Caution("no_stage", f"{message} Set each to marking or recapture if it was one."))
    if weir := inputs["recovery_weir"]:
        cautions += _weir_cautions(weir, options)
    try:
        from_summaries = list(_summary_compositions(result, inputs["age_summaries"]))
    except EstimationError as error:
        from_summaries = []
        cautions.append(Caution("no_composition", f"The season summaries gave no composition. {error}"))
    stored = TwoEventResult(
        **fields_of(result),
        se_by_bootstrap=by_bootstrap,
        precision=_precision(result, **inputs["goal"]),
        removals=removals,
        radio_fates=list(_fates_tallied(inputs, options)),
        summary_compositions=from_summaries,
        marked_at_weir=inputs["marked_at_weir"],
        inspected_at_weir=bool(weir),
        date_ranges=inputs["date_ranges"],
        marked_by_day=tallies.marked_by_day(result.counted),
        inspected_by_day=tallies.inspected_by_day(result.counted),
        by_week=tallies.by_week(result.counted),
        over_season=list(tallies.over_season(result)),
        length_curves=list(tallies.length_curves(result.counted)),
        histogram=tallies.histogram(result.bootstrap.estimates) if result.bootstrap else [],
    )
    return Outcome.of(stored, _headline(result), [*result.warnings, *cautions])


def _weir_cautions(weir: Json, options: Json) -> Iterator[Caution]:
    if weir["tallied"] and not options["tallies_inspected"]:
        yield Caution(
            "tallies_not_inspected",
            f"Left out of event 2: {weir['tallied']:,} fish that were only tallied at the weir. If the crew "
            "picked out marked fish to sample, the estimate is far too low: say in the settings that the "
            "tallied fish were seen to be unmarked.",
        )
    if weir["may_overlap"]:
        yield Caution(
            "inspected_twice",
            "Event 2 has both a weir that gives no mark and recapture events. If those are above the weir, "
            "their unmarked fish count twice and the estimate is too high: mark them as opportunistic, or "
            "leave the weir out.",
        )


def _headline(result: TwoEventEstimate) -> Headline:
    notes = [result.alternatives[result.chosen].label]
    if result.replacement and result.model != "darroch":
        notes[0] += ", by Bailey's estimator"
    if result.chosen != result.recommended:
        notes[0] += ", by the biologist's choice"
    notes.append(f"{result.account.recaptured:,} recaptured of {result.account.inspected:,} inspected")
    if result.removed:
        notes.append(f"{result.spawners:,.0f} spawners after {result.removed:,} removed")
    parts = [(stratum.name.lower(), stratum.estimate) for stratum in result.strata]
    return Headline.of(
        result,
        "Mark–recapture estimate",
        note=". ".join(notes) + ".",
        parts=parts if 1 < len(parts) <= 4 else (),
        is_abundance=True,
        removed=result.removed,
    )


def _with_bootstrap_ses(result: TwoEventEstimate) -> TwoEventEstimate:
    assert result.bootstrap is not None
    spreads = zip(result.strata, result.bootstrap.strata, strict=True)
    share = (result.stayed and result.stayed.estimate) or 1
    handled = result.account.marked * share
    if not result.replacement:
        handled += result.account.inspected - result.account.recaptured
    se = result.bootstrap.se
    return dataclasses.replace(
        result,
        se=se,
        conventional=normal_interval(result.estimate, se, floor=handled) if se else None,
        strata=tuple(dataclasses.replace(stratum, se=spread.se) for stratum, spread in spreads),
    )


def _radio_fates(tags: list[Json], options: Json) -> tuple[RadioFates | None, list[Caution]]:
    if not (tags and options.get("radio_correction")):
        return None, []
    meanings = [(tag["date"], options.get(f"{FATE_PREFIX}{tag['fate']}", "censored")) for tag in tags]
    known = [(date, meaning == "stayed") for date, meaning in meanings if meaning != "censored"]
    if not any(stayed for _, stayed in known):
        message = "No radio-tagged fish is known to have stayed, so the marks are not corrected."
        return None, [Caution("radio_not_applied", f"{message} Enter the tags' final fates.")]
    cautions = []
    if pending := sum(tag["fate"] is None for tag in tags):
        message = (
            f"{pending:,} of {len(tags):,} radio tags have no final fate and take no part in the correction."
        )
        cautions.append(Caution("radio_fates_pending", f"{message} Enter their fates once they are known."))
    released, stayed = zip(*known, strict=True)
    return RadioFates(released, stayed, options["radio_period_ends"]), cautions


def _fates_tallied(inputs: Json, options: Json) -> Iterator[RadioFate]:
    for fate, fish in Counter(tag["fate"] for tag in inputs["radio_tags"]).most_common():
        label = inputs["fate_labels"].get(fate, fate or "Not yet known")
        yield RadioFate(label=label, fish=fish, counts_as=options.get(f"{FATE_PREFIX}{fate}", "censored"))


def _removals(fish: list[Json], options: Json) -> dict[str, int]:
    """Fish taken above the marking site, but for the jacks that the estimate leaves out."""
    removed = Counter({"other": options["other_removals"]})
    for line in fish:
        called_jack, least = is_jack(line["maturity"]), options["min_length"]
        short = least and (called_jack if line["length"] is None else line["length"] < least)
        if not (short or (called_jack and options["leave_out_jacks"])):
            removed[line["fate"]] += line["count"]
    return dict(+removed)


def _precision(result: TwoEventEstimate, precision: float | None, confidence: float) -> Precision:
    """z SE / N against the goal."""
    reached = z_value(confidence) * result.se / result.estimate if result.account.recaptured else None
    falls_short = precision and reached and reached > precision
    more = _more_to_inspect(result, precision, confidence) if precision and falls_short else None
    return Precision(reached=reached, goal=precision, confidence=confidence, more_to_inspect=more)


def _more_to_inspect(result: TwoEventEstimate, precision: float, confidence: float) -> int | None:
    """None if the radio tags alone leave more doubt than the goal allows, which no inspection can mend."""
    account, stayed = result.account, result.stayed
    share, share_se = (stayed.estimate or 1, stayed.se or 0) if stayed else (1, 0)
    from_radio = (share_se / share) ** 2
    allowed = (precision / z_value(confidence)) ** 2 - from_radio
    if allowed <= 0:
        return None
    marks = max(account.marked * share, account.recaptured)
    plan = season_precision(
        marks, account.inspected, account.recaptured, precision=min(precision, 0.99), confidence=confidence
    )
    planned = plan.more_to_inspect or 0
    if (
        planned
        and result.chosen == "pooled"
        and not (stayed or result.replacement or (result.tag_loss and result.tag_loss.still_known))
    ):
        return planned

    # The plan is for one pooled estimate. For any other, the variance falls in step with the fish inspected.
    def scaled(se: float) -> int:
        return math.ceil(account.inspected * (((se / result.estimate) ** 2 - from_radio) / allowed - 1))

    # A bootstrap SE shrinks faster than that, so the formula's is the better guide unless it meets the goal.
    more = max(planned, scaled(result.alternatives[result.chosen].se or 0)) or scaled(result.se)
    return max(more if result.replacement else min(more, round(result.estimate) - account.inspected), 1)


def _summary_compositions(result: TwoEventEstimate, summaries: list[Json]) -> Iterator[SummaryComposition]:
    """Where ages are known only as totals: the composition by each event, and whether the case allows it."""
    if result.composition and result.composition.by_age:
        return
    allowed = {event for source in result.composition_sources for event in source.events} or {1, 2}
    sexes = {"Females": "F", "Males": "M"}
    by_sex = result.chosen == "by-sex"
    for stage, event in _EVENT_OF_STAGE.items():
        if lines := [line for line in summaries if line["stage"] == stage]:
            sex = [line["sex"] for line in lines]
            found = composition(
                age=[line["age"] for line in lines],
                sex=sex,
                count=[round(line["value"]) for line in lines],
                stratum=sex if by_sex else None,
                abundance={sexes[s.name]: (s.estimate or 0, s.se or 0) for s in result.strata}
                if by_sex
                else (result.estimate, result.se),
            )
            yield SummaryComposition(event, event in allowed, as_stored(Composition, found))
