"""Old fish that have a year and no date. They stand on a capture event that has none either."""

from collections.abc import Sequence

from weirlog.imports.findings import Findings, ReadError, leaving_out, row_list
from weirlog.imports.layouts import Row
from weirlog.records.definitions import Form
from weirlog.records.definitions.rules import may_lack_date

_GEAR_OF_SHEET = {"weir_day": "weir", "trap_check": "trap"}


def place_undated(form: Form, rows: Sequence[Row], findings: Findings) -> None:
    """A weir day or a trap check is a day, so such fish keep only the gear that caught them."""
    undated = [row for row in rows if row.values.get("date") is None] if may_lack_date(form) else []
    if on_days := [number for number, values in undated if values.keys() & _GEAR_OF_SHEET.keys()]:
        raise ReadError(
            f"In {row_list(on_days)} there is no date, which a weir day or a trap check needs.",
            offers=[leaving_out(on_days)],
        )
    for _, values in undated:
        values.pop("date", None)
        if gear := _GEAR_OF_SHEET.get(values.pop("sampled_at", "")):
            values.setdefault("gear", gear)
    if undated and form.parents:
        findings.note(
            "Fish with no date count in the season's age, sex and length, but not in anything by day."
        )
