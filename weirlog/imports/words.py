"""Headers and codes reduced to plain words, so that case, spacing and punctuation do not matter."""

import re
import unicodedata
from functools import lru_cache

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+")
SUMS = {"total", "totals", "subtotal", "subtotals", "sum"}
_SUM_FILLER = {"grand", "sub", "season", "daily", "weekly", "week", "all", "species", "fish", "to", "date"}


@lru_cache(maxsize=20_000)
def words(text: str) -> tuple[str, ...]:
    letters = unicodedata.normalize("NFKC", text[:200]).replace("#", " number ").replace("%", " percent ")
    return tuple(_WORD.findall(_CAMEL_HUMP.sub(" ", letters).casefold()))


def key(text: str) -> str:
    return "".join(words(text))


def keys(spellings: str) -> list[str]:
    """The keys of a comma-separated list of spellings."""
    return [key(spelling) for spelling in spellings.split(",") if spelling.strip()]


def by_key(**spellings: str) -> dict[str, str]:
    """Each keyword, under the key of each of its comma-separated spellings."""
    return {spelling: meaning for meaning, listed in spellings.items() for spelling in keys(listed)}


def stretches(length: int, longest: int = 4) -> list[tuple[int, int]]:
    """The start and end of every run of words in a text of this many, the longest first."""
    sizes = range(min(length, longest), 0, -1)
    return [(start, start + size) for size in sizes for start in range(length - size + 1)]


@lru_cache(maxsize=50_000)
def is_total_label(text: str) -> bool:
    if text.isdigit():
        return False
    parts = {word for word in words(text) if not word.isdigit()}
    return bool(parts & SUMS) and parts <= SUMS | _SUM_FILLER


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
