"""How a season's number compares with its goal and with earlier years, and how precise it is."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from estimation import goal_progress
from estimation.intervals import z_value
from weirlog.analysis.kind import Headline
from weirlog.analysis.kinds import kinds
from weirlog.analysis.yearly import YearTotal
from weirlog.projects.models import Goal, Season
from weirlog.reports.formats import number, percent, set_percent
from weirlog.reports.sections import RunToDate
from weirlog.reports.years import goal_text

YEARS_COMPARED = 10


@dataclass(frozen=True)
class Tile:
    """`tone` colours the badge: good, warn, or nothing."""

    title: str
    figure: str
    lines: Sequence[str]
    url: str = ""
    badge: str = ""
    tone: str = ""
    share: float | None = None


def against_goal(total: YearTotal, goal: Goal) -> Tile:
    progress = goal_progress(total.estimate, (goal.lower, goal.upper))
    badge = {"below": "Not yet met" if total.under_way else "Below", "met": "Met", "above": "Above the range"}
    lines = [f"of the lower bound; the goal is {goal_text(goal)}"]
    if total.removed:
        lines.append(f"{number(total.estimate)} spawners, after removals")
    if progress.still_needed:
        lines.append(f"{number(progress.still_needed)} fish short")
    elif total.lower is not None and total.lower < goal.lower:
        lines.append("The interval reaches below the goal")
    # A run just short of its goal must not round up to 100%.
    share = min(progress.share or 0, 0.99) if progress.status == "below" else progress.share
    return Tile(
        "Against the goal",
        percent(share),
        lines,
        url=total.season.project.get_absolute_url(),
        badge=badge[progress.status],
        tone="warn" if progress.status == "below" else "good",
        share=progress.share,
    )


def against_earlier_years(
    total: YearTotal, totals: Sequence[YearTotal], so_far: RunToDate | None
) -> Tile | None:
    """A run under way is set against the same date in other years, where their daily counts are known."""
    url = total.season.project.get_absolute_url()
    if so_far and (mean := statistics.fmean(so_far.earlier[-YEARS_COMPARED:] or [0])):
        years = min(len(so_far.earlier), YEARS_COMPARED)
        line = f"{so_far.words}, against {_usual(years)} of {number(mean)} by this date"
        return Tile("Against earlier years", _change(so_far.fish, mean), [line], url=url)
    earlier = [t for t in totals if t.season.year < total.season.year and t.of_smolts == total.of_smolts]
    earlier = earlier[-YEARS_COMPARED:]
    if not (mean := statistics.fmean([each.estimate for each in earlier] or [0])):
        return None
    lines = [f"against {_usual(len(earlier))} of {number(mean)}"]
    if len(earlier) > 1:
        lines.append(f"{earlier[-1].season.year}: {number(earlier[-1].estimate)}")
    if any(each.analysis and kinds()[each.analysis.kind].is_index for each in earlier):
        lines.append("Some are from survey counts")
    if total.under_way:
        lines.append("This season so far, against whole seasons")
    return Tile("Against earlier years", _change(total.estimate, mean), lines, url=url)


def precision(season: Season, species: str, headline: Headline, url: str) -> Tile | None:
    """Relative precision as study plans state it: z SE over the estimate."""
    # An analysis that withholds its interval has found that z SE would not hold.
    if not (headline.se and headline.estimate) or headline.lower is None:
        return None
    reached = z_value(season.precision_confidence) * headline.se / headline.estimate
    lines = [f"at {set_percent(season.precision_confidence)} confidence; SE {number(headline.se)}"]
    if season.precision_goal is None or species != season.species:
        return Tile("Precision", f"±{percent(reached, 1)}", lines, url=url)
    met = reached <= season.precision_goal
    lines.append(f"The goal is ±{set_percent(season.precision_goal)}")
    badge, tone = ("Met", "good") if met else ("Not met", "warn")
    return Tile("Precision", f"±{percent(reached, 1)}", lines, url=url, badge=badge, tone=tone)


def _usual(years: int) -> str:
    return "the earlier year's total" if years == 1 else f"the {years}-year mean"


def _change(now: float, usual: float) -> str:
    return f"{'+' if now >= usual else ''}{percent(now / usual - 1)}"
