"""The layouts that can be imported, by the name that commands and pages give them."""

from weirlog.imports.layouts.forms import FORM_LAYOUTS
from weirlog.imports.layouts.histories import HISTORIES
from weirlog.imports.layouts.layout import Layout, Row
from weirlog.imports.words import key

__all__ = ["LAYOUTS", "Layout", "Row", "find_layout"]

LAYOUTS: dict[str, Layout] = {layout.name: layout for layout in (*FORM_LAYOUTS, HISTORIES)}


def find_layout(name: str) -> Layout | None:
    """By its own name, or by its form's name in an export."""
    for layout in LAYOUTS.values():
        names = [layout.name, *((layout.form.slug, layout.form.name) if layout.form else ())]
        if key(name) in map(key, names):
            return layout
    return None
