"""What a chart draws, in Vega-Lite: its marks, how they are placed and coloured, and their layers."""

from collections.abc import Mapping
from typing import Literal

from weirlog.reports.charts import Spec, category

# As `href`, it makes each mark a link to its row's `url`.
LINK = {"field": "url"}
# As `y`, it sets marks on the axis, for days that have no value.
ZERO = {"datum": 0, "type": "quantitative"}


def mark(kind: str, **style: object) -> Spec:
    return {"type": kind, **style}


def dots(size: int, **style: object) -> Spec:
    """Solid circles. Vega-Lite's own let the lines beneath show through."""
    return mark("circle", size=size, opacity=1, **style)


def draw(marks: str | Spec, *, where: object = None, **encoding: object) -> Spec:
    """One kind of mark, as a whole chart or as a layer. `where` is a filter on the rows."""
    parts = {"transform": [{"filter": where}] if where else None, "mark": marks, "encoding": encoding}
    return {name: part for name, part in parts.items() if part}


def overlay(*layers: Spec, **shared: object) -> Spec:
    """Layers from the back to the front, and the encodings that they share."""
    return {"encoding": shared, "layer": list(layers)} if shared else {"layer": list(layers)}


def own_y_axes(*layers: Spec, x: Spec) -> Spec:
    """Layers in different units, such as fish and water depth."""
    return overlay(*layers, x=x) | {"resolve": {"scale": {"y": "independent"}}}


def lower_to_upper(channel: Literal["x", "y"], estimate: Spec) -> Spec:
    """The encodings that span each row's `lower` to its `upper`, on the axis of its estimate."""
    return {channel: estimate | {"field": "lower"}, f"{channel}2": {"field": "upper"}}


def colours(field: str, by_value: Mapping[str, str], **others: object) -> Spec:
    """A colour for each value of a field, in the order of the legend."""
    return category(field, scale={"domain": list(by_value), "range": list(by_value.values())}) | others
