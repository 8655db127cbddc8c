"""The bootstrap's table and distribution."""

from collections.abc import Iterator

from estimation.history_bootstrap import Spread
from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Heading, Table, numbers, percents, texts
from weirlog.reports.charts import RIVER, SALMON, hover, quantity
from weirlog.reports.formats import number, percent
from weirlog.reports.marks import draw, mark, overlay
from weirlog.studies.two_event.result import Bootstrap, TwoEventResult


def results(run: Run) -> Iterator[Block]:
    result = TwoEventResult.of(run)
    if not (drawn := result.bootstrap):
        return
    yield Heading("Bootstrap")

    def row(name: str, point: float, spread: Spread | Bootstrap) -> list[Cell]:
        limits = (spread.interval.lower, spread.interval.upper)
        cv, bias = spread.se / max(point, 1), spread.mean / max(point, 1) - 1
        return [name, point, spread.mean, spread.se, *limits, cv, 1.96 * cv, bias]

    rows = [row(s.name, s.estimate, spread) for s, spread in zip(result.strata, drawn.strata, strict=True)]
    note = "Bias is the mean of the replicates less the estimate, as a share of the estimate."
    if share := drawn.no_recapture_share:
        fate = "dropped" if drawn.no_recapture_dropped else "kept"
        some = percent(share, 1) if share >= 0.001 else "Under 0.1%"
        note += f" {some} of replicates had a stratum with no recapture, and were {fate}."
    columns = texts("Stratum") + numbers("Estimate", "Mean", "SE", "2.5%", "97.5%")
    columns += percents("CV", "95% relative precision", "Bias")
    yield Table(
        "bootstrap",
        "Precision and bias",
        columns,
        rows,
        total=row("Total", result.estimate, drawn) if len(rows) > 1 else None,
        caption=f"Results of {number(drawn.replicates)} bootstrap replicates of the capture histories.",
        notes=[note],
    )
    bars = draw(
        mark("rect", color=RIVER, stroke="white", strokeWidth=0.5),
        x=quantity("from", "Abundance (fish)", scale={"zero": False}, axis={"tickCount": 8}),
        x2={"field": "to"},
        y=quantity("replicates", "Replicates"),
        y2={"datum": 0},
        tooltip=hover({"from": ("From", ",.0f"), "to": ("To", ",.0f"), "replicates": ("Replicates", ",")}),
    )
    line = draw(mark("rule", color=SALMON, strokeWidth=2, aria=False), x={"datum": result.estimate})
    bins = [{"from": bar.low, "to": bar.high, "replicates": bar.replicates} for bar in result.histogram]
    caption = "Abundance in the bootstrap replicates. The line is the estimate; the last bar holds the tail."
    yield Chart(
        "bootstrap-distribution", "Bootstrap distribution", overlay(bars, line), bins, caption=caption
    )
