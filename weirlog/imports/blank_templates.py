"""The header row that a person can fill in for each form."""

from weirlog.imports.layouts.layout import AGE_PARTS, DATE_PARTS, Layout


def template_header(layout: Layout) -> list[str]:
    if layout.form is None:
        return list(layout.always_printed)
    left_out = {item.name for item in (*AGE_PARTS, *DATE_PARTS)} | {"source_id", "counted", "redd_id"}
    if "date" not in layout.by_name:
        left_out.remove("year")
    fields = [item for item in layout.fields if item.kind != "record" and item.name not in left_out]
    fields.sort(key=lambda item: item.name not in layout.always_printed)
    return [
        f"{item.name} ({item.unit})"
        if item.unit and item.name not in ("latitude", "longitude")
        else item.name
        for item in fields
    ]
