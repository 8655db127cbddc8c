"""The spline model's fit and run timing."""

import datetime

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Cell, Chart, Column, Paragraph, Table, numbers, percents
from weirlog.reports.charts import GREY, RIVER, SALMON, date_axis, hover, quantity, whole
from weirlog.reports.estimates import with_limits
from weirlog.reports.formats import day, number, percent
from weirlog.reports.marks import colours, dots, draw, lower_to_upper, mark, overlay
from weirlog.studies.trap.report import catch
from weirlog.studies.trap.report.figures import FIGURE_COLUMNS, figures, in_words
from weirlog.studies.trap.result import Spline, TrapResult, TrapSettings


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
    rows = []
    for stratum in fit.strata:
        known = "Catch unknown" if stratum.unmarked is None else "Catch known"
        rows.append({"date": stratum.name, **with_limits(stratum), "curve": stratum.curve, "catch": known})
    result, length = TrapResult.of(run), TrapSettings.of(run).stratum_days
    title = "Smolts a day" if length == 1 else f"Smolts in {length} days"
    lines = whole(estimate="Run", lower="95% lower", upper="95% upper", curve="Curve")
    colour = colours("catch", {"Catch known": RIVER, "Catch unknown": SALMON})
    y, tooltip = quantity("estimate", title), hover({"date": ("From", "date"), **lines})
    curve = draw(mark("line", color=GREY, interpolate="monotone"), y=quantity("curve", title))
    intervals = draw(mark("rule", opacity=0.6), **lower_to_upper("y", y), color=colour, tooltip=tooltip)
    points = draw(dots(36), y=y, color=colour, tooltip=tooltip)
    return Chart(
        "spline-fit",
        "The run by the spline model",
        overlay(curve, intervals, points, x=date_axis()),
        rows,
        caption=f"Each stratum's run with its 95% interval, and the fitted curve: {catch.subject(run)}.",
        records=catch.catch_url(run),
        dashboard=bool(result.gaps) or result.model == "spline",
    )


def _timing(run: Run, fit: Spline) -> Table:
    days = [Column(label, "day") for label in ("Day", "95% earliest", "95% latest")]
    rows: list[list[Cell]] = [
        [t.share, *(_date(run, fit, when) for when in (t.elapsed, t.lower, t.upper))] for t in fit.timing
    ]
    caption = f"The day by which each share of the run had passed, by the spline model: {catch.subject(run)}."
    return Table(
        "run-timing", "Run timing", [Column("Share passed", "percent"), *days], rows, caption=caption
    )


def strata(run: Run) -> list[Block]:
    if not (fit := TrapResult.of(run).spline):
        return []
    summary = "median (which does not add up), SE" if fit.summary == "median" else "mean, SD"
    counts = numbers("Unmarked catch", "Released", "Recaptured")
    table = Table(
        "spline-strata",
        "The spline model by stratum",
        [Column("From", "day"), *counts, *percents("Fitted efficiency"), *FIGURE_COLUMNS],
        [[s.name, s.unmarked, s.released, s.recaptured, s.efficiency, *figures(s)] for s in fit.strata],
        total=["Total", "", "", "", "", *figures(fit)],
        caption=f"Posterior {summary} and 95% interval of the run in each stratum: {catch.subject(run)}.",
        notes=["A release stands in the stratum of the first check after it. A blank catch is unknown."],
    )
    return [table]
