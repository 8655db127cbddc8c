"""The in-season projection of a run from the timing of earlier years, and progress against the goal."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from scipy.special import stdtr, stdtrit

from estimation.errors import EstimationError
from estimation.passage import Passage
from estimation.passage_curve import Array
from estimation.results import Caution, Estimate, Interval, Stratum

EARLY_SHARE = 0.25
FEW_YEARS = 5
Goal = tuple[float, float | None]


@dataclass(frozen=True, kw_only=True)
class Projection(Estimate):
    """`strata` has the run if timed like each earlier year, and `path` its expected total day by day."""

    as_of: date
    to_date: int
    share_passed: float
    chance_of_goal: float | None
    chance_above_goal: float | None
    path: tuple[tuple[date, float], ...]

    def sections(self) -> list[str]:
        lines = [
            f"To date   {self.to_date:,} by {self.as_of}, when {self.share_passed:.0%} has usually passed"
        ]
        if self.chance_of_goal is not None:
            lines.append(f"Goal      {self.chance_of_goal:.0%} chance of reaching it")
        return ["\n".join(lines), *super().sections()]


@dataclass(frozen=True)
class GoalProgress:
    """`status` is `below`, `met` or `above`; `share` and `still_needed` refer to the goal's lower bound."""

    status: str
    share: float | None
    still_needed: int


def goal_progress(fish: float, goal: Goal) -> GoalProgress:
    """Where a count stands against an escapement goal of (lower, upper). The upper bound may be None.

    >>> goal_progress(1200, (1600, 3200))
    GoalProgress(status='below', share=0.75, still_needed=400)
    """
    lower, upper = _checked_goal(goal)
    status = "below" if fish < lower else "above" if upper is not None and fish > upper else "met"
    return GoalProgress(status, fish / lower if lower else None, max(math.ceil(lower - fish), 0))


def project_run(current: Passage, earlier: Iterable[Passage], *, goal: Goal | None = None) -> Projection:
    """The count to date over the mean share that had passed by this date in earlier years.

    The interval is a t prediction interval for log(fish still to come / fish to date) among those years. It
    also gives the chance that the run will reach `goal`, and that it will pass the goal's upper bound.
    """
    last = [day for day in current.days if day.counted is not None or day.method][-1]
    as_of, to_date = last.date, last.cumulative
    given = list(earlier)
    years = [year for year in given if (year.estimate or 0) > 0]
    if not years:
        raise EstimationError(
            "A projection needs the daily counts of at least one earlier year in which most of the run was "
            "counted. Import earlier years, or use the count to date alone.",
            code="no_earlier_years",
        )
    if current.estimate is None:
        raise EstimationError(
            "Too much of the run so far was missed to project it. Wait for more days counted in full.",
            code="too_much_missed",
        )
    totals = np.array([year.estimate for year in years], dtype=float)
    shares = _shares_passed(current, years, as_of)
    passed = shares * totals
    share = float(shares.mean())
    if share == 0 or to_date <= 0:
        raise EstimationError(
            f"No fish had passed by {as_of.day} {as_of:%B} "
            f"{'in earlier years' if to_date > 0 else 'this year'}, "
            "so there is nothing to project from. Try again when the run has begun.",
            code="too_early",
        )

    estimate = to_date / share
    se = interval = reach = above = None
    if len(years) > 1:
        # Half a fish keeps a year that had not begun, or had finished, on the scale.
        log_odds = np.log((totals - passed + 0.5) / (passed + 0.5))
        centre, df = float(log_odds.mean()), len(years) - 1
        filled_error = (current.se or 0) / to_date
        spread = math.hypot(log_odds.std(ddof=1) * math.sqrt(1 + 1 / len(years)), 1 / math.sqrt(to_date))
        reach_out = float(stdtrit(df, 0.975)) * spread
        ends = [to_date * (1 + math.exp(min(centre + side * reach_out, 40))) for side in (-1, 1)]
        # The error in filled days adds to the error in timing, on the log scale.
        below, beyond = (math.hypot(math.log(end / estimate), 1.96 * filled_error) for end in ends)
        lower = max(estimate * math.exp(-below), current.counted)
        interval = Interval(lower, estimate * math.exp(beyond), "prediction")
        se = estimate * math.hypot(shares.std(ddof=1) * math.sqrt(1 + 1 / len(years)) / share, filled_error)

        def chance_of(fish: float | None) -> float | None:
            if fish is None or fish <= to_date:
                return None if fish is None else 1.0
            return float(stdtr(df, (centre - math.log(fish / to_date - 1)) / spread))

        if goal:
            reach, above = map(chance_of, _checked_goal(goal))
    return Projection(
        method="projection",
        estimate=estimate,
        se=se,
        interval=interval,
        strata=tuple(
            Stratum(
                str(year.days[0].date.year), to_date / part if part else None, None, {"share_passed": part}
            )
            for year, part in zip(years, shares.tolist(), strict=True)
        ),
        warnings=_cautions(share, len(years), len(given) - len(years)),
        as_of=as_of,
        to_date=to_date,
        share_passed=share,
        chance_of_goal=reach,
        chance_above_goal=above,
        path=_path(current, years, as_of, estimate),
    )


def years_between(earlier: Passage, later: Passage) -> int:
    """Counted between the seasons' first days, so that a run which spans New Year lines up too."""
    return round((later.days[0].date - earlier.days[0].date).days / 365.25)


def shift_years(day: date, years: int) -> date:
    """The same calendar day in another year. 29 February becomes 1 March where there is none."""
    return date(day.year + years, day.month, 1) + timedelta(days=day.day - 1)


def _shares_passed(current: Passage, years: list[Passage], day: date) -> Array:
    shares = [
        year.passed_by(shift_years(day, -years_between(year, current))) / year.days[-1].cumulative
        for year in years
    ]
    # Where fish fell back, a running total can lie outside the run's.
    return np.clip(np.array(shares), 0, 1)


def _path(current: Passage, years: list[Passage], as_of: date, run: float) -> tuple[tuple[date, float], ...]:
    end = max(shift_years(year.days[-1].date, years_between(year, current)) for year in years)
    days = (as_of + timedelta(days=ahead) for ahead in range(max((end - as_of).days, 0) + 1))
    return tuple((day, run * float(_shares_passed(current, years, day).mean())) for day in days)


def _checked_goal(goal: Goal) -> Goal:
    lower, upper = goal
    if not 0 <= lower <= (math.inf if upper is None else upper) or math.isinf(lower):
        raise EstimationError("A goal's lower bound must be from 0 up to its upper bound. Correct the goal.")
    return goal


def _cautions(share: float, years: int, left_out: int) -> tuple[Caution, ...]:
    found = []
    if share < EARLY_SHARE:
        message = (
            f"Only {share:.0%} of the run has usually passed by now, so a few days' difference in timing "
            "changes the projection greatly. Wait for a quarter of the run before acting on it."
        )
        found.append(Caution("early_projection", message))
    if years < FEW_YEARS:
        effect = (
            "One earlier year gives no interval"
            if years == 1
            else f"{years} earlier years give a wide interval"
        )
        found.append(Caution("few_years", f"{effect}. Import the daily counts of more years."))
    if left_out:
        message = (
            f"Earlier years with no total were left out ({left_out}). Complete their counts to use them."
        )
        found.append(Caution("years_left_out", message))
    return tuple(found)
