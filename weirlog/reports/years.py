"""A project's totals across years, against their goals."""

from collections.abc import Sequence

from estimation import goal_progress
from weirlog.analysis.yearly import YearTotal
from weirlog.projects.models import Goal
from weirlog.reports import charts
from weirlog.reports.blocks import Block, Chart, Column, Link, Table
from weirlog.reports.formats import listed, number

_STATUS = {"below": "Below", "met": "Met", "above": "Above"}


def goal_text(goal: Goal) -> str:
    return (
        f"{number(goal.lower)} or more"
        if goal.upper is None
        else f"{number(goal.lower)} to {number(goal.upper)}"
    )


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
    x = {
        "field": "year",
        "type": "ordinal",
        "title": None,
        "scale": {"domain": years, "paddingInner": 0},
        "axis": {"labelAngle": 0},
    }
    tooltip = charts.hover({"year": "Year", "estimate": ("Fish", ",.0f"), "source": "Source"})
    bar_width = {"band": min(0.7, 0.12 * len(years))}
    # Each is drawn if any year has the field that it is filed under.
    layers = {
        "goal_upper": {
            "transform": [{"filter": "isValid(datum.goal_upper)"}],
            "mark": {"type": "bar", "color": charts.GOAL, "opacity": 0.13, "width": {"band": 1}},
            "encoding": {"y": charts.quantity("goal_lower", "Fish"), "y2": {"field": "goal_upper"}},
        },
        "estimate": {
            "mark": {"type": "bar", "width": bar_width},
            "encoding": {
                "y": charts.quantity("estimate", "Fish"),
                "color": charts.category("source"),
                "href": {"field": "url"},
                "tooltip": tooltip,
            },
        },
        "upper": {
            "transform": [{"filter": "isValid(datum.lower) && isValid(datum.upper)"}],
            "mark": {"type": "rule", "color": "#1b2a2f", "strokeWidth": 1.5},
            "encoding": {
                "y": charts.quantity("lower", "Fish"),
                "y2": {"field": "upper"},
                "tooltip": charts.hover({"lower": ("From", ",.0f"), "upper": ("To", ",.0f")}),
            },
        },
        "goal_lower": {
            "transform": [{"filter": "isValid(datum.goal_lower)"}],
            "mark": {
                "type": "line",
                "color": charts.GOAL,
                "strokeDash": [5, 3],
                "interpolate": "step",
                "point": {"color": charts.GOAL, "shape": "diamond", "size": 40},
            },
            "encoding": {"y": charts.quantity("goal_lower", "Fish")},
        },
    }
    caption = "Upright lines are 95% intervals."
    if any(total.se and total.upper is None for total in totals):
        caption += " Some estimates have none, and are not exact."
    if any(total.goal for total in totals):
        caption += " The dashed line is the goal's lower bound, and the green band its range."
    if any(total.removed for total in totals):
        caption += " Fish removed before spawning are taken off."
    spec = {
        "encoding": {"x": x},
        "layer": [layer for needed, layer in layers.items() if any(row[needed] is not None for row in rows)],
    }
    return Chart(f"{key}-chart", f"{noun} by year", spec, rows, caption=caption, wide=True, height=280)


def _table(key: str, noun: str, totals: Sequence[YearTotal]) -> Table:
    columns = [Column("Year", "text"), Column("Fish"), Column("SE"), Column("95% from"), Column("95% to")]
    columns += [Column("Source", "text"), Column("Goal", "text"), Column("Against the goal", "text")]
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
