"""Follow tags through their colors and replacements. Tags are compared as they are spelled.

`weirlog.rules` links fish with these too. They stand here because `two_event` also runs alone.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, repeat


def told_apart_by_colour(tags: Sequence[str], colours: Sequence[str | None]) -> tuple[list[str], list[bool]]:
    """Put the color before a number used in more than one, and say which tags lack the one they need.

    Give the tags in the order in which they were handled. One with no color goes with the first that had one.
    """
    colours_of: dict[str, list[str]] = {}
    for tag, colour in zip(tags, colours, strict=True):
        if tag and colour and colour not in colours_of.setdefault(tag, []):
            colours_of[tag].append(colour)
    first = {tag: used[0] for tag, used in colours_of.items() if len(used) > 1}
    pairs = list(zip(tags, colours, strict=True))
    return (
        [f"{colour or first[tag]} {tag}" if tag in first else tag for tag, colour in pairs],
        [tag in first and not colour for tag, colour in pairs],
    )


def bearers(lines: Iterable[tuple[str, str, float]], second_tags: Iterable[str] = ()) -> list[str]:
    """One name for each fish, from each line's tag, new tag and count, and its second tag if it has one.

    A fish answers to every tag that it has borne. Several fish cannot share a tag, so a batch has no name.
    """
    borne = [
        (tag, second, new_tag) if count == 1 else ("", "", "")
        for (tag, new_tag, count), second in zip(lines, chain(second_tags, repeat("")), strict=False)
    ]
    replaces: dict[str, str] = {}

    def first_tag(name: str) -> str:
        while name in replaces:
            name = replaces[name]
        return name

    def join(tag: str, other: str) -> None:
        if tag and other and (old := first_tag(tag)) != (new := first_tag(other)):
            replaces[new] = old

    known: set[str] = set()
    for tag, second, new_tag in borne:
        # Two tags of different fish on one line are a misreading, which must not make those fish one.
        if second and not (tag in known and second in known):
            join(tag, second)
        if new_tag:
            join(tag or second, new_tag)
        known.update((tag, second, new_tag))
    if not replaces:
        return [tag or second or new_tag for tag, second, new_tag in borne]
    return [first_tag(tag or second or new_tag) for tag, second, new_tag in borne]
