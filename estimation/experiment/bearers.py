"""Follow tags through their colors and replacements. Tags are compared as they are spelled.

`weirlog.rules` links fish with these too. They stand here because `two_event` also runs alone.
"""

from collections.abc import Iterable, Sequence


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


def bearers(lines: Iterable[tuple[str, str, float]]) -> list[str]:
    """One name for each fish, from each line's tag, new tag and count.

    A fish that was retagged answers to both. Several fish cannot share a tag, so a batch has no name.
    """
    pairs = [(tag, new_tag) if count == 1 else ("", "") for tag, new_tag, count in lines]
    replaces: dict[str, str] = {}

    def first_tag(name: str) -> str:
        while name in replaces:
            name = replaces[name]
        return name

    for tag, new_tag in pairs:
        if tag and new_tag and (old := first_tag(tag)) != (new := first_tag(new_tag)):
            replaces[new] = old
    return [first_tag(tag or new_tag) for tag, new_tag in pairs]
