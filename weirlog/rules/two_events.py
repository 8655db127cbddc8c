"""Which fish belong to a two-event experiment, and what their marks say.

A line is a fish line's values, with its `event` (1 or 2), `date` and `location`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from estimation.results import Caution
from weirlog.rules import stages
from weirlog.rules.linking import Line, handling_order, has_lost_its_tag, links_of, was_handled_before
from weirlog.rules.stages import Stage

ADIPOSE_CLIP = "AD"
AS_RECORDED = (
    *("count", "date", "tag", "tag_colour", "new_tag", "new_tag_colour", "tag_lost", "recaptured", "sex"),
    *("length", "length_min", "length_max", "length_type", "age", "fate", "opercula_intact"),
)
TO_INTERPRET = ("mark_given", "marks_seen", "maturity", "repeat")
_NO_IS_AN_ANSWER = ("recaptured", "opercula_intact")


@dataclass(frozen=True)
class Experiment:
    """`fish` has the columns that `estimation.two_event` takes, without those that are blank throughout."""

    fish: dict[str, list[Any]]
    counted_stages: frozenset[Stage]
    cautions: list[Caution]


def experiment_of(
    lines: Sequence[Line], *, chosen_stages: str = "", length_type: str | None = None
) -> Experiment:
    """`chosen_stages` is one of `stages.CHOICES`, if any. `length_type` is that of lengths with none."""
    lines = sorted(lines, key=lambda line: (line["event"], line.get("date") or "", handling_order(line)))
    links = links_of(lines)
    names = [link.fish for link in links]
    in_event = {
        e: {name for line, name in zip(lines, names, strict=True) if line["event"] == e} for e in (1, 2)
    }
    in_both = (in_event[1] & in_event[2]) - {""}
    linked = [name in in_both for name in names]
    marks, repeats = _marks(lines, names, linked)

    counted = _stages_by_event(lines, linked, marks, chosen_stages)
    belongs = [stages.is_among(line, counted[line["event"]]) for line in lines]
    # A fish that was not of the study when it was tagged is none of its recaptures.
    marked = {
        name for line, name, kept in zip(lines, names, belongs, strict=True) if kept and line["event"] == 1
    }
    rows = [i for i, kept in enumerate(belongs) if kept and (not linked[i] or names[i] in marked)]

    kept_lines = [lines[row] for row in rows]
    table: dict[str, list[Any]] = {
        name: [line.get(name) for line in kept_lines]
        for name in ("event", *AS_RECORDED, "location", "opportunistic")
    }
    table["tag"], table["new_tag"] = [links[row].tag for row in rows], [links[row].new_tag for row in rows]
    table["tag_lost"] = [has_lost_its_tag(line) for line in kept_lines]
    table["count"] = [line.get("count", 1) for line in kept_lines]
    table["mark"], table["repeat"] = [marks[row] for row in rows], [repeats[row] for row in rows]
    table["jack"] = [stages.is_jack(line.get("maturity")) for line in kept_lines]
    kinds = zip(table["length"], table["length_type"], strict=True)
    table["length_type"] = [None if length is None else kind or length_type for length, kind in kinds]
    return Experiment(
        {
            name: column
            for name, column in table.items()
            if name in ("event", "count") or any(column) or (name in _NO_IS_AN_ANSWER and False in column)
        },
        counted[2],
        list(_cautions(lines, belongs, sum(link.needs_colour for link in links))),
    )


def _marks(
    lines: Sequence[Line], names: list[str], linked: list[bool]
) -> tuple[list[str | None], list[bool]]:
    """Each fish's event-1 mark, and whether it had been handled before in the event where it stands."""
    given = {e: {line.get("mark_given") for line in lines if line["event"] == e} - {None} for e in (1, 2)}
    second_only = given[2] - given[1]
    # Where tags are what marks a fish, an adipose clip is a hatchery's.
    foreign = second_only | ({ADIPOSE_CLIP} if any(line.get("tag") for line in lines) else set())
    marks, repeats = [], []
    tagged: set[str] = set()
    for line, name, in_both_events in zip(lines, names, linked, strict=True):
        mark, seen, recaptured = line.get("mark_given"), line.get("marks_seen") or (), line.get("recaptured")
        if line["event"] == 1:
            marks.append(mark)
            again = was_handled_before(line) or (not mark and not given[1].isdisjoint(seen))
            # Some files call a marked fish a recapture because it was recaptured later. Its tag settles that.
            is_its_marking = (
                in_both_events and line.get("tag") and not (name in tagged or line.get("new_tag"))
            )
            repeats.append(bool(line.get("repeat") or (again and not is_its_marking)))
            tagged.add(name)
            continue
        ours = [each for each in seen if each in given[1]]
        # Event 1's marks may not have been written down.
        if recaptured:
            ours += [each for each in seen if each not in second_only]
        elif recaptured is None and not given[1]:
            ours += [each for each in seen if each not in foreign]
        marks.append(next(iter(ours), None))
        repeats.append(bool(line.get("repeat")) or not second_only.isdisjoint(seen))
    return marks, repeats


def _stages_by_event(
    lines: Sequence[Line], linked: list[bool], marks: list[str | None], chosen: str
) -> dict[int, frozenset[Stage]]:
    """Each event has its own, since fish that are marked as smolts may be inspected as adults."""
    recaptured, marked, handled = ({1: list[Line](), 2: []} for _ in range(3))
    for line, in_both_events, mark in zip(lines, linked, marks, strict=True):
        event = line["event"]
        handled[event].append(line)
        if in_both_events or (event == 2 and (mark or line.get("recaptured") or has_lost_its_tag(line))):
            recaptured[event].append(line)
        if event == 1 and (mark or line.get("tag")):
            marked[event].append(line)
    first = stages.stages_studied(recaptured[1], marked[1], handled[1], chosen=chosen)
    second = stages.stages_studied(recaptured[2], (), handled[2], chosen=chosen, otherwise=first)
    return {1: second if Stage.JUVENILE in second else first, 2: second}


def _cautions(lines: Sequence[Line], belongs: list[bool], lacking_colour: int) -> Iterator[Caution]:
    yield from stages.stage_cautions(
        counted=(each for each, kept in zip(lines, belongs, strict=True) if kept),
        left_out=(each for each, kept in zip(lines, belongs, strict=True) if not kept),
    )
    if lacking_colour:
        yield Caution(
            "tag_colour_needed",
            f"Entered with no color, under a tag number that was used in more than one: {lacking_colour:,} "
            "fish. Each is taken for the first fish with that number. Enter the colors.",
        )
