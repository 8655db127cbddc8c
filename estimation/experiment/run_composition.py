"""Age, sex and length composition from the event that the selectivity case allows."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimation.composition import Composition, composition
from estimation.errors import EstimationError
from estimation.experiment.diagnosis import Diagnosis
from estimation.experiment.fish import Fish, Mask
from estimation.experiment.groups import FEMALES, MALES, Group
from estimation.experiment.models import Alternative
from estimation.experiment.observations import cannot_clear_event_2, read_at_unlike_rates, sexed_thinly
from estimation.results import Caution, Stratum

BOTH = (1, 2)
_FEWEST_TO_WEIGH = 5


@dataclass(frozen=True)
class CompositionSource:
    """The `events` whose fish stand for one `group`."""

    group: str
    events: tuple[int, ...]

    @property
    def is_one_sex(self) -> bool:
        return self.group.startswith((FEMALES, MALES))


@dataclass(frozen=True)
class _Part:
    """Rows that are a fair sample of so many `fish`."""

    name: str
    rows: Mask
    fish: float
    se: float
    may_repeat: bool
    by_sex: bool


def run_composition(
    diagnosis: Diagnosis,
    chosen: Alternative,
    events: Sequence[int] | None,
    *,
    misread: int | None = None,
    unsexed_differ: Collection[int] = (),
) -> tuple[Composition | None, tuple[CompositionSource, ...], list[Caution]]:
    """Weight by the chosen model's strata, or by the first model in whose strata some event was even.

    An event that `misread` sex gives no sex ratio. Nor does one whose `unsexed_differ`, if the other can.
    """
    fish = diagnosis.fish
    if not ((fish.age != "") | (fish.sex != "") | ~np.isnan(fish.length)).any():
        return None, (), []
    model, sources, cautions = _plan(diagnosis, chosen, events, misread, unsexed_differ)
    scale = (chosen.estimate or 1) / (model.estimate or 1)
    parts = [
        part
        for group, stratum, source in zip(model.groups, model.strata, sources, strict=True)
        for part in _parts(diagnosis, group, stratum, source.events, scale)
    ]
    try:
        return _composition_of(fish, parts), sources, cautions
    except EstimationError as error:
        return None, sources, [Caution("no_composition", f"Composition was not estimated. {error}")]


def _parts(
    diagnosis: Diagnosis, group: Group, stratum: Stratum, events: Sequence[int], scale: float
) -> list[_Part]:
    """The group as one sample, or its marked and unmarked fish apart if one sample would favor either."""
    fish, replacement = diagnosis.fish, diagnosis.inspection.replacement
    run, se = (stratum.estimate or 0) * scale, (stratum.se or 0) * scale
    # A recapture is a fish of event 1 over again.
    marked = group.members & (fish.first if 1 in events else fish.recaptured)
    if 1 not in events:
        marked &= ~(fish.doubted_sex & group.by_sex)
    unmarked = group.members & fish.unmarked & (2 in events)
    # Where both events were even, so is any mixture of them. But the tests of a subsample are weak.
    traits = [fish.seen_sex != ""] if 1 in events else [fish.seen_sex != "", ~np.isnan(fish.seen_length)]
    unlike = any(
        min(fish.total(marked & read), fish.total(unmarked & read)) >= _FEWEST_TO_WEIGH
        and read_at_unlike_rates(fish, marked, unmarked, read)
        for read in traits
    )
    if not (unlike or (replacement and 1 in events and unmarked.any() and marked.any())):
        return [_Part(group.name, marked | unmarked, run, se, replacement and 2 in events, group.by_sex)]
    marks = stratum.details.get("marks_stayed", stratum.details.get("marks_known", group.counts[0]))
    marks = min(marks, run)
    return [
        _Part(f"{group.name}, marked", marked, marks, 0, replacement and 1 not in events, group.by_sex),
        _Part(f"{group.name}, unmarked", unmarked, run - marks, se, replacement, group.by_sex),
    ]


def _composition_of(fish: Fish, parts: Sequence[_Part]) -> Composition:
    # Fish that are alike go in as one batch, which is many times quicker on a large run.
    alike: Counter[tuple[Any, ...]] = Counter()
    for part in parts:
        columns = (
            fish.count,
            fish.age,
            fish.sex if part.by_sex else fish.seen_sex,
            np.nan_to_num(fish.seen_length),
        )
        for count, *traits in zip(*(column[part.rows].tolist() for column in columns), strict=True):
            alike[part.name, *traits] += count
    return composition(
        stratum=[name for name, _, _, _ in alike],
        age=[age for _, age, _, _ in alike],
        sex=[sex for _, _, sex, _ in alike],
        length=[length or None for _, _, _, length in alike],
        count=list(alike.values()),
        abundance={part.name: (part.fish, part.se) for part in parts},
        # A sample can also outnumber its part where marked fish left, or were called the wrong sex.
        replaced={
            part.name for part in parts if part.may_repeat or fish.total(part.rows) > np.ceil(part.fish)
        },
    )


def _plan(
    diagnosis: Diagnosis,
    chosen: Alternative,
    events: Sequence[int] | None,
    misread: int | None,
    unsexed_differ: Collection[int],
) -> tuple[Alternative, tuple[CompositionSource, ...], list[Caution]]:
    fish = diagnosis.fish

    def everywhere(used: Sequence[int]) -> tuple[CompositionSource, ...]:
        return tuple(CompositionSource(group.name, tuple(used)) for group in chosen.groups)

    def source(group: Group, offered: Sequence[int]) -> CompositionSource:
        even = _even_events(diagnosis, group, offered)
        trusted = tuple(event for event in even if event != misread)
        # Within one sex, an event that misread some can still give the ages.
        return CompositionSource(group.name, trusted or (even if group.by_sex else ()))

    if events is not None:
        return chosen, everywhere(events), list(_against_the_tests(diagnosis, chosen, events))
    aged = [
        event
        for event, rows in zip(BOTH, (fish.first, fish.second), strict=True)
        if (fish.age[rows] != "").any()
    ]
    sampled = tuple(aged or BOTH)
    sound = tuple(event for event in sampled if event not in unsexed_differ)
    # A thin subsample of event 2 cannot show that event 1 took the sexes evenly, and strata by sex need not.
    untested = {(1,)} if sexed_thinly(fish, fish.second) else set()
    untested |= {(2,)} if cannot_clear_event_2(fish) else set()
    is_thin = bool(untested)
    for offered, is_wary in dict.fromkeys(((sound, is_thin), (sampled, is_thin), (sampled, False))):
        for model in (chosen, *diagnosis.models.values()):
            sources = tuple(source(group, offered) for group in model.groups)
            usable = model is chosen or all(group.counts[2] for group in model.groups)
            unproven = any(
                each.events in untested and not group.by_sex
                for group, each in zip(model.groups, sources, strict=True)
            )
            if sources and usable and all(each.events for each in sources) and not (is_wary and unproven):
                return model, sources, []
    message = (
        "No event with ages or lengths sampled the run evenly, even within strata, so the composition may be "
        "biased. Try other length breaks, or choose the event yourself."
    )
    last_resort = [event for event in sampled if event != misread] or sampled
    return chosen, everywhere(last_resort), [Caution("composition_selective", message)]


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
