"""Store the rows that the grid sends. Each stands or falls alone, and may be sent any number of times."""

import json
import uuid
from dataclasses import dataclass, field
from typing import Annotated

import msgspec
from django.core.exceptions import ValidationError

from weirlog.desk.grid.columns import Column
from weirlog.desk.grid.suggestions import usual_values
from weirlog.records.definitions import Form, Values
from weirlog.records.errors import RecordError
from weirlog.records.reading import Stored
from weirlog.records.services import Writer

WHOLE_ROW = ""


class SentRow(msgspec.Struct, forbid_unknown_fields=True):
    """A new line or, with an `id`, the changed cells of a stored one. `was` has what those cells showed."""

    key: Annotated[str, msgspec.Meta(min_length=1, max_length=80)]
    cells: dict[str, str]
    id: str | None = None
    was: dict[str, str] = {}
    voided: bool | None = None


@dataclass
class Outcome:
    """The line as it is stored now, if it is, and what kept the row from being saved, by column."""

    line: Stored | None = None
    faults: dict[str, str] = field(default_factory=dict)


class RowSaver:
    def __init__(self, writer: Writer, sheet: Stored, form: Form, columns: dict[str, Column]) -> None:
        self._writer, self._sheet, self._form, self._columns = writer, sheet, form, columns

    def save(self, row: SentRow) -> Outcome:
        line = None
        try:
            if row.id is None:
                return Outcome(self._create(row))
            line = self._writer.get(self._form.name, row.id)
            self._correct(line, row)
        except RecordError as error:
            return Outcome(line, error.fields or {WHOLE_ROW: error.message})
        return Outcome(line)

    def _create(self, row: SentRow) -> Stored:
        # The same row sent again is the same line. Another row is another line, even under the same key.
        content = json.dumps([row.key, row.cells], sort_keys=True)
        line_id = str(uuid.uuid5(uuid.UUID(self._sheet.id), content))
        if earlier := self._writer.store.get(self._form, line_id):
            return earlier
        values = usual_values(self._writer.store.season, self._sheet, self._form) | self._values(row)
        values[self._sheet.form.name] = self._sheet.id
        return self._writer.create(self._form.name, values, record_id=line_id)

    def _correct(self, line: Stored, row: SentRow) -> None:
        if line.values[self._sheet.form.name] != self._sheet.id:
            raise RecordError(
                "Someone moved this line to another sheet. Open it by its number to correct it."
            )
        if row.voided:
            # A row may well be struck out because of a cell that cannot be read.
            self._writer.void(self._form.name, line.id)
            return
        if line.voided and row.voided is None:
            raise RecordError("Someone voided this line meanwhile. Bring it back, if it should count.")
        changes = {name: value for name, value in self._values(row).items() if value != line.values[name]}
        now = {name: self._columns[name].text(line.values[name]) for name in changes}
        if crossed := {name: text for name, text in now.items() if text != row.was.get(name, "")}:
            advice = "Press Enter to store yours, or Esc in the cell to keep theirs."
            raise RecordError.in_fields(
                {
                    name: f"Someone made it {text or 'blank'} meanwhile. {advice}"
                    for name, text in crossed.items()
                }
            )
        if changes:
            self._writer.update(self._form.name, line.id, changes)
        if line.voided:
            self._writer.restore(self._form.name, line.id)

    def _values(self, row: SentRow) -> Values:
        values: Values = {}
        faults = {}
        for name, text in row.cells.items():
            if name not in self._columns:
                raise RecordError(f"The columns are {', '.join(self._columns)}. Reload the page.")
            try:
                values[name] = self._columns[name].value(text)
            except ValidationError as error:
                faults[name] = " ".join(error.messages)
        if faults:
            raise RecordError.in_fields(faults)
        return values
