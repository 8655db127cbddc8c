"""The charts of an open-population study."""

from estimation.intervals import normal_interval
from weirlog.reports.blocks import Chart
from weirlog.reports.charts import (
    LEVEL,
    PALE,
    RIVER,
    SALMON,
    Spec,
    category,
    date_axis,
    hover,
    quantity,
    whole,
)
from weirlog.reports.estimates import with_limits
from weirlog.reports.marks import draw, lower_to_upper, mark, overlay
from weirlog.studies.open_population.result import JollySeberFit, OpenPopulationResult

OCCASION = category("occasion", "Occasion", axis=LEVEL)


def _with_interval(x: Spec, title: str, band: Spec, tooltip: list[Spec]) -> Spec:
    y, tooltip = quantity("estimate", title), tooltip + hover(whole(lower="Lower", upper="Upper"))
    line = draw(mark("line", point={"size": 60}), y=y, tooltip=tooltip)
    return overlay(draw(band, **lower_to_upper("y", y)), line, x=x)


def abundance(fit: JollySeberFit) -> Chart:
    rows = []
    for s in fit.strata:
        if s.estimate is not None and s.se is not None:
            ends = normal_interval(s.estimate, s.se, floor=s.caught)
            rows.append(
                {"occasion": s.name, "estimate": s.estimate, "lower": ends.lower, "upper": ends.upper}
            )
    tooltip = hover({"occasion": "Occasion", **whole(estimate="Fish present")})
    spec = _with_interval(OCCASION, "Fish present", mark("rule", color=RIVER), tooltip)
    title = "Fish present on each occasion"
    caption = "Abundance by occasion, ± 1.96 SE. The first and last occasions give none."
    return Chart("abundance-by-occasion", title, spec, rows, caption=caption, dashboard=True)


def so_far(result: OpenPopulationResult) -> Chart:
    rows = [{"date": then.date, **with_limits(then)} for then in result.so_far]
    tooltip = hover({"date": ("Data to", "date"), **whole(estimate="Estimate")})
    spec = _with_interval(date_axis(), "Fish", mark("area", color=PALE), tooltip)
    title = "The estimate as the season went on"
    caption = "The estimate and its 95% interval, from the data up to each date."
    return Chart("estimate-so-far", title, spec, rows, caption=caption, dashboard=True)


def catch(fit: JollySeberFit) -> Chart:
    rows = [
        {"occasion": row.name, "state": state, "fish": count}
        for row in fit.strata
        for state, count in (("New fish", row.caught - row.marked), ("Recaptures", row.marked))
    ]
    by_state = category("state", scale={"range": [RIVER, SALMON]})
    tooltip = hover({"occasion": "Occasion", "state": "Fish", **whole(fish="Caught")})
    spec = draw("bar", x=OCCASION, y=quantity("fish", "Fish caught"), color=by_state, tooltip=tooltip)
    caption = "New fish and recaptures on each occasion."
    return Chart("catch-by-occasion", "New fish and recaptures", spec, rows, caption=caption, dashboard=True)
