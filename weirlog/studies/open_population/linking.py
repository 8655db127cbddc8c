"""Follow each fish from capture to capture, through lost tags and retaggings."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

from estimation.histories import NOT_CAUGHT, NOT_RELEASED, RELEASED
from estimation.results import Caution
from weirlog.analysis.kind import Json
from weirlog.rules.linking import links_as_spelled, tags_on, was_handled_before
from weirlog.rules.tags import is_lost

NAMED_IN_A_WARNING = 8
_WARNINGS = {
    "tag_given_twice": "Entered as new fish, but taken as recaptures, since the tag was already in a fish",
    "caught_after_death": "Left out, since the fish had been recorded as dead or removed",
    "tag_colour_needed": "Entered with no color, and taken for the first fish with a number used in several",
    "matched_by_marks": "Recaptures with no known tag, matched to a fish by marks, sex and length",
    "unmatched_recaptures": "Recaptures that fit no fish, and so count as new, which raises the estimate",
    "released_untagged": "Released with no tag, and so taken as removed, which raises the estimate",
    "carcasses_counted": "Carcasses, counted as caught alive and removed unless the visit is opportunistic",
}


@dataclass
class TaggedFish:
    """One fish, or a batch of `count` with no tags. A capture is a fish line, with its `occasion` index."""

    captures: list[Json]
    count: int = 1
    codes: list[int] = field(default_factory=list)

    @property
    def tags(self) -> list[str]:
        return list(dict.fromkeys(tag for c in self.captures for tag in (c["tag"], c["new_tag"]) if tag))

    @property
    def tag(self) -> str:
        return next(iter(self.tags), "")

    @property
    def sex(self) -> str | None:
        return next((capture["sex"] for capture in self.captures if capture["sex"]), None)

    @property
    def length(self) -> float | None:
        return next((capture["length"] for capture in self.captures if capture["length"]), None)

    @property
    def at_large(self) -> bool:
        return self.captures[-1]["fate"] == "released" and any(
            c["tag"] or c["new_tag"] for c in self.captures
        )


def link_captures(captures: list[Json], occasions: int) -> tuple[list[TaggedFish], list[Caution]]:
    """The captures must be in the order in which they happened."""
    doubts: dict[str, list[tuple[Json, int]]] = defaultdict(list)
    fish, strays = _by_tag(captures, doubts)
    for stray in strays:
        while stray.count and (match := _likeliest(stray, fish)):
            match.captures += stray.captures
            stray = replace(stray, count=stray.count - 1)
            doubts["matched_by_marks"].append((stray.captures[0], 1))
        if stray.count:
            fish.append(stray)
            doubts["unmatched_recaptures"].append((stray.captures[0], stray.count))
    for each in fish:
        each.codes = [NOT_CAUGHT] * occasions
        for capture in each.captures:
            each.codes[capture["occasion"]] = RELEASED
        last = each.captures[-1]
        if not each.at_large:
            each.codes[last["occasion"]] = NOT_RELEASED
            # Nothing follows the last occasion, so it needs no tags.
            if last["fate"] == "released" and last["occasion"] < occasions - 1:
                doubts["released_untagged"].append((last, each.count))
            elif last["fate"] == "carcass":
                doubts["carcasses_counted"].append((last, each.count))
    return fish, [_caution(code, cases) for code, cases in doubts.items()]


def _by_tag(
    captures: list[Json], doubts: dict[str, list[tuple[Json, int]]]
) -> tuple[list[TaggedFish], list[TaggedFish]]:
    """The fish known from their first capture, and the strays, which were already marked when first seen."""
    fish: list[TaggedFish] = []
    strays: list[TaggedFish] = []
    bearers: dict[str, TaggedFish] = {}
    # A stored run's appendix comes from here too, so its tags must stay as `gather` spelled them then.
    tags = ["" if is_lost(tag) else tag or "" for tag in tags_on(captures)]
    for line, link in zip(captures, links_as_spelled(captures, tags), strict=True):
        capture = {**line, "tag": link.tag, "new_tag": link.new_tag}
        if link.needs_colour:
            doubts["tag_colour_needed"].append((capture, 1))
        if (bearer := bearers.get(link.fish)) is None:
            bearer = TaggedFish([capture], capture["count"])
            (strays if was_handled_before(line) or line["marks_seen"] else fish).append(bearer)
            if link.fish:
                bearers[link.fish] = bearer
        elif not bearer.at_large:
            doubts["caught_after_death"].append((capture, 1))
            continue
        else:
            bearer.captures.append(capture)
            if line["recaptured"] is False and not was_handled_before(line):
                doubts["tag_given_twice"].append((capture, 1))
    return fish, strays


def _likeliest(stray: TaggedFish, fish: list[TaggedFish]) -> TaggedFish | None:
    """Of the fish never seen again under their own tag, the one that it most resembles.

    Fish with the same punches have the same history, so which of them is chosen does not move the estimate.
    """
    first, sex, length = stray.captures[0], stray.sex, stray.length
    seen = set(first["marks_seen"] or ())

    def unlikeness(candidate: TaggedFish) -> tuple[float, ...]:
        given = {capture["mark_given"] for capture in candidate.captures} - {None}
        return (
            len(given ^ seen) if seen else 0,
            bool(sex and candidate.sex and sex != candidate.sex),
            abs(length - candidate.length) if length and candidate.length else math.inf,
            -candidate.captures[-1]["order"],
        )

    earlier = [each for each in fish if each.captures[-1]["order"] < first["order"] and each.at_large]
    # With no punch to say so, a fish marked on this same occasion is the least likely to have lost its tag.
    if not seen:
        earlier = [each for each in earlier if each.captures[-1]["occasion"] < first["occasion"]] or earlier
    return min(earlier, key=unlikeness, default=None)


def _caution(code: str, cases: list[tuple[Json, int]]) -> Caution:
    names = list(dict.fromkeys(f"tag {c['tag']}" if c["tag"] else c["date"] for c, _ in cases))
    listed = ", ".join(names[:NAMED_IN_A_WARNING]) + (" and others" if names[NAMED_IN_A_WARNING:] else "")
    total = sum(count for _, count in cases)
    return Caution(code, f"{_WARNINGS[code]}: {total:,} ({listed}). Check those records.")
