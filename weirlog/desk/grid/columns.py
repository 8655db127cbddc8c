"""The grid's columns. Each turns a stored value into a cell's text, and back."""

import re
from dataclasses import dataclass
from typing import Any

from django import forms

from weirlog.records.definitions import Field, Form
from weirlog.records.definitions.paper import columns_on_paper
from weirlog.records.definitions.spreadsheet_text import unguarded
from weirlog.records.reading import Stored
from weirlog.reports.links import record_url
from weirlog.web.record_inputs import RecordInput, as_typed
from weirlog.web.record_text import Wording

_YES_AND_NO = {"true": ("y", "1", "x"), "false": ("n", "0")}
_MOST_CHOICES_NAMED = 25


@dataclass(frozen=True)
class Choice:
    """`text` is what its cell shows. `spellings` are in lower case."""

    value: str
    text: str
    spellings: list[str]


class Column:
    def __init__(self, wording: Wording, field: Field, date: str, *, on_paper: bool) -> None:
        self.field, self.on_paper = field, on_paper
        self._wording = wording
        self._input = RecordInput(wording, field, None, date)
        self._is_list = isinstance(self._input.widget, forms.Select)
        offered = {value: label for value, label in getattr(self._input.widget, "choices", ()) if value}
        if field.code_list:
            offered = wording.choices(field)
        self.choices = [self._choice(value, label) for value, label in offered.items()]

    def _choice(self, value: str, label: str) -> Choice:
        kind, text = self.field.kind, label
        # Nobody types an id, and its first letters must not be taken for those of a name.
        others = [] if kind in ("site", "reach", "record") else [value]
        if kind == "boolean":
            others += _YES_AND_NO[value]
        elif self.field.code_list:
            text = self._wording.text(self.field, value)
            code = self._wording.codes[self.field.code_list][value]
            others += [code.agency_code] if code.agency_code else []
        return Choice(value, text, list(dict.fromkeys(each.lower() for each in (text, *others))))

    def text(self, value: Any) -> str:
        typed = as_typed(value)
        if not self._is_list:
            return typed
        offered = (choice.text for choice in self.choices if choice.value == typed)
        return next(offered, None) or self._wording.text(self.field, value)

    def value(self, text: str) -> Any:
        """Raises a ValidationError that says what to type instead."""
        text = unguarded(text.strip())
        if self._is_list and text:
            text = self._chosen(text)
        elif self.field.kind == "codes":
            text = self._with_commas(text)
        return self._input.clean(text)

    def _chosen(self, text: str) -> str:
        # What a cell shows comes first, in case another choice has the same letters for its code.
        found = [each for each in self.choices if each.text == text] or [
            each for each in self.choices if text.lower() in each.spellings
        ]
        if len(found) == 1:
            return found[0].value
        if found:
            advice = f"Type its code: {', '.join(each.value for each in found)}."
            raise forms.ValidationError(f"That names more than one choice. {advice}")
        begun = [each for each in self.choices if each.text.lower().startswith(text.lower())]
        named = [each.text for each in begun or self.choices]
        if not named:
            raise forms.ValidationError("There is nothing to choose from yet. Leave it blank.")
        listed = ", ".join(named[:_MOST_CHOICES_NAMED]) + ("…" if named[_MOST_CHOICES_NAMED:] else "")
        blank = "" if self.field.required or begun else ", or leave it blank"
        raise forms.ValidationError(f"That is not in the list. Use one of {listed}{blank}.")

    def _with_commas(self, text: str) -> str:
        """On paper, a space or a sign may part two marks."""
        parts = re.split(r"[\s,;+/]+", text)
        known = {choice.value.lower() for choice in self.choices}
        return ",".join(parts) if all(part.lower() in known for part in parts) else text

    def described(self) -> dict[str, Any]:
        field = self.field
        return {
            "name": field.name,
            "label": field.label,
            "unit": field.unit,
            "kind": field.kind,
            "help": field.help,
            "required": field.required,
            "onPaper": self.on_paper,
            "choices": [{"text": each.text, "spellings": each.spellings} for each in self.choices],
        }


def columns_of(wording: Wording, sheet: Stored, form: Form) -> dict[str, Column]:
    """Those of the paper form, in its order, and then the form's other fields."""
    on_paper = columns_on_paper(sheet.form, form)
    others = [field for field in form.fields if field not in on_paper and field.name not in form.parents]
    return {
        field.name: Column(wording, field, sheet.values["date"], on_paper=field in on_paper)
        for field in (*on_paper, *others)
    }


def line_in_cells(
    wording: Wording, columns: dict[str, Column], line: Stored, warnings: list[str]
) -> dict[str, Any]:
    return {
        "id": line.id,
        "url": record_url(wording.season, line.form.name, line.id),
        "voided": line.voided,
        "cells": {name: text for name, each in columns.items() if (text := each.text(line.values[name]))},
        "warnings": warnings,
    }
