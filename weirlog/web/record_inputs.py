"""The box on a page for each field of a form. Every box holds text, so a fault keeps what was typed."""

import datetime
import re
from typing import Any

from django import forms

from weirlog.records.definitions import FORMS, Field
from weirlog.records.definitions.parsing import parse_id, parse_value
from weirlog.records.errors import RecordError
from weirlog.records.reading import all_records, live_records, stored_records
from weirlog.records.selections import HANDLED_BEFORE, spellings_in
from weirlog.web.record_text import Wording

_SHEETS_EITHER_SIDE = 40
_GROUPED_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+")


def as_typed(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return "" if value is None else str(value)


class RecordInput(forms.CharField):
    """Cleans to the stored spelling. `current` stays a choice even if it is retired or in no list."""

    def __init__(self, wording: Wording, field: Field, current: Any, date: str | None = None) -> None:
        self._wording, self._field, self._current = wording, field, current
        label = f"{field.label} ({field.unit})" if field.unit else field.label
        help_text = "Codes, with commas between them." if field.kind == "codes" else field.help
        self._shown = as_typed(current)
        if field.refers_to == "fish":
            help_text = "The fish's tag number. For an untagged fish, start from its own page."
            self._shown = self._tag_of(current) or self._shown
        super().__init__(
            label=label, help_text=help_text, required=False, initial=self._shown, widget=self._widget(date)
        )

    def clean(self, value: Any) -> Any:
        text = (value or "").replace("\r\n", "\n").strip()
        try:
            if self._field.refers_to == "fish" and text:
                return self._current if text == self._shown else self._fish_with(text)
            cleaned = parse_value(self._field, self._respelt(text))
        except ValueError as fault:
            raise forms.ValidationError(f"That {fault}") from None
        if cleaned is None and self._field.required:
            raise forms.ValidationError(f"{self._field.label} is missing. Fill it in.")
        return cleaned

    def _respelt(self, text: str) -> Any:
        """What is quick to type, in the spelling that the form's definition takes."""
        kind = self._field.kind
        if kind == "codes":
            known = self._wording.codes[self._field.code_list]
            folded = {code.casefold(): code for code in known}
            parts = [part.strip() for part in re.split("[,;]", text)] if text else []
            return [part if part in known else folded.get(part.casefold(), part) for part in parts]
        if kind == "time" and (clock := re.fullmatch("([0-9]{1,2}):?([0-9]{2})", text)):
            return f"{clock[1]:0>2}:{clock[2]}"
        if kind == "integer" and _GROUPED_THOUSANDS.fullmatch(text):
            return text.replace(",", "")
        return text

    def _widget(self, date: str | None) -> forms.Widget:
        field = self._field
        attributes: dict[str, Any] = {"autocomplete": "off"}
        if field.required:
            attributes["aria-required"] = "true"
        if (
            field.kind in ("boolean", "choice", "code", "site", "reach", "record")
            and field.refers_to != "fish"
        ):
            return forms.Select(attributes, choices=list(self._choices(date).items()))
        if field.name == "comment" and "\n" in self._shown:
            return forms.Textarea({**attributes, "rows": 3})
        if field.kind == "date":
            attributes["type"] = "date"
        elif field.kind == "time":
            attributes["placeholder"] = "hh:mm"
        elif field.kind in ("integer", "decimal") and field.limits and field.limits[0] >= 0:
            attributes["inputmode"] = "decimal"
        return forms.TextInput(attributes)

    def _choices(self, date: str | None) -> dict[str, str]:
        field = self._field
        choices = self._records_near(date) if field.kind == "record" else self._wording.choices(field)
        if self._shown and self._shown not in choices:
            known = self._wording.choices(field, retired=True)
            unknown = (
                "One that is not stored yet" if field.kind == "record" else f"{self._shown} (not in the list)"
            )
            choices[self._shown] = known.get(self._shown, unknown)
        return choices if field.default is not None else {"": "", **choices}

    def _records_near(self, date: str | None) -> dict[str, str]:
        season, form = self._wording.season, FORMS[self._field.refers_to]
        live, middle = live_records(season, form.name), date or datetime.date.max
        earlier = list(stored_records(form, live.filter(date__lt=middle).reverse()[:_SHEETS_EITHER_SIDE]))
        later = stored_records(form, live.filter(date__gte=middle)[: 2 * _SHEETS_EITHER_SIDE])
        current = stored_records(form, all_records(season, form.name).filter(id__in=_ids(self._current)))
        return {record.id: self._wording.title(record) for record in (*reversed(earlier), *later, *current)}

    def _tag_of(self, fish_id: Any) -> str | None:
        fish = all_records(self._wording.season, "fish").filter(id__in=_ids(fish_id))
        return fish.values_list("tag", flat=True).first()

    def _fish_with(self, text: str) -> str:
        if ids := _ids(text):
            return ids[0]
        tag = parse_value(FORMS["fish"].by_name["tag"], text)
        fish = live_records(self._wording.season, "fish").exclude(HANDLED_BEFORE)
        found = list(fish.filter(tag__in=spellings_in(fish, [tag])).values_list("id", flat=True)[:2])
        if len(found) != 1:
            raise ValueError(
                f"tag was given to {'more than one' if found else 'no'} fish. "
                "Check the number, or start from the fish's own page."
            )
        return str(found[0])


def _ids(value: Any) -> list[str]:
    """The value as a list of one id, or of none if it is no id."""
    try:
        return [parse_id(value)]
    except RecordError:
        return []
