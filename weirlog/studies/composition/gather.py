"""The fish that were aged, sexed or measured, and the abundance that they stand for."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import msgspec
from django.db.models import Q, QuerySet

from estimation import Caution
from estimation.experiment.run_composition import CompositionSource
from weirlog.analysis.kind import Json, NotReady
from weirlog.analysis.models import Run
from weirlog.analysis.results import abundance_run, analyses_of, cautions_of, headline_of
from weirlog.analysis.stored import Settings, as_json
from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.reading import live_records, rows_of
from weirlog.records.selections import (
    GIVEN_ITS_TAG,
    HANDLED_BEFORE,
    fish_by_maturity,
    is_of,
    known_again,
    of_stages,
    undated_cautions,
)
from weirlog.rules.stages import RUN, YOUNG, Stage, stages_sampled
from weirlog.studies.passage.result import PassageResult
from weirlog.studies.two_event.result import TwoEventResult

_DESCRIBED = Q(age__isnull=False) | Q(sex__isnull=False) | Q(length__isnull=False)
_BEAR_ON_COMPOSITION = (
    "composition_selective",
    "sex_misread",
    "unsexed_differ",
    "length_shift",
    "sex_codes_reversed",
    "length_units",
    "rows_duplicated",
)


class _LeftOut(Settings):
    """The options by which the leading analysis, whichever it is, leaves fish out."""

    stages: str = ""
    life_stage: str | None = None
    leave_out_jacks: bool = False
    min_length: float | None = None


def species_in(season: Season) -> Iterable[str]:
    found = (_samples(season), live_records(season, "season_summary").filter(quantity="age_sex"))
    return {name for lines in found for name in lines.order_by().values_list("species", flat=True).distinct()}


def gather(season: Season, species: str, options: Json) -> Json:
    analyses = analyses_of(season, species)
    runs = {analysis.kind: analysis.shown_run for analysis in analyses}
    labels = {
        "species": season.project.code_labels("species").get(species, species),
        "length_type": season.length_type,
        "adults": season.kind != Season.Kind.SMOLT_TRAP,
    }
    source, passage = options["source"], runs.get("passage")
    leading, two_event = abundance_run(analyses), runs.get("two_event")
    # The numbers at age must add up to the run that the season reports.
    follows_two_event = source == "auto" and labels["adults"] and leading is two_event
    if follows_two_event and (settled := _from_two_event(two_event)):
        return labels | settled

    fish = _like_the_run(season, species, passage if source == "weir" else leading)
    at_weir = fish.filter(weir_day__site__name=PassageResult.of(passage).site) if passage else fish.none()
    summaries = live_records(season, "season_summary").filter(species=species, quantity="age_sex")
    if source == "auto":
        aged = fish.filter(age__isnull=False)
        if not aged.exists() and summaries.exists():
            source = "summaries"
        elif (
            leading
            and leading is passage
            and at_weir.filter(_DESCRIBED if not aged.exists() else Q(age__isnull=False)).exists()
        ):
            source = "weir"
        else:
            source = "pooled"
    if source == "summaries":
        inputs: Json = {"summaries": rows_of(summaries, ("sex", "age", "value", "mean_length"))}
    else:
        inputs = _fish_lines(
            season, at_weir if source == "weir" else fish, passage if source == "weir" else None
        )
    if not (inputs.get("summaries") or inputs.get("fish")):
        raise NotReady(
            "No fish of the chosen samples has an age, sex or length. Enter some, or change the settings."
        )
    if source == "weir" and passage:
        leading = passage
        if cautions := undated_cautions(
            fish, "the weir's samples by week. Choose pooled samples under Settings to use them"
        ):
            inputs["cautions"] = cautions
        inputs["weeks"] = [
            {"first_day": w.first_day, "last_day": w.last_day, "estimate": w.estimate, "filled": w.filled}
            for w in PassageResult.of(passage).strata
        ]
    if (headline := headline_of(leading)) and headline.estimate is not None:
        inputs["abundance"] = {"estimate": headline.estimate, "se": headline.se}
    elif labels["adults"] and source != "weir":
        escapements = live_records(season, "season_summary").filter(species=species, quantity="escapement")
        if known := escapements.filter(reach=None).last():
            inputs["abundance"] = {"estimate": known.value, "se": known.se}
    return labels | inputs | {"source": source}


def _samples(season: Season) -> QuerySet[Any]:
    """Each fish at its first handling. A smolt study's are those of its trap."""
    of_smolts = season.kind == Season.Kind.SMOLT_TRAP
    fish, at_trap = live_records(season, "fish"), Q(trap_check__isnull=False)
    # A trap check has a date, so old smolts stand on a capture event.
    old_smolts = Q(date=None) & (
        Q(capture_event__gear="trap") | is_of({Stage.JUVENILE}, fish.filter(date=None))
    )
    fish = (
        fish.filter(_DESCRIBED, at_trap | old_smolts if of_smolts else ~at_trap)
        .exclude(HANDLED_BEFORE)
        .exclude(capture_event__opportunistic=True)
    )
    return of_stages(fish, YOUNG) if of_smolts else fish


def _like_the_run(season: Season, species: str, run: Run | None) -> QuerySet[Any]:
    """The samples, without the fish that the abundance leaves out, since their shares are applied to it."""
    every, left_out = (
        live_records(season, "fish").filter(species=species),
        _LeftOut.of(run) if run else _LeftOut(),
    )
    fish = _samples(season).filter(species=species).exclude(known_again(every))
    if season.kind == Season.Kind.SMOLT_TRAP:
        stages = YOUNG
    elif run and run.analysis.kind == "passage":
        stages = RUN
    else:
        every = every.filter(trap_check=None)
        groups = (every.filter(HANDLED_BEFORE), every.filter(GIVEN_ITS_TAG), fish)
        stages = stages_sampled(*map(fish_by_maturity, groups), chosen=left_out.stages)
    fish = of_stages(fish, stages - {Stage.JACK} if left_out.leave_out_jacks else stages)
    if left_out.min_length:
        fish = fish.exclude(length__lt=left_out.min_length)
    if left_out.life_stage:
        fish = fish.filter(Q(maturity=left_out.life_stage) | Q(maturity__isnull=True))
    return fish


def _from_two_event(run: Run | None) -> Json | None:
    """That analysis knows which event sampled the run evenly, so its composition stands."""
    if run is None:
        return None
    result = TwoEventResult.of(run)
    settled, sources = result.composition, result.composition_sources
    cautions = [each for each in cautions_of(run) if each.code in _BEAR_ON_COMPOSITION]
    if summaries := result.summaries_best_first:
        settled, event = summaries[0].composition, summaries[0].event
        sources = [CompositionSource("All fish", (event,))]
        if not summaries[0].allowed:
            message = f"Ages are known only from event {event}, which was selective. Treat them with care."
            cautions.append(Caution("composition_selective", message))
    if not settled:
        return None
    return {
        "source": "two_event",
        "settled": as_json(msgspec.structs.replace(settled, warnings=[*settled.warnings, *cautions])),
        "events": as_json(sources),
        "from_summaries": bool(summaries),
    }


def _fish_lines(season: Season, fish: QuerySet[Any], passage: Run | None) -> Json:
    """Fish that are alike are one line. Lengths of any but the commonest type are left out."""
    names = ("date", "age", "sex", "length", "length_type", "fate", "count")
    rows = list(select_rows(fish, names))
    types: Counter[str] = Counter()
    for _, _, _, length, kind, _, count in rows:
        if length:
            types[kind or season.length_type] += count
    commonest = types.most_common(1)[0][0] if types else season.length_type
    lines: Counter[tuple[Any, ...]] = Counter()
    for date, age, sex, length, kind, fate, count in rows:
        comparable = (kind or season.length_type) == commonest
        lines[date if passage else None, age, sex, length if comparable else None, fate == "released"] += (
            count
        )
    return {
        "fish": [[*line, count] for line, count in lines.items()],
        "length_type": commonest,
        "other_lengths": types.total() - types[commonest],
    }
