"""Link handlings into fish, by either of their tags and through any retagging."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from estimation.experiment.bearers import bearers, told_apart_by_colour
from weirlog.rules.tags import is_lost, spelled_alike, tag_key

# A fish line with any of these set, or with a word for a lost tag, is of a fish that was handled before.
SIGNS_OF_HANDLING = ("recaptured", "repeat", "tag_lost")

TAG_FIELDS = ("tag", "second_tag", "new_tag")

Line = Mapping[str, Any]


def colour_of(line: Line, name: str) -> str | None:
    """A second tag has the color of the first."""
    return line.get("new_tag_colour" if name == "new_tag" else "tag_colour")


def tag_read(line: Line) -> str | None:
    """A fish that kept only one of two tags may have it in either field."""
    return line.get(
        "second_tag" if tag_key(line.get("second_tag")) and not tag_key(line.get("tag")) else "tag"
    )


def has_lost_its_tag(line: Line) -> bool:
    return bool(line.get("tag_lost")) or is_lost(line.get("tag"))


def was_handled_before(line: Line) -> bool:
    return any(map(line.get, SIGNS_OF_HANDLING)) or is_lost(line.get("tag"))


class Link(NamedTuple):
    """`fish` is one name for all of a fish's lines, and blank where no tag tells which fish it is.

    The line's tags are in the spelling that all their lines share. A fish's only tag is its `tag`.
    """

    fish: str
    tag: str
    new_tag: str
    needs_colour: bool
    second_tag: str = ""


def links_of(lines: Sequence[Line]) -> list[Link]:
    """For fish lines in the order in which they were handled."""
    return links_as_spelled(lines, spelled_alike(tags_on(lines)))


def tags_on(lines: Sequence[Line]) -> list[str | None]:
    return [line.get(name) for line in lines for name in TAG_FIELDS]


def links_as_spelled(lines: Sequence[Line], tags: Sequence[str]) -> list[Link]:
    """`tags` are those of `tags_on`, to be compared letter for letter."""
    colours = [colour_of(line, name) for line in lines for name in TAG_FIELDS]
    names, unclear = told_apart_by_colour(tags, colours)
    fish = bearers(
        zip(names[::3], names[2::3], (line.get("count", 1) for line in lines), strict=True), names[1::3]
    )
    lacking = map(max, unclear[::3], unclear[1::3], unclear[2::3])
    return [
        Link(name, tag or second, new_tag, needs_colour, second if tag else "")
        for name, tag, second, new_tag, needs_colour in zip(
            fish, tags[::3], tags[1::3], tags[2::3], lacking, strict=True
        )
    ]


def respelled(line: Line, link: Link) -> dict[str, Any]:
    """The line with its tags as all their lines spell them, and with no word in place of a number."""
    return {
        **line,
        "tag": link.tag or None,
        "second_tag": link.second_tag or None,
        "new_tag": link.new_tag or None,
        "tag_lost": has_lost_its_tag(line),
    }


def handling_order(line: Line) -> tuple[bool, ...]:
    """Tablets sync in any order, so within a visit the order is tagging, retagging, repeats, death."""
    is_dead = line.get("fate", "released") != "released"
    is_recovery, is_repeat = line.get("stage") == "recovery", bool(line.get("repeat"))
    return is_dead, was_handled_before(line), is_recovery, is_repeat, not line.get("new_tag")


@dataclass(eq=False)
class Story:
    """The handlings of one tag, and of the tags that replaced it.

    `taggings` has, by `tag_key`, the handlings that put each tag on. More than one is a duplicate.
    """

    handlings: list[Line] = field(default_factory=list)
    taggings: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))
    sightings: list[Line] = field(default_factory=list)
    lacking_colour: list[Line] = field(default_factory=list)


def stories(lines: Iterable[Line], *, is_open: bool = False) -> list[Story]:
    """Lines with no tag are in none. In a study that `is_open`, every visit both tags and inspects."""
    ordered = sorted(lines, key=lambda line: (line["date"] or "", handling_order(line)))
    found: dict[str, Story] = defaultdict(Story)
    for line, link in zip(ordered, links_of(ordered), strict=True):
        if not link.fish:
            continue
        story, new_tag = found[link.fish], tag_key(link.new_tag)
        borne = list(dict.fromkeys(tag_key(tag) for tag in (link.tag, link.second_tag) if tag))
        story.handlings.append(line)
        if link.needs_colour:
            story.lacking_colour.append(line)
        if borne and _was_already_on(line, story.taggings.get(borne[0]), is_open=is_open):
            story.sightings.append(line)
        else:
            for tag in borne:
                story.taggings[tag].append(line)
        if new_tag and new_tag not in borne:
            story.taggings[new_tag].append(line)
    return list(found.values())


def _was_already_on(line: Line, taggings: list[Line] | None, *, is_open: bool) -> bool:
    """Whether the line's tag was seen rather than given. `recaptured` is None where a file did not say."""
    if was_handled_before(line) or line.get("recaptured") is not None:
        return was_handled_before(line)
    if line.get("stage") == "recovery":
        return True
    return bool(is_open and taggings and taggings[-1].get("capture_event") != line.get("capture_event"))
