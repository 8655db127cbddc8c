"""The spline model's fit and run timing."""

import datetime

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Paragraph, Table
from weirlog.reports.charts import GREY, RIVER, SALMON, category, date_axis, hover, quantity
from weirlog.reports.formats import day, number, percent
from weirlog.studies.trap.report import catch
from weirlog.studies.trap.report.figures import FIGURE_COLUMNS, figures, in_words

_CATCHES = {"domain": ["Catch known", "Catch unknown"], "range": [RIVER, SALMON]}


def blocks(run: Run) -> list[Block]:
    fit = run.result.get("spline")
    if not fit:
        return [Paragraph(f"The spline model could not be fitted. {run.result['spline_problem']}")]
    median = next(timing for timing in fit["timing"] if timing["share"] == 0.5)
    text = (
        f"The spline model gave {in_words(fit)}. Half of the run had passed by "
        f"{day(_date(run, median['elapsed']))}. The effective sample size was "
        f"{number(fit['effective_sample_size'])} of {number(fit['draws'])} draws."
    )
    if len(fit["travel"]) > 1:
        text += f" About {percent(fit['travel'][0])} of released fish passed the trap within one stratum."
    if run.result["model"] != "spline":
        text = " ".join([text, *(warning["message"] for warning in fit["warnings"])])
    return [Paragraph(text), _chart(run), _timing(run)]


def _date(run: Run, elapsed: float) -> str:
    first = datetime.date.fromisoformat(run.result["spline"]["strata"][0]["name"])
    return (first + datetime.timedelta(days=int(elapsed * run.options["stratum_days"]))).isoformat()


def _chart(run: Run) -> Chart:
    rows = [
        {
            "date": stratum["name"],
            **{name: stratum[name] for name in ("estimate", "lower", "upper", "curve")},
            "catch": "Catch unknown" if stratum["unmarked"] is None else "Catch known",
        }
        for stratum in run.result["spline"]["strata"]
    ]
    length = run.options["stratum_days"]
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
        dashboard=bool(run.result["gaps"]) or run.result["model"] == "spline",
    )


def _timing(run: Run) -> Table:
    return Table(
        "run-timing",
        "Run timing",
        [
            Column("Share passed", "percent"),
            *(Column(label, "day") for label in ("Day", "95% earliest", "95% latest")),
        ],
        [
            [timing["share"], *(_date(run, timing[name]) for name in ("elapsed", "lower", "upper"))]
            for timing in run.result["spline"]["timing"]
        ],
        caption="The day by which each share of the run had passed, by the spline model: "
        f"{catch.subject(run)}.",
    )


def strata(run: Run) -> list[Block]:
    fit = run.result.get("spline")
    if not fit:
        return []
    counts = ("name", "unmarked", "released", "recaptured", "efficiency")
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
            [[*(stratum[name] for name in counts), *figures(stratum)] for stratum in fit["strata"]],
            total=["Total", "", "", "", "", *figures(fit)],
            caption=f"Posterior mean, SD and 95% interval of the run in each stratum: {catch.subject(run)}.",
            notes=["A release stands in the stratum of the first check after it. A blank catch is unknown."],
        )
    ]
