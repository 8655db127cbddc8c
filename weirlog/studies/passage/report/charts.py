"""The charts of a passage result."""

from weirlog.analysis.models import Run
from weirlog.reports.blocks import Chart
from weirlog.reports.charts import (
    DATE,
    GOAL,
    GREY,
    INK,
    RIVER,
    SALMON,
    Spec,
    date_axis,
    hover,
    quantity,
    whole,
)
from weirlog.reports.links import records_url, species_url
from weirlog.reports.marks import LINK, ZERO, colours, draw, mark, overlay, own_y_axes
from weirlog.studies.passage.report.sentences import goal_range
from weirlog.studies.passage.report.tables import STATUSES, where
from weirlog.studies.passage.result import PassageResult

_DEPTH = "#5b4a8a"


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
    palette = {"Counted": RIVER}
    if any(day.estimated for day in days):
        palette["Estimated"] = SALMON
    if any(day.counted is None for day in days):
        palette["No count (×)"] = INK
    if has_depth := any(day.water_depth is not None for day in days):
        palette["Water depth"] = _DEPTH
    tooltip = hover({**DATE, "weir": "Weir", "series": "Basis", **whole(fish="Fish")})
    a_row_for_each_basis = [
        {"fold": ["counted", "estimated"], "as": ["basis", "fish"]},
        {"filter": "isValid(datum.fish)"},
        {"calculate": "datum.basis == 'counted' ? 'Counted' : 'Estimated'", "as": "series"},
        {"calculate": f"'{by_date}' + utcFormat(toDate(datum.date), '%Y-%m-%d')", "as": "url"},
    ]
    bar = mark("bar", width={"expr": f"max(1, 0.8 * width / {len(rows) + 2})"})
    y, by_basis = quantity("fish", "Fish a day"), colours("series", palette)
    bars = draw(bar, y=y, color=by_basis, order={"field": "series"}, href=LINK, tooltip=tooltip)
    cross = mark("text", text="×", dy=-5, fontSize=13, color=INK)
    missed = draw(cross, where="!isValid(datum.counted)", y=ZERO, tooltip=tooltip[:2])
    layers = [overlay({"transform": a_row_for_each_basis, **bars}, missed)]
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
    palette = {this_year: RIVER, **({"Earlier years": GREY} if rows else {})}
    rows += [
        {"series": this_year, "year": this_year, "date": day.date, "fish": day.cumulative}
        for day in result.days
    ]
    caption = f"Cumulative passage of {where(run)}{', over earlier years' if result.earlier else ''}."
    layers: list[Spec] = []
    if goal := result.goal:
        palette["Goal"] = GOAL
        layers.append(_goal_band(*goal))
        caption += f" The goal is {goal_range(goal)}."
    if projected := result.projection:
        palette["Projection"] = SALMON
        rows += [
            {"series": "Projection", "year": this_year, "date": date, "fish": round(fish)}
            for date, fish in projected.path
        ]
    x, y = date_axis(), quantity("fish", "Fish passed")
    by_series = colours("series", palette, legend={"symbolOpacity": 1, "symbolStrokeWidth": 3})
    lines = {
        "Earlier years": mark("line", strokeWidth=1.2, opacity=0.7),
        "Projection": mark("line", strokeDash=[5, 4]),
        this_year: mark("line", strokeWidth=3),
    }
    for series, line in lines.items():
        if series in palette:
            chosen = {"field": "series", "equal": series}
            layers.append(draw(line, where=chosen, x=x, y=y, color=by_series, detail={"field": "year"}))
    tooltip = hover({"series": "Series", "year": "Year", "date": ("Day", "date"), **whole(fish="Fish")})
    tooltip[2]["format"] = "%-d %b"
    layers.append(draw(mark("circle", opacity=0, size=120), x=x, y=y, tooltip=tooltip))
    return Chart(
        "cumulative-passage",
        "Cumulative passage",
        overlay(*layers),
        rows,
        caption=caption,
        records=species_url(run, "weir_count"),
        dashboard=True,
    )


def _goal_band(lower: int, upper: int | None) -> Spec:
    y = quantity("lower", "Fish passed")
    line = draw(mark("rule", strokeWidth=2, color=GOAL), y=y)
    band = draw(mark("rect", opacity=0.13, color=GOAL), y=y, y2={"field": "upper"})
    return {"data": {"values": [{"lower": lower, "upper": upper}]}, **(line if upper is None else band)}


def _water_line(field: str, title: str, colour: str, side: str, opacity: float = 1) -> Spec:
    axis = {"orient": side, "titleColor": colour, "grid": False}
    line = mark("line", color=colour, strokeWidth=1.5, opacity=opacity, point={"color": colour, "size": 10})
    y = quantity(field, title, axis=axis, scale={"zero": False})
    return draw(line, y=y, tooltip=hover({**DATE, field: (title, ".1f")}))


def _over_days(layers: list[Spec]) -> Spec:
    return own_y_axes(*layers, x=date_axis(scale={"type": "utc", "padding": 12}))
