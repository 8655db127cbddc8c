"""The spline model's fit and run timing."""

import datetime

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Paragraph, Table
from weirlog.reports.charts import GREY, RIVER, SALMON, category, date_axis, hover, quantity
from weirlog.reports.formats import day, number, percent
from weirlog.studies.trap.report import catch
from weirlog.studies.trap.report.figures import FIGURE_COLUMNS, figures, in_words
from weirlog.studies.trap.result import Spline, TrapResult, TrapSettings

_CATCHES = {"domain": ["Catch known", "Catch unknown"], "range": [RIVER, SALMON]}


def blocks(run: Run) -> list[Block]:
    result = TrapResult.of(run)
    if not (fit := result.spline):
        return [Paragraph(f"The spline model could not be fitted. {result.spline_problem}")]
    median = next(timing for timing in fit.timing if timing.share == 0.5)
    text = (
        f"The spline model gave {in_words(fit)}. Half of the run had passed by "
        f"{day(_date(run, fit, median.elapsed))}. The effective sample size was "
        f"{number(fit.effective_sample_size)} of {number(fit.draws)} draws."
    )
    if len(fit.travel) > 1:
        text += f" About {percent(fit.travel[0])} of released fish passed the trap within one stratum."
    if result.model != "spline":
        text = " ".join([text, *(warning.message for warning in fit.warnings)])
    return [Paragraph(text), _chart(run, fit), _timing(run, fit)]


def _date(run: Run, fit: Spline, elapsed: float) -> str:
    first = datetime.date.fromisoformat(fit.strata[0].name)
    return (first + datetime.timedelta(days=int(elapsed * TrapSettings.of(run).stratum_days))).isoformat()


def _chart(run: Run, fit: Spline) -> Chart:
    rows = [
        {
            "date": stratum.name,
            "estimate": stratum.estimate,
            "lower": stratum.lower,
            "upper": stratum.upper,
            "curve": stratum.curve,
            "catch": "Catch unknown" if stratum.unmarked is None else "Catch known",
        }
        for stratum in fit.strata
    ]
    result, length = TrapResult.of(run), TrapSettings.of(run).stratum_days
    title = "Smolts a day" if length == 1 else f"Smolts in {length} days"
    lines = {"estimate": "Run", "lower": "95% lower", "upper": "95% upper", "curve": "Curve"}
    tooltip = hover({"date": ("From", "date"), **{field: (label, ",.0f") for field, label in lines.items()}})
    shared = {"color": category("catch", scale=_CATCHES), "tooltip": tooltip}
    layers = [
        {
            "mark": {"type": "line", "color": GREY, "interpolate": "monotone"},
            "encoding": {"y": quantity("curve", title)},
        },
        {
            "mark": {"type": "rule", "opacity": 0.6},
            "encoding": {"y": quantity("lower", title), "y2": {"field": "upper"}, **shared},
        },
        {
            "mark": {"type": "circle", "size": 36, "opacity": 1},
            "encoding": {"y": quantity("estimate", title), **shared},
        },
    ]
    return Chart(
        "spline-fit",
        "The run by the spline model",
        {"encoding": {"x": date_axis()}, "layer": layers},
        rows,
        caption=f"Each stratum's run with its 95% interval, and the fitted curve: {catch.subject(run)}.",
        records=catch.catch_url(run),
        dashboard=bool(result.gaps) or result.model == "spline",
    )


def _timing(run: Run, fit: Spline) -> Table:
    return Table(
        "run-timing",
        "Run timing",
        [
            Column("Share passed", "percent"),
            *(Column(label, "day") for label in ("Day", "95% earliest", "95% latest")),
        ],
        [
            [timing.share, *(_date(run, fit, when) for when in (timing.elapsed, timing.lower, timing.upper))]
            for timing in fit.timing
        ],
        caption="The day by which each share of the run had passed, by the spline model: "
        f"{catch.subject(run)}.",
    )


def strata(run: Run) -> list[Block]:
    if not (fit := TrapResult.of(run).spline):
        return []
    return [
        Table(
            "spline-strata",
            "The spline model by stratum",
            [
                Column("From", "day"),
                *map(Column, ("Unmarked catch", "Released", "Recaptured")),
                Column("Fitted efficiency", "percent", 1),
                *FIGURE_COLUMNS,
            ],
            [[s.name, s.unmarked, s.released, s.recaptured, s.efficiency, *figures(s)] for s in fit.strata],
            total=["Total", "", "", "", "", *figures(fit)],
            caption=f"Posterior mean, SD and 95% interval of the run in each stratum: {catch.subject(run)}.",
            notes=["A release stands in the stratum of the first check after it. A blank catch is unknown."],
        )
    ]
