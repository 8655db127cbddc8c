"""What a sheet's new line starts with. The grid adds what follows from the rows above it."""

from typing import Any

from weirlog.desk.grid.columns import Column
from weirlog.projects.models import Season
from weirlog.records.checks.marks import Schedule
from weirlog.records.definitions import Form, Values
from weirlog.records.reading import Stored


def usual_values(season: Season, sheet: Stored, form: Form) -> Values:
    """These hold for any line of the sheet, and are stored even where their column is hidden."""
    values: Values = {**form.defaults, "species": season.species}
    if form.name == "fish":
        values["length_type"] = None if sheet.form.name == "trap_check" else season.length_type
        if sheet.values.get("gear") == "carcass":
            values["fate"] = "carcass"
    return {name: value for name, value in values.items() if name in form.by_name and value is not None}


def protocol_of(season: Season, sheet: Stored, form: Form, columns: dict[str, Column]) -> dict[str, Any]:
    """For `static/site/desk/suggestions.js`."""
    is_marking = form.name == "fish" and _marks_fish(season, sheet)
    scheduled = Schedule(season).marks_on(sheet.values["date"]) if is_marking else []
    colours = season.project.code_labels("tag_colour")
    return {
        "usual": {
            name: columns[name].text(value) for name, value in usual_values(season, sheet, form).items()
        },
        # In a net, a tag is one that was seen unless the sheet is for marking.
        "givesTags": form.name == "fish" and (is_marking or sheet.form.name != "capture_event"),
        "markOfTheDay": scheduled[0] if len(scheduled) == 1 else "",
        # Smolts come by the bucket, but one jack says nothing about the next adult.
        "carriesMaturity": sheet.form.name == "trap_check",
        "scalesPerCard": season.scales_per_card,
        "lots": [
            {**lot, "colour": colours.get(lot["colour"], "")}
            for lot in season.tag_lots.values("prefix", "digits", "first", "last", "colour")
        ],
    }


def _marks_fish(season: Season, sheet: Stored) -> bool:
    if sheet.form.name == "weir_day":
        return season.tags_at_weir
    is_open = season.kind == Season.Kind.OPEN_POPULATION
    return sheet.form.name == "capture_event" and (sheet.values["stage"] == "marking" or is_open)
