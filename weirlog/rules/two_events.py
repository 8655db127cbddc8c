"""Which fish belong to a two-event experiment, and what their marks say.

A line is a fish line's values, with its `event` (1 or 2), `date` and `location`.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from estimation.results import Caution
from weirlog.rules import stages
from weirlog.rules.linking import Line, handling_order, links_of, respelled, was_handled_before
from weirlog.rules.stages import Stage

ADIPOSE_CLIP = "AD"
AS_RECORDED = (
    *("count", "date", "tag", "tag_colour", "new_tag", "new_tag_colour", "tag_lost", "recaptured", "sex"),
    *("length", "length_min", "length_max", "length_type", "age", "fate", "opercula_intact"),
    *("second_tag", "condition"),
)
TO_INTERPRET = ("mark_given", "marks_seen", "maturity", "repeat")
_WORD = re.compile(r"\D{2,}")
_NO_IS_AN_ANSWER = ("recaptured", "opercula_intact")


@dataclass(frozen=True)
class Experiment:
    """`fish` has the columns that `estimation.two_event` takes, without those that are blank throughout."""

    fish: dict[str, list[Any]]
    counted_stages: frozenset[Stage]
    cautions: list[Caution]


@dataclass(slots=True)
class _Handling:
    """`fish` is its name by its tags, if it has one. `mark` is the mark of event 1 that it got or bore."""

    line: dict[str, Any]
    event: int
    fish: str
    in_both_events: bool = False
    mark: str | None = None
    repeat: bool = False
    belongs: bool = True


def experiment_of(
    lines: Sequence[Line], *, chosen_stages: str = "", length_type: str | None = None
) -> Experiment:
    """`chosen_stages` is one of `stages.CHOICES`, if any. `length_type` is that of lengths with none."""
    lines = sorted(lines, key=lambda line: (line["event"], line.get("date") or "", handling_order(line)))
    links = links_of(lines)
    handlings = [
        _Handling(respelled(a, link), a["event"], link.fish) for a, link in zip(lines, links, strict=True)
    ]
    first, second = ([each for each in handlings if each.event == event] for event in (1, 2))
    in_both = _named(first) & _named(second)
    for each in handlings:
        each.in_both_events = each.fish in in_both
    cautions = list(_set_words_aside(second))
    _read_first_marks(first)
    _read_second_marks(first, second)

    counted = _stages_by_event(first, second, chosen_stages)
    for each in handlings:
        each.belongs = stages.is_among(each.line, counted[each.event])
    # A fish that was not of the study when it was tagged is none of its recaptures.
    strangers = in_both - _named(each for each in first if each.belongs)
    others = [each.line for each in handlings if not each.belongs]
    kept = [each for each in handlings if each.belongs and each.fish not in strangers]
    cautions += stages.stage_cautions(counted=(each.line for each in kept), left_out=others)
    if lacking := sum(link.needs_colour for link in links):
        message = (
            f"Entered with no color, under a tag number that was used in more than one: {lacking:,} fish."
        )
        remedy = "Each is taken for the first fish with that number. Enter the colors."
        cautions.append(Caution("tag_colour_needed", f"{message} {remedy}"))
    return Experiment(_table(kept, length_type), counted[2], cautions)


def _named(handlings: Iterable[_Handling]) -> set[str]:
    return {each.fish for each in handlings} - {""}


def _set_words_aside(second: list[_Handling]) -> Iterator[Caution]:
    """A word such as "unreadable", which event 1 gave to no fish, must not make many fish into one."""
    worded = [each for each in second if not each.in_both_events and _WORD.fullmatch(each.line["tag"] or "")]
    if words := sorted({f"“{each.line['tag']}”" for each in worded}):
        yield Caution(
            "words_for_tags",
            f"Taken as no tag, having no number: {', '.join(words[:8])}. These fish are recaptures only "
            "where they are entered as such, or bear a mark. Write TL for a marked fish with no tag to read.",
        )
    for each in worded:
        each.line["tag"], each.fish = None, ""


def _marks_given(handlings: list[_Handling]) -> set[str]:
    return {mark for each in handlings if (mark := each.line.get("mark_given"))}


def _read_first_marks(first: list[_Handling]) -> None:
    given, tagged = _marks_given(first), set()
    for each in first:
        line, each.mark = each.line, each.line.get("mark_given")
        again = was_handled_before(line) or not (each.mark or given.isdisjoint(line.get("marks_seen") or ()))
        # Some files call a marked fish a recapture because it was recaptured later. Its tag settles that.
        is_its_marking = each.in_both_events and each.fish not in tagged and not line["new_tag"]
        each.repeat = bool(line.get("repeat")) or (again and not is_its_marking)
        tagged.add(each.fish)


def _read_second_marks(first: list[_Handling], second: list[_Handling]) -> None:
    given = _marks_given(first)
    second_only = _marks_given(second) - given
    # Where tags are what marks a fish, an adipose clip is a hatchery's.
    foreign = second_only | {ADIPOSE_CLIP} if _named(first) else second_only
    for each in second:
        seen, recaptured = each.line.get("marks_seen") or (), each.line.get("recaptured")
        ours = [mark for mark in seen if mark in given]
        # Event 1's marks may not have been written down.
        if recaptured:
            ours += [mark for mark in seen if mark not in second_only]
        elif recaptured is None and not given:
            ours += [mark for mark in seen if mark not in foreign]
        each.mark = next(iter(ours), None)
        each.repeat = bool(each.line.get("repeat")) or not second_only.isdisjoint(seen)
        # A crew also calls a fish a recapture when all that it bears is event 2's own mark.
        if recaptured and not (each.mark or second_only.isdisjoint(seen)):
            each.line["recaptured"] = None


def _stages_by_event(
    first: list[_Handling], second: list[_Handling], chosen: str
) -> dict[int, frozenset[Stage]]:
    """Each event has its own, since fish that are marked as smolts may be inspected as adults."""
    when_marked = stages.stages_studied(
        recaptured=(each.line for each in first if each.in_both_events),
        marked=(each.line for each in first if each.fish or each.mark),
        handled=(each.line for each in first),
        chosen=chosen,
    )
    when_inspected = stages.stages_studied(
        recaptured=(
            each.line
            for each in second
            if each.in_both_events or each.mark or each.line.get("recaptured") or each.line["tag_lost"]
        ),
        marked=(),
        handled=(each.line for each in second),
        chosen=chosen,
        otherwise=when_marked,
    )
    return {1: when_inspected if Stage.JUVENILE in when_inspected else when_marked, 2: when_inspected}


def _table(handlings: list[_Handling], length_type: str | None) -> dict[str, list[Any]]:
    lines = [each.line for each in handlings]
    given = set[str]().union(*lines)
    names = [name for name in (*AS_RECORDED, "location", "opportunistic") if name in given]
    # Crews that record no condition often write "bright" or "spent" as the maturity.
    condition = "condition" if any(line.get("condition") for line in lines) else "maturity"
    columns: dict[str, list[Any]] = {
        **{name: [line.get(name) for line in lines] for name in names},
        "condition": [line.get(condition) for line in lines],
        "length_type": [
            None if line.get("length") is None else line.get("length_type") or length_type for line in lines
        ],
        "mark": [each.mark for each in handlings],
        "new_mark": [
            each.line.get("mark_given") if each.event == 2 and not each.mark else None for each in handlings
        ],
        "repeat": [each.repeat for each in handlings],
        "jack": [stages.is_jack(line.get("maturity")) for line in lines],
    }
    return {
        **{
            name: cells
            for name, cells in columns.items()
            if any(cells) or (name in _NO_IS_AN_ANSWER and False in cells)
        },
        "event": [each.event for each in handlings],
        "count": [line.get("count", 1) for line in lines],
    }
