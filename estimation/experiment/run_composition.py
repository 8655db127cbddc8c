"""Age, sex and length composition from the event that the selectivity case allows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimation.composition import Composition, composition
from estimation.errors import EstimationError
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.groups import Group
from estimation.experiment.models import Alternative
from estimation.results import Caution

BOTH = (1, 2)


@dataclass(frozen=True)
class CompositionSource:
    """The `events` whose fish stand for one `group`."""

    group: str
    events: tuple[int, ...]


def run_composition(
    diagnosis: Diagnosis, chosen: Alternative, events: Sequence[int] | None
) -> tuple[Composition | None, tuple[CompositionSource, ...], list[Caution]]:
    """Weight by the chosen model's strata, or by the first model in whose strata some event was even."""
    fish = diagnosis.fish
    if not ((fish.age != "") | (fish.sex != "") | ~np.isnan(fish.length)).any():
        return None, (), []
    model, sources, cautions = _plan(diagnosis, chosen, events)
    stratum = np.full(len(fish), -1)
    for index, (group, source) in enumerate(zip(model.groups, sources, strict=True)):
        # A recapture is a fish of event 1 over again.
        second = fish.unmarked if 1 in source.events else fish.second
        stratum[group.members & ((fish.first & (1 in source.events)) | (second & (2 in source.events)))] = (
            index
        )
    # Fish that are alike go in as one batch, which is many times quicker on a large run.
    alike: Counter[tuple[Any, ...]] = Counter()
    columns = (fish.count, stratum, fish.age, fish.sex, np.nan_to_num(fish.length))
    for count, *traits in zip(*(column[stratum >= 0].tolist() for column in columns), strict=True):
        alike[tuple(traits)] += count
    scale = (chosen.estimate or 1) / (model.estimate or 1)
    try:
        result = composition(
            stratum=[sources[index].group for index, _, _, _ in alike],
            age=[age for _, age, _, _ in alike],
            sex=[sex for _, _, sex, _ in alike],
            length=[length or None for _, _, _, length in alike],
            count=list(alike.values()),
            abundance={s.name: ((s.estimate or 0) * scale, (s.se or 0) * scale) for s in model.strata},
        )
    except EstimationError as error:
        return None, sources, [Caution("no_composition", f"Composition was not estimated. {error}")]
    return result, sources, cautions


def _plan(
    diagnosis: Diagnosis, chosen: Alternative, events: Sequence[int] | None
) -> tuple[Alternative, tuple[CompositionSource, ...], list[Caution]]:
    fish = diagnosis.fish

    def everywhere(used: Sequence[int]) -> tuple[CompositionSource, ...]:
        return tuple(CompositionSource(group.name, tuple(used)) for group in chosen.groups)

    if events is not None:
        return chosen, everywhere(events), list(_against_the_tests(diagnosis, chosen, events))
    aged = [
        event
        for event, rows in zip(BOTH, (fish.first, fish.second), strict=True)
        if (fish.age[rows] != "").any()
    ]
    sampled = aged or BOTH
    for model in (chosen, *diagnosis.models.values()):
        sources = tuple(CompositionSource(g.name, _even_events(diagnosis, g, sampled)) for g in model.groups)
        usable = model is chosen or all(group.counts[2] for group in model.groups)
        if sources and usable and all(source.events for source in sources):
            return model, sources, []
    message = (
        "No event with ages or lengths sampled the run evenly, even within strata, so the composition may be "
        "biased. Try other length breaks, or choose the event yourself."
    )
    return chosen, everywhere(sampled), [Caution("composition_selective", message)]


def _against_the_tests(diagnosis: Diagnosis, chosen: Alternative, events: Sequence[int]) -> Iterator[Caution]:
    selective = {
        verdict.trait
        for group in chosen.groups
        for verdict in diagnosis.tests_within(group)
        if verdict.stratify or not set(events) <= set(verdict.events)
    }
    if selective:
        source = "both events" if len(set(events)) > 1 else f"event {events[0]}"
        yield Caution(
            "composition_selective",
            f"Composition is from {source}, as chosen, though the tests by {' and '.join(sorted(selective))} "
            "do not allow that, so it may be biased. Compare it with the composition that the case allows.",
        )


def _even_events(diagnosis: Diagnosis, group: Group, sampled: Sequence[int]) -> tuple[int, ...]:
    within = diagnosis.tests_within(group)
    even = [event for event in sampled if all(not v.stratify and event in v.events for v in within)]
    if diagnosis.protocol.name == "three-test":
        return tuple(even)
    # The older protocol names an event for the whole experiment; if that one has no ages, strata decide.
    overall = diagnosis.tests_within(diagnosis.everyone)
    return tuple([event for event in even if all(event in verdict.events for verdict in overall)] or even)
