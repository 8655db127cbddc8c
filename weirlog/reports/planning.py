"""A sampling plan as sentences, tables and a chart."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import expected_precision, fish_to_inspect, fish_to_mark_and_inspect, scales_to_sample
from estimation.planning import ENOUGH_RECAPTURES
from weirlog.reports.blocks import Block, Chart, Column, Paragraph, Table
from weirlog.reports.charts import SALMON, hover, quantity
from weirlog.reports.formats import number, set_percent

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
        "confidence, take scales from "
        f"{number(scales)} fish, spread through the run (Thompson 1987)."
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
    spec = {
        "encoding": {
            "x": quantity("marked", "Fish marked"),
            "y": quantity("inspected", "Fish to inspect"),
            "tooltip": hover({"marked": ("Marked", ","), "inspected": ("To inspect", ",")}),
        },
        "layer": [
            {"mark": {"type": "line", "point": {"size": 14}}},
            {
                "transform": [{"filter": "datum.planned"}],
                "mark": {"type": "circle", "size": 140, "opacity": 1, "color": SALMON},
            },
        ],
    }
    caption = f"Every point on the curve gives {goal}. The large dot is this plan."
    return Chart(
        "marking-and-inspecting", "Marking against inspecting", spec, rows, caption=caption, wide=True
    )


def _other_runs(plan: Plan, inspected: int) -> Table:
    runs = [
        run for factor in _RUN_FACTORS if (run := math.ceil(plan.run * factor)) >= max(plan.marked, inspected)
    ]
    rows = [
        [
            run,
            plan.marked * inspected / run,
            expected_precision(run, plan.marked, inspected, confidence=plan.confidence)
            or _limit(run, plan, inspected),
            plan.to_inspect(run, plan.marked),
        ]
        for run in runs
    ]
    return Table(
        "other-runs",
        "If the run is different",
        [Column("Run"), Column("Recaptures"), Column("Precision (±)", "percent", 1), Column("To inspect")],
        rows,
        caption=(
            f"What {number(plan.marked)} marked and {number(inspected)} inspected would give, "
            "and the fish to "
            "inspect to still meet the goal."
        ),
    )


def _limit(run: int, plan: Plan, inspected: int) -> float | str:
    return 0 if run in (plan.marked, inspected) else "over 100%"


def _scales(plan: Plan) -> Table:
    rows = [
        [
            points * 100,
            scales_to_sample(precision=points, run=plan.run),
            scales_to_sample(precision=points, unreadable=plan.unreadable, run=plan.run),
        ]
        for points in sorted({*_AGE_POINTS, plan.age_precision})
    ]
    return Table(
        "scale-samples",
        "Scale samples",
        [Column("Precision (± points)", decimals=1), Column("Fish aged"), Column("Fish to sample")],
        rows,
        caption=f"For a run of {number(plan.run)}, with {set_percent(plan.unreadable)} of scales unreadable.",
    )
