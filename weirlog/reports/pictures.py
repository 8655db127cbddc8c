"""Charts as pictures for documents: serif type, black axes and no grid lines."""

import re
import struct
from dataclasses import dataclass
from typing import Any

import vl_convert

from weirlog.reports.blocks import Chart
from weirlog.reports.charts import full_spec

WIDTH_INCHES = 6.5
SCREEN_DPI = 96
# The last comes with the renderer, so that a server with no fonts still draws the labels.
_FONT = "Times New Roman, Liberation Serif, Liberation Sans"
_SCREEN_ONLY = ("href", "tooltip", "url", "grid")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    height: int


def printable(text: str) -> str:
    """Without the control characters that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def picture_of(chart: Chart, *, dpi: int) -> Picture:
    spec = _cleaned(full_spec(chart, width=round(WIDTH_INCHES * SCREEN_DPI)))
    config = spec["config"]
    black = dict.fromkeys(("labelColor", "titleColor", "domainColor", "tickColor"), "black")
    config["font"] = _FONT
    config["axis"] |= {**black, "grid": False, "labelFontSize": 13, "titleFontSize": 14}
    config["axisX"] = {"grid": False}
    config["axisY"] |= {"domain": True, "ticks": True, "labelPadding": 3}
    config["legend"] |= {"labelColor": "black", "labelFontSize": 13}
    png = vl_convert.vegalite_to_png(spec, scale=dpi / SCREEN_DPI, allowed_base_urls=[])
    return Picture(png, *struct.unpack(">II", png[16:24]))


def _cleaned(value: Any) -> Any:
    """A copy with printable text, and without the links, tooltips and grid lines of the screen."""
    if isinstance(value, dict):
        return {key: _cleaned(each) for key, each in value.items() if key not in _SCREEN_ONLY}
    if isinstance(value, list | tuple):
        return [_cleaned(each) for each in value]
    return printable(value) if isinstance(value, str) else value
