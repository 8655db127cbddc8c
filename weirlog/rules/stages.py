"""Life stages, and which of them belong to a run or to a study."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Any

from estimation.results import Caution


class Stage(StrEnum):
    ADULT = "adult"
    JACK = "jack"
    KELT = "kelt"
    JUVENILE = "juvenile"
    # These two count wherever fish are counted, since nothing says that they should not.
    UNSAID = "unsaid"
    UNKNOWN = "unknown"


# A project's own stage, such as "silvery parr", is known by the first of these that its code holds.
_WORDS = (
    (Stage.UNKNOWN, "(^|[^a-z])no[nt]([^a-z]|$)|young.adult"),
    (Stage.KELT, "kelt|spent|post.?spawn|spawned"),
    (Stage.JACK, "jack|jill"),
    (Stage.JUVENILE, "smolt|parr|fry|juv|fingerling|yearling|alevin|yoy|young"),
    (Stage.UNKNOWN, "sub.?adult|immature"),
    (Stage.ADULT, "adult|mature|spawn|ripe|green|bright"),
)
_ALWAYS = frozenset({Stage.UNSAID, Stage.UNKNOWN})
RUN = _ALWAYS | {Stage.ADULT, Stage.JACK}
GROWN = RUN | {Stage.KELT}
YOUNG = _ALWAYS | {Stage.JUVENILE}

# What a biologist may choose in place of what the recaptures show.
CHOICES = {
    "adults": ("Adults and jacks", RUN),
    "with-kelts": ("Adults, jacks and kelts", GROWN),
    "juveniles": ("Juveniles", YOUNG),
    "all": ("Every stage", GROWN | YOUNG),
}

Lines = Iterable[Mapping[str, Any]]


@functools.lru_cache(maxsize=1000)
def stage_of(maturity: str | None) -> Stage:
    if not maturity:
        return Stage.UNSAID
    return next((stage for stage, words in _WORDS if re.search(words, maturity.lower())), Stage.UNKNOWN)


def is_among(line: Mapping[str, Any], stages: frozenset[Stage]) -> bool:
    return stage_of(line.get("maturity")) in stages


def is_jack(maturity: str | None) -> bool:
    return stage_of(maturity) == Stage.JACK


def run_stages(*, leave_out_jacks: bool = False) -> frozenset[Stage]:
    """Kelts have spawned and juveniles will not, so neither is part of a run on its way up."""
    return RUN - {Stage.JACK} if leave_out_jacks else RUN


def is_young(maturity: str | None, *, at_trap: bool) -> bool:
    """Whether to expect a juvenile's length. Where the stage does not say, a smolt trap does."""
    stage = stage_of(maturity)
    return stage == Stage.JUVENILE or (at_trap and stage in YOUNG)


def stages_studied(
    recaptured: Lines, marked: Lines, handled: Lines, *, chosen: str = "", otherwise: frozenset[Stage] = RUN
) -> frozenset[Stage]:
    """The stages that a mark-recapture study is of, since a seine also brings in fish that it is not about.

    The fish that were recaptured tell or, until there are some, those that were marked.
    Kelts count once one has been recaptured, which shows that they are of the marked run.
    `chosen` is the biologist's word instead, as one of CHOICES.
    """
    if chosen:
        return CHOICES[chosen][1]
    seen_again = _by_stage(recaptured)
    fish = seen_again or _by_stage(marked)
    half = fish.total() / 2
    if fish[Stage.JUVENILE] > half:
        return YOUNG
    if seen_again[Stage.KELT] or fish[Stage.KELT] > half:
        return GROWN
    if fish[Stage.ADULT] + fish[Stage.JACK] > half:
        return RUN
    everyone = _by_stage(handled)
    only = next(iter(everyone)) if len(everyone) == 1 else None
    return YOUNG if only == Stage.JUVENILE else GROWN if only == Stage.KELT else otherwise


def stages_sampled(recaptured: Lines, marked: Lines, handled: Lines, *, chosen: str = "") -> frozenset[Stage]:
    """Those whose ages and lengths describe a run: juveniles or adults, never both. Kelts were of it."""
    studied = stages_studied(recaptured, marked, handled, chosen=chosen)
    return studied if chosen or studied == YOUNG else GROWN


def stage_cautions(*, counted: Lines, left_out: Lines = ()) -> Iterator[Caution]:
    if others := _by_code(left_out):
        yield Caution(
            "other_life_stages",
            f"Left out, as not of the life stage that was marked: {_listed(others)}. If they belong to the "
            "population, choose the life stages that count.",
        )
    if unknown := {code: n for code, n in _by_code(counted).items() if stage_of(code) == Stage.UNKNOWN}:
        yield Caution(
            "unknown_life_stage",
            f"Counted, although their life stage is not a known one: {_listed(unknown)}. If they are "
            "juveniles or kelts, correct it; for a file, give --value maturity:NAME=parr or the like.",
        )


def _listed(fish: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} fish entered as “{code}”" for code, count in sorted(fish.items()))


def _by_stage(lines: Lines) -> Counter[str]:
    fish: Counter[str] = Counter()
    for code, count in _by_code(lines).items():
        fish[stage_of(code)] += count
    return fish


def _by_code(lines: Lines) -> Counter[str]:
    fish: dict[str, int] = defaultdict(int)
    for line in lines:
        fish[line.get("maturity") or ""] += line.get("count", 1)
    return +Counter(fish)
