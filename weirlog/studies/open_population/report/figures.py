"""The charts of an open-population study."""

from estimation.intervals import normal_interval
from weirlog.reports.blocks import Chart
from weirlog.reports.charts import PALE, RIVER, SALMON, Spec, category, date_axis, hover, quantity
from weirlog.studies.open_population.result import JollySeberFit, OpenPopulationResult

OCCASION = category("occasion", "Occasion", axis={"labelAngle": 0})
_FISH = ",.0f"
_BOUNDS = {"lower": ("Lower", _FISH), "upper": ("Upper", _FISH)}


def _with_interval(x: Spec, title: str, band: Spec, tooltip: list[Spec]) -> Spec:
    return {
        "encoding": {"x": x},
        "layer": [
            {"mark": band, "encoding": {"y": quantity("lower", title), "y2": {"field": "upper"}}},
            {
                "mark": {"type": "line", "point": {"size": 60}},
                "encoding": {"y": quantity("estimate", title), "tooltip": tooltip},
            },
        ],
    }


def abundance(fit: JollySeberFit) -> Chart:
    rows = []
    for row in fit.strata:
        if row.estimate is not None and row.se is not None:
            ends = normal_interval(row.estimate, row.se, floor=row.caught)
            rows.append(
                {"occasion": row.name, "estimate": row.estimate, "lower": ends.lower, "upper": ends.upper}
            )
    tooltip = hover({"occasion": "Occasion", "estimate": ("Fish present", _FISH), **_BOUNDS})
    return Chart(
        "abundance-by-occasion",
        "Fish present on each occasion",
        _with_interval(OCCASION, "Fish present", {"type": "rule", "color": RIVER}, tooltip),
        rows,
        caption="Abundance by occasion, ± 1.96 SE. The first and last occasions give none.",
        dashboard=True,
    )


def so_far(result: OpenPopulationResult) -> Chart:
    tooltip = hover({"date": ("Data to", "date"), "estimate": ("Estimate", _FISH), **_BOUNDS})
    return Chart(
        "estimate-so-far",
        "The estimate as the season went on",
        _with_interval(date_axis(), "Fish", {"type": "area", "color": PALE}, tooltip),
        [
            {"date": row.date, "estimate": row.estimate, "lower": row.lower, "upper": row.upper}
            for row in result.so_far
        ],
        caption="The estimate and its 95% interval, from the data up to each date.",
        dashboard=True,
    )


def catch(fit: JollySeberFit) -> Chart:
    rows = [
        {"occasion": row.name, "state": state, "fish": count}
        for row in fit.strata
        for state, count in (("New fish", row.caught - row.marked), ("Recaptures", row.marked))
    ]
    encoding = {
        "x": OCCASION,
        "y": quantity("fish", "Fish caught"),
        "color": category("state", scale={"range": [RIVER, SALMON]}),
        "tooltip": hover({"occasion": "Occasion", "state": "Fish", "fish": ("Caught", _FISH)}),
    }
    return Chart(
        "catch-by-occasion",
        "New fish and recaptures",
        {"mark": "bar", "encoding": encoding},
        rows,
        caption="New fish and recaptures on each occasion.",
        dashboard=True,
    )
