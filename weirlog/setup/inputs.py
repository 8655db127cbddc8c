"""Form fields that several set-up pages use."""

from collections.abc import Collection
from typing import Any

from django import forms

from weirlog.projects.models import Project
from weirlog.records.definitions.fields import LARGEST_COUNT


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class CountField(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": 0, **options, "max_value": LARGEST_COUNT})


class PercentField(forms.FloatField):
    """Typed as a percentage, and stored as a share."""

    def prepare_value(self, value: Any) -> Any:
        return f"{value * 100:g}" if isinstance(value, float) else value

    def clean(self, value: Any) -> float | None:
        percent = super().clean(value)
        return None if percent is None else round(percent / 100, 10)


def offer_codes(field: Any, project: Project, code_list: str, *, in_use: Collection[str] = ()) -> None:
    """Give a choice field a list's codes. One that is in use stays a choice after it is retired."""
    codes = project.codes.filter(code_list=code_list)
    choices = {code.code: code.label for code in codes if not code.retired or code.code in in_use}
    choices |= {code: code for code in in_use if code and code not in choices}
    blank = {} if field.required or isinstance(field, forms.MultipleChoiceField) else {"": ""}
    field.choices = {**blank, **choices}


def require_order(form: forms.BaseForm, first: str, last: str) -> bool:
    """Whether both fields are filled in and in order. If they are out of order, the form says so."""
    low, high = form.cleaned_data.get(first), form.cleaned_data.get(last)
    if low is None or high is None:
        return False
    if high < low:
        form.add_error(last, f"This cannot come before the {str(form[first].label).lower()}. Check both.")
    return bool(low <= high)


def require_season_year(form: forms.BaseForm, year: int, *names: str) -> None:
    """A winter run crosses New Year, so the years on either side are allowed."""
    for name in names:
        day = form.cleaned_data.get(name)
        if day and abs(day.year - year) > 1:
            form.add_error(name, f"That is far from the {year} season. Check the year.")


class UnmarkedFishField(forms.NullBooleanField):
    """Whether event 2 of a mark-recapture study would know an unmarked fish that it met again."""

    def __init__(self) -> None:
        answers = [
            ("", "Not known: go by the records"),
            ("True", "Yes, or they cannot be met twice"),
            ("False", "No, they go back unmarked"),
        ]
        super().__init__(
            label="Do unmarked fish get a mark in event 2?",
            required=False,
            widget=forms.Select(choices=answers),
            help_text="Of a mark–recapture study. If they go back unmarked, one can be counted twice, and "
            "the estimate is Bailey's.",
        )
