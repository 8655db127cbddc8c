"""Observers' counts against the fish that were there."""

import math

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Block, Chart, Column, Heading, Paragraph, Table
from weirlog.reports.charts import GREY, LEVEL, PALE, RIVER, SALMON, category, hover, quantity, whole
from weirlog.reports.formats import number, p_value, percent, se_note
from weirlog.reports.marks import colours, draw, mark, overlay
from weirlog.studies.surveys.result import Abundance, Bias, SurveysResult

_CURVE_POINTS = 20


def blocks(run: Run) -> list[Block]:
    result = SurveysResult.of(run)
    if not (bias := result.bias):
        return []
    found: list[Block] = [Paragraph(_sentences(bias)), _against_abundance(bias), _bias_table(bias)]
    if escapement := result.own_year.abundance:
        found += [_peak_chart(bias, escapement), _peak_table(bias)]
    return [Heading("Observer bias"), *found]


def _sentences(bias: Bias) -> str:
    text = (
        f"Observers counted {percent(1 + bias.estimate)} of the fish present, on average: a relative "
        f"bias of {percent(bias.estimate)}{se_note(percent(bias.se))}."
    )
    if fit := bias.allometric:
        text += (
            f" The allometric fit to {fit.counts} counts gave ln α = {number(fit.log_alpha, 2)} "
            f"(SE {number(fit.log_alpha_se, 2)}) and β = {number(fit.beta, 2)} "
            f"(SE {number(fit.beta_se, 2)})."
        )
    for test in bias.tests:
        t, p = number(test.statistic, 2), p_value(test.p)
        text += f" The test of β = 1 gave t = {t} on {test.df} df, with a P of {p}."
    return text


def _bias_table(bias: Bias) -> Table:
    occasions = bias.strata
    cells = {(row.observer, row.occasion): row.bias for row in bias.observers}
    rows = [
        [observer, *(cells.get((observer, occasion.name)) for occasion in occasions)]
        for observer in dict.fromkeys(observer for observer, _ in cells)
    ]
    return Table(
        "observer-bias",
        "Relative bias by observer and occasion",
        [Column("Observer", "text"), *(Column(occasion.name, "percent") for occasion in occasions)],
        [
            *rows,
            ["Abundance", *(number(occasion.abundance) for occasion in occasions)],
            ["SD", *(occasion.sd for occasion in occasions)],
        ],
        total=["Mean", *(occasion.estimate for occasion in occasions)],
        caption="Relative bias of each observer's mean count, by sampling occasion.",
    )


def _peak_table(bias: Bias) -> Table:
    columns = [Column("Observer", "text"), Column("Peak count")]
    columns += [Column("Relative bias", "percent"), Column("SE", "percent", 1)]
    rows = [[row.observer, row.count, row.bias, row.se] for row in bias.peaks]
    caption = "Each observer's highest count, and its bias as a measure of total escapement."
    return Table("observer-peaks", "Each observer's peak against escapement", columns, rows, caption=caption)


def _against_abundance(bias: Bias) -> Chart:
    present: dict[str | None, float] = {occasion.name: occasion.abundance for occasion in bias.strata}
    rows = [
        {
            "series": "Observer's mean",
            "abundance": present[row.occasion],
            "count": row.count,
            "observer": row.observer,
        }
        for row in bias.observers
    ]
    low, high = 0.9 * min(present.values()), 1.05 * max(present.values())
    rows += [{"series": "No bias", "abundance": fish, "count": fish} for fish in (low, high)]
    if fit := bias.allometric:
        for step in range(_CURVE_POINTS + 1):
            fish = low + (high - low) * step / _CURVE_POINTS
            # Abundances that hardly differ can give a wild slope, so the line is kept on the chart.
            log_count = min(fit.log_alpha + fit.beta * math.log(fish), math.log(2 * high))
            rows.append({"series": "Allometric fit", "abundance": fish, "count": math.exp(log_count)})
    is_count = {"field": "series", "equal": "Observer's mean"}
    tooltip = hover({"observer": "Observer", **whole(abundance="Present", count="Counted")})
    spec = overlay(
        draw("line", where={"not": is_count}),
        draw(mark("circle", size=65), where=is_count, tooltip=tooltip),
        x=quantity("abundance", "Fish present", scale={"zero": False}),
        y=quantity("count", "Fish counted"),
        color=colours("series", {"Observer's mean": RIVER, "Allometric fit": SALMON, "No bias": GREY}),
    )
    caption = "Each observer's mean count against the abundance on that occasion."
    return Chart("counts-and-abundance", "Counts against abundance", spec, rows, caption=caption, height=300)


def _peak_chart(bias: Bias, escapement: Abundance) -> Chart:
    lower, upper = escapement.ends
    total = {"escapement": escapement.estimate, "lower": lower, "upper": upper}
    rows = [{"observer": row.observer, "count": row.count, **total} for row in bias.peaks]
    tooltip = hover({"observer": "Observer", **whole(count="Peak count", escapement="Escapement")})
    band = {"y": quantity("lower", "Fish", aggregate="max"), "y2": {"field": "upper", "aggregate": "max"}}
    x = category("observer", "Observer", axis=LEVEL)
    spec = overlay(
        draw(mark("rect", color=PALE), **band),
        draw(mark("rule", color=SALMON), y=quantity("escapement", "Fish", aggregate="max")),
        draw("bar", x=x, y=quantity("count", "Fish"), tooltip=tooltip),
    )
    caption = "Each observer's peak count (bars), and total escapement (line) with its 95% interval."
    title = "Peak counts and escapement"
    return Chart("peaks-and-escapement", title, spec, rows, caption=caption, height=300)
