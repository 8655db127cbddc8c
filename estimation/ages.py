"""Salmon ages. European `1.3` is one winter in fresh water and three at sea; a bare `4` is a total age."""

import re

from estimation.errors import EstimationError

_WHOLE = re.compile(r"[0-9]{1,2}(\.[0-9]{1,2})?")
_HALF_READ = re.compile(r"[0-9]{1,2}\.x|x\.([0-9]{1,2}|x)")


def age_class(age: str | None) -> str | None:
    """The age if all of it was read. A missing or half-read age is not an age class."""
    if not age or _HALF_READ.fullmatch(age):
        return None
    if not _WHOLE.fullmatch(age):
        raise EstimationError(
            f"{age[:20]!r} is not an age. Write it as 1.3, or as a total such as 4, or leave it blank."
        )
    return age


def total_age(age: str) -> int:
    """Years since the fish's parents spawned. A European age leaves out the winter in the gravel.

    >>> total_age("1.3"), total_age("4")
    (5, 4)
    """
    if age_class(age) is None:
        raise EstimationError(f"The age {age!r} was not read in full, so it has no total. Leave it out.")
    fresh, _, sea = age.partition(".")
    return int(fresh) + int(sea) + 1 if sea else int(fresh)


def brood_year(age: str, return_year: int) -> int:
    """The year in which a fish of this age was spawned.

    >>> brood_year("1.3", 2020)
    2015
    """
    return return_year - total_age(age)
