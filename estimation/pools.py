"""Poolings of strata or occasions, as people write them."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from estimation.errors import EstimationError

# The first and last of the numbers that are pooled.
Span = tuple[int, int]


def pooled_ranges(text: str) -> list[Span]:
    """Read "3-4, 6-7". A number alone stays alone, but something must be pooled."""
    found = [
        re.fullmatch(r"\s*([0-9]{1,4})\s*(?:[-–]\s*([0-9]{1,4})\s*)?", part)
        for part in filter(str.strip, text.split(","))
    ]
    spans = sorted((int(part[1]), int(part[2] or part[1])) for part in found if part)
    pooled = [(first, last) for first, last in spans if first < last]
    overlapping = any(earlier[1] >= later[0] for earlier, later in pairwise(spans))
    if not all(found) or overlapping or any(first > last for first, last in spans) or (spans and not pooled):
        raise EstimationError("Write ranges of occasions in rising order, such as 3-4, 6-7.")
    return pooled


def written(ranges: Iterable[Span]) -> str:
    return ",".join(f"{first}-{last}" for first, last in ranges if first < last)


def span_of(number: int, ranges: Sequence[Span]) -> Span:
    return next(((first, last) for first, last in ranges if first <= number <= last), (number, number))


def groups_of(text: str, count: int, subject: str, things: str) -> list[str]:
    """A group for each of `count` things, from such a list ("1,1,2,2", as in SPAS) or runs ("1-2,3-4").

    `subject` is what the user calls the setting, for the refusal.
    """
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) == count and not any(re.fullmatch(r"[0-9]+\s*[-–]\s*[0-9]+", part) for part in parts):
        return parts
    try:
        ranges = pooled_ranges(text)
    except EstimationError:
        ranges = []
    if not ranges or not all(1 <= int(number) <= count for number in re.findall("[0-9]+", text)):
        raise EstimationError(
            f"{subject} needs a group for each of the {count} {things}, as 1,1,2,2, or runs from 1 to "
            f"{count} that do not overlap, as 1-2,3-4."
        )
    return [str(span_of(number, ranges)[0]) for number in range(1, count + 1)]


def runs_of(groups: Sequence[str], subject: str) -> list[Span]:
    """The spans, counted from 1, of groups that must each be unbroken."""
    runs = [list(run) for _, run in groupby(range(1, len(groups) + 1), lambda number: groups[number - 1])]
    if len(runs) > len(set(groups)):
        raise EstimationError(f"{subject} can pool only occasions that follow one another, as 1,1,2,2.")
    return [(run[0], run[-1]) for run in runs]
