"""The fish behind a composition estimate, checked and put into arrays."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimation.ages import age_class
from estimation.errors import EstimationError

Abundance = float | tuple[float, float | None]
Column = Iterable[Any] | None

_SEXES = {"f": "F", "female": "F", "m": "M", "male": "M", "u": None, "unknown": None}
_BLANKS = {"", "-", "na", "n/a", "nan", "<na>", "none"}
_LARGEST = 1e12


@dataclass(frozen=True)
class Sample:
    """A row a fish or batch. `stratum` indexes `strata`; `abundance` is None where only shares are known."""

    age: list[str | None]
    sex: list[str | None]
    length: NDArray[np.float64]
    count: NDArray[np.float64]
    stratum: NDArray[np.intp]
    strata: tuple[str, ...]
    abundance: NDArray[np.float64] | None
    variance: NDArray[np.float64]
    strata_ignored: bool
    without_stratum: int
    replaced: Collection[str] = ()


def checked_sample(
    columns: Mapping[str, Column],
    abundance: Abundance | Mapping[Any, Abundance] | None,
    replaced: Collection[str] = (),
) -> Sample:
    given = {name: list(values) for name, values in columns.items() if values is not None}
    sizes = {len(values) for values in given.values()}
    if len(sizes) > 1:
        raise EstimationError(f"{', '.join(given)} differ in length. Give each one entry for every fish.")
    rows = max(sizes, default=0)
    blank: list[Any] = [None] * rows
    ages = [age_class(text) for text in _age_texts(given.get("age", blank))]
    sexes = [_sex(value) for value in given.get("sex", blank)]
    lengths = np.array([_number(value, "A length") for value in given.get("length", blank)])
    counts = np.array([_number(value, "A count") for value in given.get("count", [1] * rows)])
    if (counts != np.round(counts)).any():
        raise EstimationError("A count is missing or is not a whole number. Correct it.")
    # Agency files write 0 for a fish that was not measured.
    lengths[lengths == 0] = np.nan
    described = np.array([bool(a or s) for a, s in zip(ages, sexes, strict=True)], dtype=bool) | (lengths > 0)
    if not counts[described].any():
        raise EstimationError("No fish has an age, a sex or a length. Sample some first.", code="no_fish")

    names = [_text(value) for value in given.get("stratum", blank)]
    if isinstance(abundance, Mapping):
        totals = {_text(name) or "": _abundance(value) for name, value in abundance.items()}
        if len(totals) == 1 and "stratum" not in given:
            names = [next(iter(totals))] * rows
        if unknown := [name for name in names if name and name not in totals]:
            raise EstimationError(
                f"Stratum {unknown[0]} has fish but no abundance. Give it one, or put its fish in one of "
                f"these: {', '.join(totals)}."
            )
        place = {name: i for i, name in enumerate(totals)}
        index, ignored = np.array([place.get(name or "", 0) for name in names]), False
        placed = np.array([name is not None for name in names])
        unplaced, counts = int(counts[described & ~placed].sum()), counts * placed
        if not counts[described].any():
            raise EstimationError(
                "Abundance is given by stratum, but no fish has one. Give each its stratum."
            )
    else:
        totals = {"All": (0, 0) if abundance is None else _abundance(abundance)}
        index, ignored, unplaced = np.zeros(rows, dtype=np.intp), len(set(names)) > 1, 0
    fish, se = np.array(list(totals.values()), dtype=float).T
    sampled = np.bincount(index, counts, len(totals))
    for name, total, handled in zip(totals, fish, sampled, strict=True):
        if abundance is not None and handled > math.ceil(total) and name not in replaced:
            raise EstimationError(
                f"Stratum {name} has {handled:,.0f} fish sampled but an abundance of only {total:,.0f}. Give "
                "abundance in fish, and count each fish once."
            )
    known = None if abundance is None else fish
    return Sample(
        ages, sexes, lengths, counts, index, tuple(totals), known, se**2, ignored, unplaced, replaced
    )


def _text(value: Any) -> str | None:
    text = str(int(value)) if isinstance(value, float) and value.is_integer() else str(value).strip()
    return None if text.lower() in _BLANKS else text


def _age_texts(ages: list[Any]) -> list[str | None]:
    # In a column of floats, 2.0 is a jack if 2.1 is there too, and otherwise a total age.
    european = any("." in (_text(age) or "") for age in ages if isinstance(age, float))
    return [str(age) if european and isinstance(age, float) and _text(age) else _text(age) for age in ages]


def _sex(value: Any) -> str | None:
    text = (_text(value) or "u").lower()
    if text not in _SEXES:
        raise EstimationError(f"{text[:20]!r} is not a sex. Write F or M, or leave it blank.")
    return _SEXES[text]


def _number(value: Any, what: str) -> float:
    if _text(value) is None:
        return math.nan
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = -1
    if not 0 <= number <= _LARGEST:
        raise EstimationError(f"{what} is {str(value)[:20]!r}. Give a number from 0 to {_LARGEST:,.0f}.")
    return number


def _abundance(value: Any) -> tuple[float, float]:
    estimate, se = (value, 0) if isinstance(value, Real) or value is None else value
    fish = _number(estimate, "An abundance")
    if math.isnan(fish):
        raise EstimationError("An abundance is missing. Give one for every stratum.")
    return fish, float(np.nan_to_num(_number(se, "The SE of an abundance")))
