"""One Django form for every kind of record, built from its definition."""

import uuid
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from django import forms

from weirlog.projects.models import Season
from weirlog.records.definitions import Form, Values
from weirlog.records.errors import RecordError
from weirlog.records.reading import Stored
from weirlog.records.services import Author, Writer, writing
from weirlog.web.record_inputs import RecordInput, as_typed
from weirlog.web.record_text import Wording


class RecordForm(forms.Form):
    """Enters a record or, given `record`, corrects it. Show it with `parts/fields.html`.

    `names` limits and orders the fields, `initial` fills them in, and `fixed` values are saved unseen.
    """

    def __init__(
        self,
        season: Season,
        definition: Form,
        data: Any = None,
        *,
        record: Stored | None = None,
        names: Collection[str] | None = None,
        initial: Mapping[str, Any] | None = None,
        fixed: Values | None = None,
        prefix: str | None = None,
        wording: Wording | None = None,
    ) -> None:
        super().__init__(None if data is None else data.copy(), prefix=prefix)
        self.season, self.definition, self.record = season, definition, record
        self.was_already_saved = False
        self._fixed = fixed or {}
        self._wording = wording or Wording(season)
        values = {**definition.defaults, **(record.shown_values if record else {}), **(initial or {})}
        self.names = [
            name
            for name in (_usual_names(definition, values) if names is None else names)
            if name not in self._fixed
        ]
        date = values.get("date") if definition.parents else None
        for name in self.names:
            field = definition.by_name[name]
            if record and record.values[name] is None:
                # An old capture event can be corrected without a day being made up for it.
                field = replace(field, required=False)
            self.fields[name] = RecordInput(self._wording, field, values[name], date)
        hidden: dict[str, Any] = {"widget": forms.HiddenInput}
        if record:
            self.fields["base_version"] = forms.IntegerField(initial=record.version, min_value=1, **hidden)
            self.fields["why"] = forms.CharField(label="Why it is changed", required=False, max_length=2000)
        else:
            # The id is made before the record, so that a form sent twice makes one record.
            self.fields["new_id"] = forms.UUIDField(initial=uuid.uuid4(), required=False, **hidden)

    @property
    def values(self) -> Values:
        """The cleaned values, as the record services take them."""
        return {**{name: self.cleaned_data[name] for name in self.names}, **self._fixed}

    def save(self, user: Any) -> Stored | None:
        """The record as stored. If it is None, nothing changed, and the form's errors say why."""
        if not self.is_valid():
            return None
        try:
            with writing(self.season, Author(user, "desk", self.cleaned_data.get("why", ""))) as writer:
                return self._correct(writer, self.record) if self.record else self._create(writer)
        except RecordError as error:
            self.show(error)
            return None

    def show(self, error: RecordError) -> None:
        """Put each fault beside its field."""
        for name, fault in error.fields.items():
            self.add_error(name if name in self.names else None, fault)
        if not error.fields:
            self.add_error(None, error.message)

    def _create(self, writer: Writer) -> Stored:
        new_id, values = self.cleaned_data["new_id"], self.values
        earlier = writer.store.get(self.definition, str(new_id)) if new_id else None
        if earlier and not earlier.voided and values.items() <= earlier.values.items():
            self.was_already_saved = True
            return earlier
        return writer.create(self.definition.name, values, record_id=None if earlier else new_id)

    def _correct(self, writer: Writer, opened: Stored) -> Stored:
        record = writer.get(opened.form.name, opened.id)
        base_version = self.cleaned_data["base_version"]
        if base_version != record.version:
            raise self._catch_up(writer, record, base_version)
        return writer.update(record.form.name, record.id, self.values)

    def _catch_up(self, writer: Writer, record: Stored, base_version: int) -> RecordError:
        """Take in what others changed meanwhile, so that saving again undoes none of it unseen."""
        changes = writer.history(record, after_version=base_version)
        then: Values = {}
        for change in reversed(changes):
            then.update(change.before)
        boxes: Any = self.data
        boxes[self.add_prefix("base_version")] = str(record.version)
        news = ["it is now voided"] if record.voided else []
        for name in self.names:
            field, now = record.form.by_name[name], record.values[name]
            if then.get(name, now) != now:
                shown = "another" if field.kind == "record" else self._wording.text(field, now, unit=True)
                news.append(f"{field.label.lower()} is now {shown or 'blank'}")
                if self.cleaned_data[name] == then[name]:
                    boxes[self.add_prefix(name)] = as_typed(now)
        who = ", ".join(dict.fromkeys(change.username for change in changes if change.username))
        what = f": {'; '.join(news)}" if news else ""
        return RecordError(
            f"{who or 'Someone'} changed this record after you opened it{what}. "
            "Nothing is saved yet. Your own changes are kept below: check them, and save again.",
            code="stale",
        )


def _usual_names(definition: Form, values: Values) -> list[str]:
    """Without blind readings, or the kinds of header that a line is not under."""
    in_use = [name for name in definition.parents if values[name]] or definition.parents
    return [
        field.name
        for field in definition.fields
        if not field.blind and (field.name in in_use or field.name not in definition.parents)
    ]
