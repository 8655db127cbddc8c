"""Bring every length onto one scale: one type of measurement, at the time of event 1."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr

from estimation.errors import EstimationError
from estimation.experiment.fish import Fish, Mask, Numbers
from estimation.results import Caution

FEWEST_PAIRS = 5
# This check's part of the one false alarm in ten that all the checks of crew practice may give together.
SHIFT_ALPHA = 0.01
# A smaller shift, as a share of the lengths' SD, moves too few fish between strata to matter.
_LEAST_SHIFT = 0.05
# No fish doubles or halves between the events, and the closest units, inches and centimeters, differ by more.
_OTHER_UNITS = 2


@dataclass(frozen=True)
class LengthConversion:
    """length = intercept + slope x measured, for lengths of `length_type` and fish of `sex` ("" for any).

    With no `length_type` it corrects event 2's lengths for growth. A fitted one has `pairs` and `r_squared`.
    """

    intercept: float
    slope: float
    length_type: str = ""
    sex: str = ""
    pairs: int | None = None
    r_squared: float | None = None


@dataclass(frozen=True)
class LengthShift:
    """Event 2's length less event 1's, in millimeters, as the mean over `pairs` fish measured in both.

    Where the sexes shifted by different amounts, `by_sex` has the mean of the females and of the males.
    """

    pairs: int
    mean: float
    p: float
    corrected: bool
    by_sex: tuple[float, float] | None = None


def on_one_scale(
    fish: Fish,
    marking_row: NDArray[np.intp],
    *,
    length_type: str,
    given: Sequence[LengthConversion],
    fit_growth: bool,
) -> tuple[Fish, list[LengthConversion], list[Caution]]:
    """Convert to `length_type`, by default event 1's commonest. `marking_row` is -1 but for recaptures."""
    for conversion in given:
        if not (0 < conversion.slope < np.inf and np.isfinite(conversion.intercept)):
            raise EstimationError("A length conversion needs a positive slope and a finite intercept.")
    typed = ~np.isnan(fish.length) & (fish.length_type != "")
    standard = length_type or _commonest(fish, typed & fish.first) or _commonest(fish, typed)
    other = typed & (fish.length_type != standard)
    length = np.where(other, np.nan, fish.length)
    at_marking = np.where(marking_row >= 0, length[marking_row], np.nan)
    used, cautions = [], []
    for kind in np.unique(fish.length_type[other]).tolist():
        rows = other & (fish.length_type == kind)
        conversions = [c for c in given if c.length_type == kind] or _fitted(fish, rows, at_marking, kind)
        used += _apply(conversions, fish, rows, length)
        if unconverted := fish.total(rows & np.isnan(length)):
            cautions.append(
                Caution(
                    "lengths_not_converted",
                    f"{unconverted:,} lengths of type {kind} are treated as missing: converting them to "
                    f"{standard} needs {FEWEST_PAIRS} tagged fish measured both ways. Give the coefficients.",
                )
            )
    # A regression fitted on recaptures has taken growth out already.
    fitted_types = [conversion.length_type for conversion in used if conversion.pairs]
    grown = fish.second & ~np.isnan(length) & ~np.isin(fish.length_type, fitted_types)
    fish = replace(fish, length=length.copy())
    growth = [conversion for conversion in given if not conversion.length_type]
    if fit_growth and not growth:
        fish_as_seen = _sexed_as_seen(fish)
        if _shift_by_sex(fish_as_seen, grown & ~np.isnan(at_marking), marking_row, at_marking):
            growth = _fitted(fish_as_seen, grown, at_marking, "")
        else:
            growth = _regression(fish, grown, at_marking, "", "")
        if not growth and grown.any():
            message = (
                f"Growth was not corrected: that needs {FEWEST_PAIRS} tagged fish measured in both events."
            )
            cautions.append(Caution("growth_not_corrected", f"{message} Give the coefficients."))
    used += _apply(growth, _sexed_as_seen(fish), grown, length)
    return replace(fish, length=length), used, cautions


def without_shift(
    fish: Fish, marking_row: NDArray[np.intp], done: Sequence[LengthConversion], *, correct: bool
) -> tuple[Fish, LengthShift | None, list[LengthConversion], list[Caution]]:
    """Compare each recapture's length with its first by a paired t test, and correct event 2 if they differ.

    Each sex has its own correction if their shifts differ, as when males grow a kype.
    Lengths that one of the conversions `done` has put on event 1's scale are left alone.
    """
    if any(not conversion.length_type for conversion in done):
        return fish, None, [], []
    fitted_types = [conversion.length_type for conversion in done if conversion.pairs]
    rows = fish.second & ~np.isnan(fish.length) & ~np.isin(fish.length_type, fitted_types)
    at_marking = np.where(marking_row >= 0, fish.length[marking_row], np.nan)
    measured_twice, as_seen = rows & ~np.isnan(at_marking), _sexed_as_seen(fish)
    sexes = _shift_by_sex(as_seen, measured_twice, marking_row, at_marking)
    paired = sexes[0] | sexes[1] if sexes else _sound_pairs(fish, measured_twice, marking_row, at_marking)
    changes = fish.length - at_marking
    change = changes[paired]
    if change.size < FEWEST_PAIRS:
        measured = [fish.length[event & ~np.isnan(fish.length)] for event in (fish.first, rows)]
        return fish, None, [], _other_units(*measured, corrected=False)
    mean, se = float(change.mean()), float(change.std(ddof=1) / np.sqrt(change.size))
    p = float(2 * stdtr(change.size - 1, -abs(mean) / se)) if se else float(not mean)
    if not sexes and (p >= SHIFT_ALPHA or abs(mean) < _LEAST_SHIFT * at_marking[paired].std()):
        return fish, LengthShift(change.size, mean, p, False), [], []

    def line(pairs: Mask, sex: str) -> LengthConversion:
        even = LengthConversion(-float(changes[pairs].mean()), 1.0, sex=sex, pairs=int(pairs.sum()))
        return next(iter(_regression(fish, pairs, at_marking, "", sex)), even)

    lines = [*map(line, sexes or (), "FM"), line(paired, "")] if correct else []
    length = fish.length.copy()
    lines = _apply(lines, as_seen, rows, length)
    by_sex = (float(changes[sexes[0]].mean()), float(changes[sexes[1]].mean())) if sexes else None
    shift = LengthShift(change.size, mean, p, correct, by_sex)
    units = _other_units(at_marking[paired], fish.length[paired], corrected=correct)
    return replace(fish, length=length), shift, lines, units or [_shift_caution(shift)]


def _shift_caution(shift: LengthShift) -> Caution:
    def words(change: float) -> str:
        return (
            f"{abs(change):,.0f} mm {'longer' if change > 0 else 'shorter'}" if round(change) else "the same"
        )

    found = f"The {shift.pairs:,} fish measured in both events read {words(shift.mean)} in event 2"
    if shift.by_sex:
        females, males = map(words, shift.by_sex)
        found = (
            f"Of the {shift.pairs:,} fish measured in both events, males read {males} in event 2 and females "
            f"{females}"
        )
    outcome = (
        f"so event 2's lengths were corrected{', each sex by itself,' if shift.by_sex else ''} to event 1's "
        "scale before any test, stratum or composition."
        if shift.corrected
        else "but lengths were left as measured, as chosen, so length strata and compositions may be biased."
    )
    return Caution("length_shift", f"{found}, {outcome}")


def _other_units(first: Numbers, second: Numbers, *, corrected: bool) -> list[Caution]:
    if min(first.size, second.size) < FEWEST_PAIRS:
        return []
    medians = [float(np.median(each)) for each in (first, second)]
    if max(medians) < _OTHER_UNITS * min(medians):
        return []
    outcome = "Event 2's were put on event 1's scale" if corrected else "They were used as they stand"
    message = (
        f"The events' lengths look to be in different units: the median is {medians[0]:,.0f} in event 1 and "
        f"{medians[1]:,.0f} in event 2. {outcome}. Check event {1 + (medians[1] < medians[0])} for "
        "centimeters or inches, and give every length in millimeters."
    )
    return [Caution("length_units", message)]


def _sexed_as_seen(fish: Fish) -> Fish:
    """Unmarked fish have only event 2's reading, so the recaptures that stand for them go by it too."""
    return replace(fish, sex=np.where(fish.seen_sex == "", fish.sex, fish.seen_sex))


def _shift_by_sex(
    fish: Fish, paired: Mask, marking_row: NDArray[np.intp], at_marking: Numbers
) -> tuple[Mask, Mask] | None:
    """The sound pairs of females and of males, if their shifts differ by Welch's test."""
    females, males = (_sound_pairs(fish, paired & (fish.sex == sex), marking_row, at_marking) for sex in "FM")
    one, other = ((fish.length - at_marking)[rows] for rows in (females, males))
    if (fewest := min(one.size, other.size)) < FEWEST_PAIRS:
        return None
    gap = abs(one.mean() - other.mean())
    se = np.sqrt(one.var(ddof=1) / one.size + other.var(ddof=1) / other.size)
    is_real = not se or 2 * stdtr(fewest - 1, -gap / se) < SHIFT_ALPHA / 2
    matters = gap > 2 * _LEAST_SHIFT * at_marking[females | males].std()
    return (females, males) if is_real and matters else None


def _sound_pairs(
    fish: Fish, paired: Mask, marking_row: NDArray[np.intp], at_marking: NDArray[np.float64]
) -> Mask:
    """Each fish once, and without slips of the pen, one of which could hide a shift or tilt the line."""
    rows = np.flatnonzero(paired)
    rows = rows[np.unique(marking_row[rows], return_index=True)[1]]
    sound = np.zeros(len(fish), dtype=bool)
    if rows.size:
        change = (fish.length - at_marking)[rows]
        off = np.abs(change - np.median(change))
        sound[rows] = off <= max(9 * np.median(off), 0.1 * np.median(at_marking[rows]))
    return sound


def _commonest(fish: Fish, rows: Mask) -> str:
    kinds, counts = np.unique(fish.length_type[rows], return_counts=True)
    return str(kinds[counts.argmax()]) if kinds.size else ""


def _apply(
    conversions: Sequence[LengthConversion], fish: Fish, rows: Mask, length: NDArray[np.float64]
) -> list[LengthConversion]:
    """Write converted lengths into `length`, a sex's own line before a general one. Returns those used."""
    waiting, used = rows.copy(), []
    for conversion in sorted(conversions, key=lambda c: not c.sex):
        chosen = waiting & (fish.sex == conversion.sex) if conversion.sex else waiting.copy()
        if chosen.any():
            length[chosen] = conversion.intercept + conversion.slope * fish.length[chosen]
            waiting &= ~chosen
            used.append(conversion)
    return used


def _fitted(fish: Fish, rows: Mask, at_marking: NDArray[np.float64], kind: str) -> list[LengthConversion]:
    by_sex = [
        line for sex in "FM" for line in _regression(fish, rows & (fish.sex == sex), at_marking, kind, sex)
    ]
    return [*by_sex, *_regression(fish, rows, at_marking, kind, "")]


def _regression(
    fish: Fish, rows: Mask, at_marking: NDArray[np.float64], kind: str, sex: str
) -> list[LengthConversion]:
    paired = rows & ~np.isnan(at_marking)
    x, y = fish.length[paired], at_marking[paired]
    if x.size < FEWEST_PAIRS or not (np.ptp(x) and np.ptp(y)):
        return []
    (x_variance, covariance), (_, y_variance) = np.cov(x, y).tolist()
    slope = covariance / x_variance
    line = LengthConversion(
        float(y.mean() - slope * x.mean()), slope, kind, sex, x.size, slope * covariance / y_variance
    )
    return [line] if slope > 0 else []
