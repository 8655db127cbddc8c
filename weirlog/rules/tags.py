"""When two spellings are one tag, and where a tag stands in its lot."""

import re
from collections.abc import Iterable

# What crews write in place of a number: for a marked fish whose tag has gone, and for one that has none.
LOST_TAG = ("TL", "LT", "LOST", "TAG LOST", "LOST TAG", "TAG LOSS", "TAG SCAR", "SHED")
NO_TAG = ("N", "NO", "NT", "NA", "N/A", "NONE", "NO TAG", "NOT TAGGED", "UNTAGGED", "UNMARKED", "-", "?")

_NOT_NUMBERS = frozenset((*LOST_TAG, *NO_TAG))
_GAP_AFTER_LETTERS = re.compile(r"(?<=[A-Z])[ -]+$")
_DIGITS = "0123456789"
_MOST_DIGITS = 18


def is_lost(tag: str | None) -> bool:
    return tag is not None and not tag.isdigit() and tag.strip().upper() in LOST_TAG


def tag_key(tag: str | None) -> str:
    """The same for every spelling of one tag, and blank for what is no tag.

    >>> {tag_key(spelling) for spelling in ("A005", "a005", "A5", " a-05")}, tag_key("TL")
    ({'A5'}, '')
    """
    if tag and tag.isascii() and tag.isdigit():  # Most tags, and a season may have 100,000.
        return tag.lstrip("0") or "0"
    text = (tag or "").strip().removeprefix("#").strip().upper()
    if text in _NOT_NUMBERS:
        return ""
    prefix = text.rstrip(_DIGITS)
    # Zeros after a point are no padding: 151.05 is not 151.5.
    if prefix == text or prefix.endswith((".", ",")):
        return text
    number = text[len(prefix) :].lstrip("0") or "0"
    return (_GAP_AFTER_LETTERS.sub("", prefix) if prefix.endswith((" ", "-")) else prefix) + number


def spelled_alike(tags: Iterable[str | None]) -> list[str]:
    """Each tag as it was first spelled."""
    first = {"": ""}
    return [first.setdefault(tag_key(tag), tag) if tag else "" for tag in tags]


def numbered(tag: str) -> tuple[str, str]:
    """What stands before a tag's last digits, and those digits."""
    digits = tag[len(tag.rstrip(_DIGITS)) :][-_MOST_DIGITS:]
    return tag.removesuffix(digits), digits


def shifted(tag: str, step: int) -> str | None:
    """The tag so many further on, spelled alike."""
    prefix, digits = numbered(tag)
    return lot_tag(prefix, len(digits), int(digits) + step) if digits else None


def lot_tag(prefix: str, digits: int, number: int) -> str:
    return f"{prefix}{number:0{digits}d}"


def number_in_lot(tag: str, prefix: str, digits: int) -> int | None:
    """Its number among tags of this pattern, whatever the lot's range."""
    # A prefix may itself end in digits, such as a year.
    own = numbered(tag.strip())[1]
    ahead = numbered(prefix)[1].lstrip("0")
    own = own.lstrip("0").removeprefix(ahead) if ahead else own
    return int(own) if own and tag_key(lot_tag(prefix, digits, int(own))) == tag_key(tag) else None
