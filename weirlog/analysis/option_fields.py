"""Form fields that the settings of several kinds of analysis share."""

import datetime
import re
from typing import Any

from django import forms

from weirlog.projects.models import Season
from weirlog.records.reading import live_records
from weirlog.rules import stages

LONGEST_LIST = 100


class ListField(forms.CharField):
    """Values typed with commas between them. Each is cleaned by `item`; dates come out as ISO text."""

    def __init__(self, item: forms.Field, **kwargs: Any) -> None:
        super().__init__(**{"required": False, "initial": [], **kwargs})
        self.item = item

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        return ", ".join(f"{each:g}" if isinstance(each, float) else str(each) for each in value)

    def clean(self, value: Any) -> Any:
        parts = [part.strip() for part in re.split("[,;]", super().clean(self.prepare_value(value)))]
        if len(parts) > LONGEST_LIST:
            raise forms.ValidationError(f"Give at most {LONGEST_LIST} values.")
        items = []
        for part in filter(None, parts):
            try:
                items.append(self.item.clean(part))
            except forms.ValidationError as fault:
                raise forms.ValidationError(f"“{part[:40]}”: {' '.join(fault.messages)}") from None
        return [each.isoformat() if isinstance(each, datetime.date) else each for each in items]


def choice(label: str, choices: dict[str, str], help_text: str = "") -> forms.ChoiceField:
    """The first choice is the default. It may be left blank if one of the choices is blank."""
    first, required = next(iter(choices)), "" not in choices
    return forms.ChoiceField(
        label=label, choices=choices, initial=first, required=required, help_text=help_text
    )


def switch(label: str, help_text: str = "", *, on: bool = False) -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False, initial=on, help_text=help_text)


def integer(label: str, initial: int, *, within: tuple[int, int], help_text: str = "") -> forms.IntegerField:
    least, most = within
    return forms.IntegerField(
        label=label, initial=initial, min_value=least, max_value=most, help_text=help_text
    )


def alpha_field(label: str, initial: float) -> forms.FloatField:
    return forms.FloatField(label=label, initial=initial, min_value=0.001, max_value=0.5)


def weir_choices(season: Season) -> list[tuple[str, str]]:
    days = live_records(season, "weir_day").order_by("site__name")
    return [(name, name) for name in days.values_list("site__name", flat=True).distinct()]


def stages_field() -> forms.ChoiceField:
    choices = {"": "Those that were marked", **{name: label for name, (label, _) in stages.CHOICES.items()}}
    return choice("Life stages that count", choices)
