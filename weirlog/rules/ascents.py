"""Tell a recapture that fell back over a weir from one that was marked elsewhere and is new to it.

A line's `weir` is the weir at which it was handled, and None for any other place.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from weirlog.rules.linking import Line, stories, was_handled_before
from weirlog.rules.tags import tag_key

Marks = Mapping[str | None, set[str | None]]


def marks_by_place(lines: Iterable[Line]) -> Marks:
    """The places that mark fish, each with the secondary marks that it gives."""
    marks: dict[str | None, set[str | None]] = {}
    for line in lines:
        gave = bool(tag_key(line.get("tag")) or line.get("mark_given")) and not was_handled_before(line)
        if line.get("stage") == "marking" or (gave and not line.get("stage") and not line.get("trap_check")):
            marks.setdefault(line.get("weir"), set()).add(line.get("mark_given"))
    return marks


def marks_alone(weir: str, marks: Marks) -> bool:
    """If this weir marks fish and no other place does, every recapture has been through it."""
    return marks.keys() == {weir}


def first_ascents(lines: Sequence[Line], marks: Marks) -> set[str]:
    """The ids of the recaptures at a weir that had not passed that weir before."""
    by_tag = dict(_by_tag(lines))
    return {
        line["id"]
        for line in lines
        if (weir := line.get("weir")) and was_handled_before(line)
        if not line.get("repeat") and not marks_alone(weir, marks)
        if by_tag.get(line["id"], _marked_elsewhere(line, weir, marks))
    }


def _by_tag(lines: Sequence[Line]) -> Iterator[tuple[str, bool]]:
    """For each later handling of a tagged fish, whether it is the first at its weir."""
    # A tablet does not know the order of entry, so ids settle the ties within a day.
    for story in stories(sorted(lines, key=lambda line: line["id"])):
        passed: set[str | None] = set()
        for line in story.handlings:
            if passed:
                yield line["id"], line.get("weir") not in passed
            passed.add(line.get("weir"))


def _marked_elsewhere(line: Line, weir: str, marks: Marks) -> bool:
    """For a fish with no earlier handling to go by."""
    if weir not in marks:
        # If the season marks no fish at all, only a tag shows that another project did.
        return bool(marks or tag_key(line.get("tag")))
    seen = line.get("marks_seen") or ()
    return marks[weir].isdisjoint(seen) and any(given.intersection(seen) for given in marks.values())
