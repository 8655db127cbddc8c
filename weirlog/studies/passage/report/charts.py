"""The charts of a passage result."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Chart
from weirlog.reports.charts import GOAL, GREY, RIVER, SALMON, Spec, category, date_axis, hover, quantity
from weirlog.reports.links import records_url
from weirlog.studies.passage.report.sentences import goal_range
from weirlog.studies.passage.report.tables import STATUSES, where
from weirlog.studies.passage.result import PassageResult

_DEPTH, _MISSED = "#5b4a8a", "#1b2a2f"
_FISH = ("Fish", ",.0f")


def daily_passage(run: Run) -> Chart:
    days = PassageResult.of(run).days
    rows = [
        {
            "date": day.date,
            "weir": STATUSES[day.status],
            "counted": day.counted,
            "estimated": day.estimated,
            "water_depth_cm": day.water_depth,
            "water_temperature_c": day.water_temperature,
        }
        for day in days
    ]
    by_date = records_url(run.season, "weir_day", date="")
    colours = {"Counted": RIVER}
    if any(day.estimated for day in days):
        colours["Estimated"] = SALMON
    if any(day.counted is None for day in days):
        colours["No count (×)"] = _MISSED
    if has_depth := any(day.water_depth is not None for day in days):
        colours["Water depth"] = _DEPTH
    tooltip = hover({"date": ("Date", "date"), "weir": "Weir", "series": "Basis", "fish": _FISH})
    bars = {
        "transform": [
            {"fold": ["counted", "estimated"], "as": ["basis", "fish"]},
            {"filter": "isValid(datum.fish)"},
            {"calculate": "datum.basis == 'counted' ? 'Counted' : 'Estimated'", "as": "series"},
            {"calculate": f"'{by_date}' + utcFormat(toDate(datum.date), '%Y-%m-%d')", "as": "url"},
        ],
        "mark": {"type": "bar", "width": {"expr": f"max(1, 0.8 * width / {len(rows) + 2})"}},
        "encoding": {
            "y": quantity("fish", "Fish a day"),
            "color": category("series", scale=_scale(colours)),
            "order": {"field": "series"},
            "href": {"field": "url"},
            "tooltip": tooltip,
        },
    }
    missed = {
        "transform": [{"filter": "!isValid(datum.counted)"}],
        "mark": {"type": "text", "text": "×", "dy": -5, "fontSize": 13, "color": _MISSED},
        "encoding": {"y": {"datum": 0, "type": "quantitative"}, "tooltip": tooltip[:2]},
    }
    layers: list[Spec] = [{"layer": [bars, missed]}]
    if has_depth:
        layers.append(_water_line("water_depth_cm", "Water depth (cm)", _DEPTH, "right", opacity=0.6))
    return Chart(
        "daily-passage",
        "Daily passage",
        _over_days(layers),
        rows,
        caption=f"Daily passage of {where(run)}. Estimated fish are drawn apart from counted fish.",
        records=records_url(run.season, "weir_day"),
        dashboard=True,
        wide=True,
    )


def water(run: Run) -> Chart | None:
    result = PassageResult.of(run)
    rows = [
        {"date": day.date, "water_depth_cm": day.water_depth, "water_temperature_c": day.water_temperature}
        for day in result.days
    ]
    lines = [
        ("water_temperature_c", "Water temperature (°C)", SALMON),
        ("water_depth_cm", "Water depth (cm)", _DEPTH),
    ]
    drawn = [line for line in lines if any(row[line[0]] is not None for row in rows)]
    # The water is the same for every species, so it is shown once.
    if not drawn or run.analysis.species != run.season.species:
        return None
    return Chart(
        "water",
        "Water at the weir",
        _over_days([_water_line(*line, side) for line, side in zip(drawn, ("left", "right"), strict=False)]),
        rows,
        caption=f"Water depth and temperature at {result.site}, {run.season.year}.",
        records=records_url(run.season, "weir_day"),
        dashboard=True,
    )


def cumulative_passage(run: Run) -> Chart:
    result, this_year = PassageResult.of(run), str(run.season.year)
    rows = [
        {"series": "Earlier years", "year": str(year.year), "date": date, "fish": fish}
        for year in result.earlier
        for date, fish in year.cumulative
    ]
    colours = {this_year: RIVER, **({"Earlier years": GREY} if rows else {})}
    rows += [
        {"series": this_year, "year": this_year, "date": day.date, "fish": day.cumulative}
        for day in result.days
    ]
    caption = f"Cumulative passage of {where(run)}{', over earlier years' if result.earlier else ''}."
    layers: list[Spec] = []
    if goal := result.goal:
        colours["Goal"] = GOAL
        layers.append(_goal_band(*goal))
        caption += f" The goal is {goal_range(goal)}."
    if projected := result.projection:
        colours["Projection"] = SALMON
        rows += [
            {"series": "Projection", "year": this_year, "date": date, "fish": round(fish)}
            for date, fish in projected.path
        ]
    encoding = {
        "x": date_axis(),
        "y": quantity("fish", "Fish passed"),
        "color": category(
            "series", scale=_scale(colours), legend={"symbolOpacity": 1, "symbolStrokeWidth": 3}
        ),
        "detail": {"field": "year"},
    }
    for series, style in (
        ("Earlier years", {"strokeWidth": 1.2, "opacity": 0.7}),
        ("Projection", {"strokeDash": [5, 4]}),
        (this_year, {"strokeWidth": 3}),
    ):
        if series in colours:
            chosen = [{"filter": {"field": "series", "equal": series}}]
            layers.append({"transform": chosen, "mark": {"type": "line", **style}, "encoding": encoding})
    tooltip = hover({"series": "Series", "year": "Year", "date": ("Day", "date"), "fish": _FISH})
    tooltip[2]["format"] = "%-d %b"
    points = {"type": "circle", "opacity": 0, "size": 120}
    layers.append({"mark": points, "encoding": {"x": encoding["x"], "y": encoding["y"], "tooltip": tooltip}})
    return Chart(
        "cumulative-passage",
        "Cumulative passage",
        {"layer": layers},
        rows,
        caption=caption,
        records=records_url(run.season, "weir_count", species=run.analysis.species),
        dashboard=True,
    )


def _goal_band(lower: int, upper: int | None) -> Spec:
    mark = {"type": "rule", "strokeWidth": 2} if upper is None else {"type": "rect", "opacity": 0.13}
    return {
        "data": {"values": [{"lower": lower, "upper": upper}]},
        "mark": {**mark, "color": GOAL},
        "encoding": {
            "y": quantity("lower", "Fish passed"),
            **({} if upper is None else {"y2": {"field": "upper"}}),
        },
    }


def _water_line(field: str, title: str, colour: str, side: str, opacity: float = 1) -> Spec:
    axis = {"orient": side, "titleColor": colour, "grid": False}
    return {
        "mark": {
            "type": "line",
            "color": colour,
            "strokeWidth": 1.5,
            "opacity": opacity,
            "point": {"color": colour, "size": 10},
        },
        "encoding": {
            "y": quantity(field, title, axis=axis, scale={"zero": False}),
            "tooltip": hover({"date": ("Date", "date"), field: (title, ".1f")}),
        },
    }


def _over_days(layers: list[Spec]) -> Spec:
    x = date_axis(scale={"type": "utc", "padding": 12})
    return {"encoding": {"x": x}, "layer": layers, "resolve": {"scale": {"y": "independent"}}}


def _scale(colours: dict[str, str]) -> Spec:
    return {"domain": list(colours), "range": list(colours.values())}
