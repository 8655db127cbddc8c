"""The page's inputs. Each is for one of an import's answers."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field

from weirlog.imports.cells.dates import DATE_ORDERS
from weirlog.imports.cells.numbers import DECIMAL_MARKS
from weirlog.imports.findings import quoted
from weirlog.imports.grid import storable_text
from weirlog.imports.layouts.forms import SAMPLED_AT
from weirlog.imports.models import Import
from weirlog.imports.reading import Reading
from weirlog.imports.storing.plan import Plan
from weirlog.projects.models import Code, Season

_PREFIX = "answer:"
_MOST_UNKNOWN_NAMES = 120


@dataclass(frozen=True)
class Box:
    """One input. With `choices` it is a list to pick from, unless it is `open` to other text as well."""

    label: str
    key: str
    value: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    open: bool = False
    blank: str = ""
    help: str = ""

    @property
    def name(self) -> str:
        # As JSON, because a browser rewrites the line breaks in a name.
        return _PREFIX + json.dumps([self.key, self.value])


def changed_boxes(posted: Mapping[str, object]) -> dict[str, str | None]:
    """Each box that no longer holds the value that it was shown with. None is one that was cleared."""
    changed: dict[str, str | None] = {}
    for name, value in posted.items():
        try:
            key, shown = json.loads(name.removeprefix(_PREFIX)) if name.startswith(_PREFIX) else ("", value)
        except (ValueError, TypeError, RecursionError):
            continue
        if isinstance(key, str) and isinstance(value, str) and value != shown:
            changed[storable_text(key)] = storable_text(value).strip() or None
    return changed


def setting_boxes(upload: Import, reading: Reading) -> list[Box]:
    """What may be said of the whole file, whether or not the reader asks."""
    project, fields = upload.project, reading.layout.by_name

    def box(label: str, key: str, choices: Mapping[str, str], *, is_open: bool = True) -> Box:
        return Box(label, key, upload.answers.get(key, ""), choices, is_open, "As the file shows")

    for_fields = {
        "species": box("Species", "set:species", project.code_labels("species")),
        "site": box("Site", "set:site", {site.name: site.name for site in project.sites.all()}),
        "reach": box("Reach", "set:reach", {reach.name: reach.name for reach in project.reaches.all()}),
        "stage": box(
            "Event", "set:stage", fields["stage"].choices if "stage" in fields else {}, is_open=False
        ),
        "sampled_at": box("Sampled at", "set:sampled_at", SAMPLED_AT.choices, is_open=False),
        "date": box("Order of dates", "date-order", DATE_ORDERS, is_open=False),
    }
    return [
        *(each for name, each in for_fields.items() if name in fields),
        box("Year of dates that have none", "year", {}),
        box("One season for every row", "season", {}),
        box("Decimal mark", "decimal", DECIMAL_MARKS, is_open=False),
        *([box("Sheet", "sheet", {})] if reading.sheet else []),
        box("Read only rows", "rows", {}),
        box("Leave out rows", "skip-rows", {}),
    ]


def unknown_name_boxes(upload: Import, plan: Plan) -> list[Box]:
    """For each code or place that the project lacks, the chance to read it as one that it has."""
    fields = [plan.reading.layout.by_name[column.field] for column in plan.reading.columns if column.meaning]
    boxes = []
    for item in plan.missing[:_MOST_UNKNOWN_NAMES]:
        if isinstance(item, Season):
            continue
        if isinstance(item, Code):
            target = next((f for f in fields if f.kind == "code" and f.code_list == item.code_list), None)
            text, known = item.code, upload.project.code_labels(item.code_list)
        else:
            target = next((f for f in fields if f.kind == item._meta.model_name), None)
            names = type(item).objects.filter(project=upload.project).values_list("name", flat=True)
            text, known = item.name, {name: name for name in names}
        if target and known and (key := f"value:{target.name}:{text}") not in upload.answers:
            boxes.append(Box(f"{target.label} {quoted(text)}", key, choices=known, blank="Add it as new"))
    return boxes
