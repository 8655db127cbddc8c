"""Passage at a weir: fish counted, fish estimated for the days that were missed, and run timing."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from typing import Any

import numpy as np

from estimation.intervals import normal_interval, z_value
from estimation.passage_curve import FEWEST_DAYS, Mask
from estimation.passage_gaps import LONG_GAP, Filling, fill_gaps, zeros_like_an_outage
from estimation.passage_peak import gaps_at_peak
from estimation.passage_series import as_date, daily_series, on_calendar
from estimation.results import Caution, Estimate, Interval, Stratum
from estimation.weeks import statistical_week

MOST_MISSED = 0.4
# A count that opens or closes on days this busy, beside the busiest, has missed part of the run.
_BUSY_END = 0.1


@dataclass(frozen=True)
class PassageDay:
    """`counted` is None on a day with no count. `filled` is what `method` adds to it."""

    date: date
    counted: int | None
    partial: bool
    filled: int
    method: str | None
    cumulative: int

    @property
    def fish(self) -> int:
        return (self.counted or 0) + self.filled


@dataclass(frozen=True)
class RunTiming:
    """The first days on which a quarter, half and three quarters of the fish had passed."""

    first_quarter: date
    midpoint: date
    third_quarter: date


@dataclass(frozen=True, kw_only=True)
class Passage(Estimate):
    """`estimate` is `counted` + `filled`, or None if too much was missed. `strata` are statistical weeks.

    `filled_share` is the part of the estimate that was filled.
    """

    counted: int
    filled: int
    filled_share: float | None = None
    missed_share: float
    days: tuple[PassageDay, ...]
    timing: RunTiming | None

    def passed_by(self, day: date) -> int:
        """Fish counted and filled up to the end of this day."""
        index = (day - self.days[0].date).days
        return 0 if index < 0 else self.days[min(index, len(self.days) - 1)].cumulative

    def sections(self) -> list[str]:
        share = f" ({share_in_words(self.filled_share)} of the total)" if self.filled_share else ""
        lines = [f"Counted   {self.counted:,}", f"Filled    {self.filled:,}{share}"]
        if timing := self.timing:
            lines.append("Timing    25% by {}, 50% by {}, 75% by {}".format(*vars(timing).values()))
        return ["\n".join(lines), *super().sections()]


def share_in_words(share: float) -> str:
    return "under 1%" if share < 0.005 else f"{share:.0%}"


def passage(
    dates: Iterable[Any],
    counts: Iterable[Any],
    *,
    partial: Collection[Any] = (),
    estimated: Mapping[Any, int] | None = None,
    net: bool = False,
    fill: str = "interpolate",
    rng: np.random.Generator | int | None = None,
) -> Passage:
    """Total a weir's daily counts and fill the days that it missed.

    A count of None, or a date left out between the first and the last, was not counted. A date in `partial`
    was counted for part of the day: it is filled like a missed day, and keeps its count if that is larger.
    `estimated` has, by date, fish that the crew or agency estimated; they are reported as filled. With `net`,
    counts are less the fish that went back down, and may be negative.

    `interpolate` joins the means of the two days on either side of a gap. `curve` does so for gaps under five
    days, and uses a fitted run-timing curve for longer ones and for uncounted days at either end. `none`
    fills nothing. No total is given when over 40% of the run was missed.

    >>> days = [date(2024, 7, day) for day in range(1, 8)]
    >>> result = passage(days, [40, 60, 80, None, 120, 100, 20])
    >>> result.counted, result.filled, result.estimate
    (420, 90, 510)
    """
    first, seen = daily_series(dates, counts, net=net, any_estimate=bool(estimated))
    calendar = [first + timedelta(days=i) for i in range(len(seen))]
    partly = {as_date(day) for day in partial}
    supplied = on_calendar(estimated or {}, calendar, net=net)
    known = ~(np.isnan(seen) & np.isnan(supplied)) & np.array([day not in partly for day in calendar])
    given = np.nan_to_num(seen) + np.nan_to_num(supplied)
    filling = fill_gaps(given, known, fill, np.random.default_rng(rng))

    added = np.nan_to_num(supplied) + filling.added
    running = np.cumsum(given + filling.added)
    days = tuple(
        PassageDay(
            day,
            None if np.isnan(seen[i]) else int(seen[i]),
            day in partly,
            int(added[i]),
            filling.methods[i] or (None if np.isnan(supplied[i]) else "supplied"),
            int(running[i]),
        )
        for i, day in enumerate(calendar)
    )
    counted, filled, before_filling = int(np.nansum(seen)), int(added.sum()), int(given.sum())
    total = counted + filled if filling.missed_share <= MOST_MISSED else None
    # Supplied estimates come with no error, which is not to say that they have none.
    se = None if total is None or (filled and not filling.se) else filling.se
    return Passage(
        method="passage",
        estimate=total,
        se=se,
        interval=None if se is None else _interval(before_filling, int(filling.added.sum()), se),
        conventional=normal_interval(counted + filled, se, floor=counted) if se else None,
        strata=tuple(_weeks(days)),
        warnings=tuple(_cautions(days, known, filling, gaps_at_peak(given, known, filling))),
        counted=counted,
        filled=filled,
        filled_share=filled / total if total and 0 <= filled <= total else None,
        missed_share=filling.missed_share,
        days=days,
        timing=_timing(days) if total and total > 0 else None,
    )


def _interval(counted: int, filled: int, se: float) -> Interval:
    """Log-normal for the filled fish, so that it never reaches below the fish counted."""
    if se == 0:
        return Interval(counted + filled, counted + filled, "complete count")
    z = z_value(0.95)
    factor = math.exp(z * math.sqrt(math.log1p((se / max(filled, 1)) ** 2)))
    return Interval(counted + filled / factor, counted + max(filled * factor, filled + z * se), "log-normal")


def _timing(days: tuple[PassageDay, ...]) -> RunTiming:
    total = days[-1].cumulative
    return RunTiming(
        *(next(d.date for d in days if d.cumulative >= share * total) for share in (0.25, 0.5, 0.75))
    )


def _weeks(days: tuple[PassageDay, ...]) -> Iterator[Stratum]:
    for week, group in groupby(days, key=lambda day: statistical_week(day.date)):
        within = list(group)
        counts = [day.counted for day in within if day.counted is not None]
        details = {
            "first_day": within[0].date,
            "last_day": within[-1].date,
            "days_missed": sum(day.counted is None or day.partial for day in within),
            "counted": sum(counts) if counts else None,
            "filled": sum(day.filled for day in within),
            "cumulative": within[-1].cumulative,
        }
        anything = counts or any(day.method for day in within)
        yield Stratum(f"Week {week}", sum(day.fish for day in within) if anything else None, None, details)


def _cautions(
    days: tuple[PassageDay, ...], known: Mask, filling: Filling, at_peak: list[range]
) -> Iterator[Caution]:
    gaps, missed_share = filling.gaps, filling.missed_share

    def spans(chosen: list[range]) -> str:
        ends = [dict.fromkeys((days[gap[0]].date, days[gap[-1]].date)) for gap in chosen]
        return ", ".join(" to ".join(map(str, pair)) for pair in ends)

    if missed_share > MOST_MISSED:
        yield Caution(
            "too_much_missed",
            f"About {missed_share:.0%} of the run passed uncounted, and no total is given above "
            f"{MOST_MISSED:.0%}. Report the count as a minimum, or use a mark-recapture estimate.",
        )
    if at_peak:
        added = filling.added[[day for gap in at_peak for day in gap]].sum()
        rests = ""
        if missed_share <= MOST_MISSED and 0 < added <= days[-1].cumulative:
            rests = f", and {share_in_words(added / days[-1].cumulative)} of the total is filled there"
        yield Caution(
            "gap_at_peak",
            f"The count has a gap at the peak of the run ({spans(at_peak)}){rests}. The busiest days may be "
            "among those missed, as fish often move on a flood, so the total may be too low. Quote any "
            "interval with it, and compare a survey or mark-recapture estimate.",
        )
    if zeros := zeros_like_an_outage(np.array([day.fish for day in days]), known):
        yield Caution(
            "zeros_between_busy_days",
            f"The count is zero between busy days ({spans(zeros)}). If the weir was out, the total is too "
            "low: leave those counts blank, so that they are filled. If no fish came, it stands.",
        )
    unfilled = [gap for gap in gaps if filling.methods[gap.start] is None]
    long_gaps = [gap for gap in gaps if len(gap) >= LONG_GAP and filling.methods[gap.start] == "interpolated"]
    remedy = "Fill with the run-timing curve to compare."
    if filling.curve_failed:
        remedy = (
            f"No curve could be fitted: that needs {FEWEST_DAYS} days with fish, on both sides of the peak."
        )
    if unfilled:
        message = (
            f"Days not counted in full were left unfilled ({spans(unfilled)}), so the total is a minimum."
        )
        yield Caution("days_not_filled", f"{message} {remedy}")
    if long_gaps:
        message = f"A straight line is a rough guess over {LONG_GAP} days or more ({spans(long_gaps)})."
        yield Caution("long_gap", f"{message} {remedy}")
    full = [day.fish for day, counted in zip(days, known, strict=True) if counted]
    for code, end, when in (("busy_start", 0, "began"), ("busy_end", -1, "ends")):
        nearest = full[:3] if end == 0 else full[-3:]
        if (
            len(full) >= FEWEST_DAYS
            and days[end].method is None
            and np.mean(nearest) > _BUSY_END * max(full) > 0
        ):
            yield Caution(
                code,
                f"Fish were passing in numbers when the count {when}, so it is not the whole run. Treat the "
                "total as a minimum and its timing with care.",
            )
