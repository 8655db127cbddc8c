"""Each occasion's catch as new fish and recaptures, which is all that batch marks can tell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from estimation.results import Caution
from weirlog.analysis.kind import Json
from weirlog.rules.linking import links_of, was_handled_before
from weirlog.studies.open_population.linking import TaggedFish


@dataclass(frozen=True)
class Catch:
    """Like fish, caught once on one occasion. `released_marked` says that they went back with a mark."""

    occasion: int
    event: str
    sex: str | None
    length: float | None
    count: int
    recaptured: bool
    released_marked: bool


def is_batch_marked(lines: Sequence[Json]) -> bool:
    """Whether fish were given a mark but no tag, or were counted as recaptures where no fish has a tag."""
    untagged = [line for line in lines if not (line["tag"] or line["new_tag"])]
    if len(untagged) == len(lines) and any(map(_bore_a_mark, lines)):
        return True
    return any(line["mark_given"] and not _bore_a_mark(line) and _is_released(line) for line in untagged)


def catches_of_tagged(fish: Sequence[TaggedFish]) -> Iterator[Catch]:
    for each in fish:
        first_each_occasion = {capture["occasion"]: capture for capture in reversed(each.captures)}
        for occasion, capture in first_each_occasion.items():
            again = occasion > each.captures[0]["occasion"]
            released = each.at_large or occasion < each.captures[-1]["occasion"]
            yield Catch(
                occasion, capture["capture_event"], each.sex, each.length, each.count, again, released
            )


def catches_of_batches(captures: Sequence[Json], occasions: int) -> tuple[list[Catch], list[Caution]]:
    """The captures must be in the order in which they happened. Some of the fish may have tags."""
    links = links_of(captures)
    marks_recorded = any(link.fish or line["mark_given"] for line, link in zip(captures, links, strict=True))
    catches: list[Catch] = []
    latest: dict[str, int] = {}
    unmarked = 0
    for line, link in zip(captures, links, strict=True):
        earlier = catches[latest[link.fish]] if link.fish in latest else None
        again = bool(earlier) or _bore_a_mark(line)
        marked = again or bool(link.fish or line["mark_given"]) or not marks_recorded
        released = marked and _is_released(line)
        if earlier and earlier.occasion == line["occasion"]:
            catches[latest[link.fish]] = replace(earlier, released_marked=released)
            continue
        if link.fish:
            latest[link.fish] = len(catches)
        sex, length = (earlier and earlier.sex) or line["sex"], (earlier and earlier.length) or line["length"]
        catches.append(
            Catch(line["occasion"], line["capture_event"], sex, length, line["count"], again, released)
        )
        if _is_released(line) and not marked and line["occasion"] < occasions - 1:
            unmarked += line["count"]
    return catches, list(_cautions(marks_recorded, unmarked))


def _bore_a_mark(line: Json) -> bool:
    return was_handled_before(line) or bool(line["marks_seen"])


def _is_released(line: Json) -> bool:
    return bool(line["fate"] == "released")


def _cautions(marks_recorded: bool, unmarked: int) -> Iterator[Caution]:
    if not marks_recorded:
        yield Caution(
            "marks_assumed",
            "No line says that a mark was given, so every fish released is taken to have been marked. If "
            "some were not, the estimate is too high: fill in “Mark given” for those that were.",
        )
    if unmarked:
        yield Caution(
            "released_unmarked",
            f"{unmarked:,} fish were released with no mark recorded, and are taken to have none. If they "
            "were marked, the estimate is too low: fill in their “Mark given”.",
        )
