"""Headers and codes reduced to plain words, so that case, spacing and punctuation do not matter."""

import re
import unicodedata
from functools import lru_cache

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+")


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
