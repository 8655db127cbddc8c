"""Records and their values in the words that people use."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from weirlog.projects.models import Code, Place, Season
from weirlog.records.definitions import Field, Form
from weirlog.records.reading import Stored
from weirlog.reports.formats import day

# People know these by their codes, and their labels are too long for a table.
_SHOWN_AS_CODES = ("mark", "length_type")
_NUMBERS_THAT_NAME = ("scale_number", "set_number", "occasion")


class Wording:
    """Reads each of a project's lists once, when it is first needed."""

    def __init__(self, season: Season) -> None:
        self.season = season

    @cached_property
    def codes(self) -> dict[str, dict[str, Code]]:
        lists: dict[str, dict[str, Code]] = defaultdict(dict)
        for code in self.season.project.codes.all():
            lists[code.code_list][code.code] = code
        return lists

    @cached_property
    def places(self) -> dict[str, dict[str, Place]]:
        project = self.season.project
        return {
            "site": {str(site.id): site for site in project.sites.all()},
            "reach": {str(reach.id): reach for reach in project.reaches.all()},
        }

    def choices(self, field: Field, *, retired: bool = False) -> dict[str, str]:
        """The labels of the values that a field can take. Empty where it takes any."""
        if field.kind == "boolean":
            return {"true": "Yes", "false": "No"}
        if field.kind in ("site", "reach"):
            places = self.places[field.kind].items()
            return {key: place.name for key, place in places if retired or not place.retired}
        if field.code_list:
            shown = "{0.code} · {0.label}" if field.code_list in _SHOWN_AS_CODES else "{0.label}"
            codes = self.codes[field.code_list].items()
            return {key: shown.format(code) for key, code in codes if retired or not code.retired}
        return dict(field.choices)

    def text(self, field: Field, value: Any, *, unit: bool = False) -> str:
        """A stored value. One that is in no list reads as it was stored."""
        if value is None:
            return ""
        if isinstance(value, bool):
            return "Yes" if value else "No"
        if isinstance(value, list):
            return ", ".join(value)
        if field.kind == "date":
            return day(value, year=True)
        if field.kind in ("site", "reach"):
            return str(self.places[field.kind].get(value, value))
        if field.code_list and field.code_list not in _SHOWN_AS_CODES:
            code = self.codes[field.code_list].get(value)
            return code.label if code else value
        if field.kind in ("integer", "decimal") and field.name not in _NUMBERS_THAT_NAME:
            return f"{value:,} {field.unit if unit else ''}".strip()
        return field.choices.get(value, str(value))

    def _texts(self, form: Form, record: Stored, names: Iterable[str]) -> list[str]:
        fields = (form.by_name[name] for name in names if name in form.by_name)
        return [text for field in fields if (text := self.text(field, record.values[field.name], unit=True))]

    def _when(self, record: Stored) -> str:
        return day(record.values["date"], year=True) or f"{self.season.year}, no date"

    def place(self, record: Stored) -> str:
        return "".join(self._texts(record.form, record, ("site", "reach")))

    def title(self, record: Stored) -> str:
        """What tells a record from the others of its form."""
        form, values = record.form, record.values
        parts = self._texts(form, record, ("species", "kind", "quantity", "mark"))
        if form.name == "fish":
            tag = values["tag"] or values["second_tag"] or values["new_tag"]
            batch = f"batch of {values['count']:,}" if values["count"] > 1 else ""
            parts += [
                f"tag {tag}" if tag else batch,
                *map(str.lower, self._texts(form, record, ("sex", "length"))),
            ]
        elif form.split_by:
            clip = {True: "adipose clipped", False: "adipose intact", None: ""}[values["adipose_clipped"]]
            parts += [*map(str.lower, self._texts(form, record, ("sex", "origin"))), clip]
            parts += self._texts(form, record, ("method", "time"))
        elif form.name == "scale_age":
            parts = [f"Card {values['scale_card']}", f"fish {values['scale_number']}"]
        elif "frequency" in values:
            parts = ["-".join(self._texts(form, record, ("frequency", "code")))]
        parts += [self.place(record), self._when(record) if "date" in values else ""]
        if not form.parents:
            parts += self._texts(form, record, ("time",))
            parts += [f"set {values['set_number']}"] if values.get("set_number") else []
        return ", ".join(filter(None, parts))
