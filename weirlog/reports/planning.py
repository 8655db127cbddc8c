"""A sampling plan as sentences, tables and a chart."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import expected_precision, fish_to_inspect, fish_to_mark_and_inspect, scales_to_sample
from estimation.planning import ENOUGH_RECAPTURES
from weirlog.reports.blocks import Block, Cell, Chart, Column, Paragraph, Table, numbers, percents
from weirlog.reports.charts import SALMON, hover, quantity
from weirlog.reports.formats import number, set_percent
from weirlog.reports.marks import dots, draw, mark, overlay

_RUN_FACTORS = (0.5, 0.75, 1, 1.5, 2)
_AGE_POINTS = (0.025, 0.05, 0.075, 0.1)


@dataclass(frozen=True)
class Plan:
    run: int
    marked: int
    precision: float
    confidence: float
    age_precision: float
    unreadable: float

    @classmethod
    def from_percents(cls, run: int, marked: int | None, **percents: float) -> "Plan":
        shares = {name: value / 100 for name, value in percents.items()}
        equal = fish_to_mark_and_inspect(run, precision=shares["precision"], confidence=shares["confidence"])
        return cls(run, marked or equal, **shares)

    def to_inspect(self, run: float, marked: float) -> int:
        return fish_to_inspect(run, marked, precision=self.precision, confidence=self.confidence)


def plan_blocks(plan: Plan) -> list[Block]:
    inspected = plan.to_inspect(plan.run, plan.marked)
    recaptures = plan.marked * inspected / plan.run
    goal = f"±{set_percent(plan.precision)} at {set_percent(plan.confidence)} confidence"
    abundance = (
        f"To estimate a run of {number(plan.run)} within {goal}, mark {number(plan.marked)} fish and inspect "
        f"{number(inspected)}. Expect about {number(recaptures)} recaptures (Robson and Regier 1964)."
    )
    if recaptures < ENOUGH_RECAPTURES:
        abundance += (
            f" With under {ENOUGH_RECAPTURES} the assumptions cannot be tested, so inspect more if you can."
        )
    scales = scales_to_sample(precision=plan.age_precision, unreadable=plan.unreadable, run=plan.run)
    ages = (
        f"To know every age's share within ±{plan.age_precision * 100:g} points at 95% "
        f"confidence, take scales from {number(scales)} fish, spread through the run (Thompson 1987)."
    )
    return [
        Paragraph(f"{abundance} Stratifying, or marks that leave the river, will call for more."),
        Paragraph(ages),
        _trade_off(plan, goal),
        _other_runs(plan, inspected),
        _scales(plan),
    ]


def _trade_off(plan: Plan, goal: str) -> Chart:
    marks = np.geomspace(max(plan.marked / 4, 1), min(plan.marked * 4, plan.run), 40).round()
    rows = [
        {"marked": marked, "inspected": plan.to_inspect(plan.run, marked), "planned": marked == plan.marked}
        for marked in sorted({plan.marked, *map(int, marks)})
    ]
    spec = overlay(
        draw(mark("line", point={"size": 14})),
        draw(dots(140, color=SALMON), where="datum.planned"),
        x=quantity("marked", "Fish marked"),
        y=quantity("inspected", "Fish to inspect"),
        tooltip=hover({"marked": ("Marked", ","), "inspected": ("To inspect", ",")}),
    )
    title = "Marking against inspecting"
    caption = f"Every point on the curve gives {goal}. The large dot is this plan."
    return Chart("marking-and-inspecting", title, spec, rows, caption=caption, wide=True)


def _other_runs(plan: Plan, inspected: int) -> Table:
    def row(run: int) -> list[Cell]:
        precision = expected_precision(run, plan.marked, inspected, confidence=plan.confidence)
        limit = 0 if run in (plan.marked, inspected) else "over 100%"
        return [run, plan.marked * inspected / run, precision or limit, plan.to_inspect(run, plan.marked)]

    runs = [math.ceil(plan.run * factor) for factor in _RUN_FACTORS]
    return Table(
        "other-runs",
        "If the run is different",
        numbers("Run", "Recaptures") + percents("Precision (±)") + numbers("To inspect"),
        [row(run) for run in runs if run >= max(plan.marked, inspected)],
        caption=f"What {number(plan.marked)} marked and {number(inspected)} inspected would give, and the "
        "fish to inspect to still meet the goal.",
    )


def _scales(plan: Plan) -> Table:
    rows = []
    for points in sorted({*_AGE_POINTS, plan.age_precision}):
        aged = scales_to_sample(precision=points, run=plan.run)
        sampled = scales_to_sample(precision=points, unreadable=plan.unreadable, run=plan.run)
        rows.append([points * 100, aged, sampled])
    columns = [Column("Precision (± points)", decimals=1), *numbers("Fish aged", "Fish to sample")]
    caption = f"For a run of {number(plan.run)}, with {set_percent(plan.unreadable)} of scales unreadable."
    return Table("scale-samples", "Scale samples", columns, rows, caption=caption)
