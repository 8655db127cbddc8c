"""A project's totals across years, against their goals."""

from collections.abc import Sequence

from estimation import goal_progress
from weirlog.analysis.yearly import YearTotal
from weirlog.projects.models import Goal
from weirlog.reports.blocks import Block, Chart, Link, Table, numbers, texts
from weirlog.reports.charts import GOAL, INK, LEVEL, category, hover, quantity, whole
from weirlog.reports.formats import listed, number
from weirlog.reports.marks import LINK, draw, lower_to_upper, mark, overlay

_STATUS = {"below": "Below", "met": "Met", "above": "Above"}


def goal_text(goal: Goal) -> str:
    lower = number(goal.lower)
    return f"{lower} or more" if goal.upper is None else f"{lower} to {number(goal.upper)}"


def totals_blocks(totals: Sequence[YearTotal]) -> list[Block]:
    """Adults and smolts are never drawn on one axis."""
    blocks: list[Block] = []
    for key, noun, of_smolts in (("escapement", "Escapement", False), ("smolts", "Smolts", True)):
        if chosen := [total for total in totals if total.of_smolts == of_smolts]:
            blocks += [_chart(key, noun, chosen), _table(key, noun, chosen)]
    return blocks


def _chart(key: str, noun: str, totals: Sequence[YearTotal]) -> Chart:
    rows = [
        {
            "year": total.season.year,
            "estimate": total.estimate,
            "lower": total.lower,
            "upper": total.upper,
            "source": f"{total.source} (under way)" if total.under_way else total.source,
            "goal_lower": total.goal.lower if total.goal else None,
            "goal_upper": total.goal.upper if total.goal else None,
            "url": total.season.get_absolute_url(),
        }
        for total in totals
    ]
    # Every year has its place, so that a year with no total shows as a gap.
    years = list(range(totals[0].season.year, totals[-1].season.year + 1))
    scale = {"domain": years, "paddingInner": 0}
    x = {"field": "year", "type": "ordinal", "title": None, "scale": scale, "axis": LEVEL}
    fish, least = quantity("estimate", "Fish"), quantity("goal_lower", "Fish")
    tooltip = hover({"year": "Year", **whole(estimate="Fish"), "source": "Source"})
    band = mark("bar", color=GOAL, opacity=0.13, width={"band": 1})
    bars = mark("bar", width={"band": min(0.7, 0.12 * len(years))})
    diamonds = {"color": GOAL, "shape": "diamond", "size": 40}
    dashes = mark("line", color=GOAL, strokeDash=[5, 3], interpolate="step", point=diamonds)
    # Each is drawn if any year has the field that it is filed under.
    layers = {
        "goal_upper": draw(band, where="isValid(datum.goal_upper)", y=least, y2={"field": "goal_upper"}),
        "estimate": draw(bars, y=fish, color=category("source"), href=LINK, tooltip=tooltip),
        "upper": draw(
            mark("rule", color=INK, strokeWidth=1.5),
            where="isValid(datum.lower) && isValid(datum.upper)",
            **lower_to_upper("y", fish),
            tooltip=hover(whole(lower="From", upper="To")),
        ),
        "goal_lower": draw(dashes, where="isValid(datum.goal_lower)", y=least),
    }
    caption = "Upright lines are 95% intervals."
    if any(total.se and total.upper is None for total in totals):
        caption += " Some estimates have none, and are not exact."
    if any(total.goal for total in totals):
        caption += " The dashed line is the goal's lower bound, and the green band its range."
    if any(total.removed for total in totals):
        caption += " Fish removed before spawning are taken off."
    drawn = [layer for needed, layer in layers.items() if any(row[needed] is not None for row in rows)]
    spec = overlay(*drawn, x=x)
    return Chart(f"{key}-chart", f"{noun} by year", spec, rows, caption=caption, wide=True, height=280)


def _table(key: str, noun: str, totals: Sequence[YearTotal]) -> Table:
    columns = texts("Year") + numbers("Fish", "SE", "95% from", "95% to")
    columns += texts("Source", "Goal", "Against the goal")
    rows = [
        [
            Link(str(total.season.year), total.season.get_absolute_url()),
            *(total.estimate, total.se, total.lower, total.upper, total.source),
            goal_text(total.goal) if total.goal else None,
            _standing(total),
        ]
        for total in reversed(totals)
    ]
    shown = len(columns) if any(total.goal for total in totals) else -2
    notes = []
    if removed := [f"{number(total.removed)} in {total.season.year}" for total in totals if total.removed]:
        notes.append(f"Fish removed before spawning are taken off: {listed(removed)}.")
    title = f"{noun} and the source of each total"
    return Table(key, title, columns[:shown], [row[:shown] for row in rows], notes=notes)


def _standing(total: YearTotal) -> str | None:
    if total.goal is None:
        return None
    status = _STATUS[goal_progress(total.estimate, (total.goal.lower, total.goal.upper)).status]
    return f"{status}, so far" if total.under_way else status
