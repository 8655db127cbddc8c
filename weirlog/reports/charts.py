"""The look of every chart, and the axes and tooltips that most of them share."""

from collections.abc import Mapping

from weirlog.reports.blocks import Chart

Spec = dict[str, object]

RIVER, SALMON, GREY, PALE, GOAL = "#0f6a7b", "#d9572b", "#9aa7ad", "#cfe3e7", "#3f8f5b"
# These differ in lightness too, so they can be told apart in grey print and by the colour-blind.
PALETTE = [RIVER, SALMON, "#e0b040", "#5b4a8a", "#7db8c4", "#6b6b6b", GOAL, "#c98aa6"]
SEX_COLOURS = {"domain": ["Female", "Male"], "range": [SALMON, RIVER]}
# As `axis`, it keeps the labels from being turned on their side.
LEVEL = {"labelAngle": 0}
# The tooltip's line for a row's `date`.
DATE = {"date": ("Date", "date")}

INK, _MUTED = "#1b2a2f", "#53656c"
_CONFIG = {
    "font": "Inter, system-ui, sans-serif",
    "view": {"stroke": None},
    "mark": {"color": RIVER},
    "range": {"category": PALETTE},
    "axis": {
        "labelColor": _MUTED,
        "labelFontSize": 11,
        "labelOverlap": True,
        "titleColor": _MUTED,
        "titleFontSize": 12,
        "titleFontWeight": 500,
        "gridColor": "#e8edef",
        "domainColor": "#b9c5ca",
        "tickColor": "#b9c5ca",
    },
    "axisX": {"grid": False},
    "axisY": {"domain": False, "ticks": False, "labelPadding": 6, "tickCount": 5},
    "legend": {"orient": "top", "title": None, "labelColor": INK, "labelFontSize": 12, "labelLimit": 260},
}


def full_spec(chart: Chart, *, width: int | str = "container") -> Spec:
    """The chart with its data, ready for the browser or for vl-convert. Use `layer`, not facets or concat."""
    return {
        "$schema": "https://vega.github.io/schema/vega-lite/v6.json",
        "description": chart.caption or chart.title,
        "width": width,
        "height": chart.height,
        "autosize": {"type": "fit-x", "contains": "padding"},
        "background": "white",
        "config": _CONFIG,
        "data": {"values": list(chart.rows)},
        **chart.spec,
    }


# Over a few days there are ticks between midnights, which would repeat their day's label.
_WHOLE_DAYS = "utchours(datum.value) ? '' : datum.label"


def date_axis(field: str = "date", title: str | None = None, **others: object) -> Spec:
    """ISO dates on a UTC scale. On a local one, each would show as the day before in Alaska."""
    axis = {"format": "%-d %b", "tickCount": 7, "labelFlush": True, "labelExpr": _WHOLE_DAYS}
    return {
        "field": field,
        "type": "temporal",
        "title": title,
        "scale": {"type": "utc"},
        "axis": axis,
        **others,
    }


def quantity(field: str, title: str | None, **others: object) -> Spec:
    """A numeric encoding. Its title gives the unit."""
    return {"field": field, "type": "quantitative", "title": title, **others}


def category(field: str, title: str | None = None, **others: object) -> Spec:
    """A nominal encoding, in the order of the rows."""
    return {"field": field, "type": "nominal", "title": title, "sort": None, **others}


def whole(**titles: str) -> dict[str, tuple[str, str]]:
    """Lines for `hover` that are rounded to whole numbers."""
    return {field: (title, ",.0f") for field, title in titles.items()}


def hover(fields: Mapping[str, str | tuple[str, str]]) -> list[Spec]:
    """A tooltip: field to title, or to (title, format). The format is d3's, such as ",.0f", or "date"."""
    lines: list[Spec] = []
    for field, described in fields.items():
        title, pattern = (described, "") if isinstance(described, str) else described
        if pattern == "date":
            lines.append(
                {"field": field, "title": title, "timeUnit": "utcyearmonthdate", "format": "%-d %b %Y"}
            )
        elif pattern:
            lines.append(quantity(field, title, format=pattern))
        else:
            lines.append({"field": field, "type": "nominal", "title": title})
    return lines
