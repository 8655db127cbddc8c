"""Apply one tablet's edit to records that others may have changed meanwhile."""

import contextlib
import dataclasses
import uuid

from django.db.models import Max

from weirlog.records.definitions import Values
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, Operation
from weirlog.records.reading import Stored
from weirlog.records.services import Writer
from weirlog.records.services.author import Origin
from weirlog.records.services.merging import Aliases, raise_conflict
from weirlog.records.sync.payloads import Edit, edit_of


class Merger:
    """Order comes from versions and from each device's own sequence numbers, never from a clock."""

    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._season = writer.store.season
        self._aliases = Aliases(writer.store)
        self._highest_sequence: dict[int, int] = {}

    def preload(self, edits: list[Edit]) -> None:
        for form in {edit.form.name: edit.form for edit in edits}.values():
            self._writer.store.preload(form, [edit.record_id for edit in edits if edit.form is form])

    def apply(self, operation: Operation, edit: Edit) -> list[str]:
        """Apply the edit, and return the labels of the fields that are left in conflict."""
        self._writer.require_unlocked()
        self._writer.author = dataclasses.replace(
            self._writer.author,
            user=operation.user,
            device=operation.device.uuid,
            origin=Origin(edit.form.name, uuid.uuid5(self._season.id, operation.digest)),
        )
        values = self._aliases.resolved_links(edit.form, edit.values)
        edit = dataclasses.replace(edit, record_id=self._aliases.resolved(edit.record_id), values=values)
        disputed: Values = {}
        if edit.action == "increment":
            record = self._increment(operation, edit)
        elif edit.action == "create":
            record, disputed = self._create(operation, edit)
        else:
            record = self._writer.get(edit.form.name, edit.record_id)
            disputed = self._change(operation, edit, record)
        operation.record_id = record.id
        for name, offered in disputed.items():
            raise_conflict(self._writer.store, record, name, offered, operation.device, operation.user)
        return [record.form.by_name[name].label if name != "voided" else "Voiding" for name in disputed]

    def _create(self, operation: Operation, edit: Edit) -> tuple[Stored, Values]:
        form = edit.form
        record = self._writer.store.get(form, edit.record_id)
        if record is None and form.tally and edit.values.get(form.tally) is not None:
            return self._increment(operation, edit), {}
        record = record or self._writer.find_shared(form.name, edit.values)
        if record is None:
            return self._writer.create(form.name, edit.values, record_id=edit.record_id), {}
        # What a tablet left at its default says nothing against what another has filled in.
        given = {name: value for name, value in edit.values.items() if value != form.defaults[name]}
        disputed = self._update(operation, dataclasses.replace(edit, values=given, base_version=0), record)
        self._aliases.share(edit.record_id, record)
        return record, disputed

    def _increment(self, operation: Operation, edit: Edit) -> Stored:
        form, writer = edit.form, self._writer
        named = writer.store.get(form, edit.record_id)
        line = writer.find_shared(form.name, edit.values)
        counted = named if named and named.voided else line
        if counted and any(_sets(later, form.tally, "voided") for later in self._later(operation, counted)):
            # The crew has since typed the total, or voided the line, with this step in view.
            return counted
        fresh_id = str(operation.uuid) if writer.store.id_is_taken(form, edit.record_id) else edit.record_id
        line = writer.increment(form.name, edit.values, record_id=fresh_id)
        self._aliases.share(edit.record_id, line)
        return line

    def _change(self, operation: Operation, edit: Edit, record: Stored) -> Values:
        if edit.action == "update":
            return self._update(operation, edit, record)
        if any(_sets(later, "voided") for later in self._later(operation, record)):
            return {}
        if edit.action == "restore":
            self._writer.restore(edit.form.name, record.id)
            return {}
        if not record.voided and self._changed_by_others(operation, edit, record):
            return {"voided": True}
        if any(not line.voided for line in self._writer.store.lines(record)):
            raise RecordError(
                f"This {edit.form.label.lower()} still has lines, which may be another tablet's. "
                "Void it at a desk if they should all go.",
                code="has_lines",
            )
        self._writer.void(edit.form.name, record.id)
        return {}

    def _update(self, operation: Operation, edit: Edit, record: Stored) -> Values:
        later = self._later(operation, record)
        values = {n: v for n, v in edit.values.items() if not any(_sets(each, n) for each in later)}
        tally = edit.form.tally
        if values.get(tally) is not None:
            values[tally] += sum(each.values[tally] for each in later if each.action == "increment")
        values = {name: value for name, value in values.items() if record.values[name] != value}
        theirs = self._changed_by_others(operation, edit, record) if values else set()
        self._writer.update(edit.form.name, record.id, {n: v for n, v in values.items() if n not in theirs})
        disputed = {name: value for name, value in values.items() if name in theirs}
        return {**disputed, "voided": False} if record.voided and "voided" in theirs else disputed

    def _changed_by_others(self, operation: Operation, edit: Edit, record: Stored) -> set[str]:
        """The fields whose present value comes from someone else, and which this tablet had not seen."""
        if record.version <= edit.base_version:
            return set()
        fields: set[str] = set()
        for change in self._writer.history(record, after_version=edit.base_version):
            if change.device != operation.device.uuid:
                fields |= change.after.keys()
            elif change.action != Change.Action.INCREMENT:
                fields -= change.after.keys()
        return fields

    def _later(self, operation: Operation, record: Stored) -> list[Edit]:
        """What the same tablet did to the record afterwards, and has already been applied."""
        own = Operation.objects.filter(device=operation.device)
        if operation.device_id not in self._highest_sequence:
            self._highest_sequence[operation.device_id] = own.aggregate(top=Max("sequence"))["top"] or 0
        if operation.pk is None and operation.sequence > self._highest_sequence[operation.device_id]:
            return []
        applied = (Operation.Status.APPLIED, Operation.Status.CONFLICT)
        edits = []
        for each in own.filter(sequence__gt=operation.sequence, record_id=record.id, status__in=applied):
            with contextlib.suppress(RecordError):
                edits.append(edit_of(each.content))
        return edits


def _sets(edit: Edit, *names: str) -> bool:
    if edit.action in ("void", "restore"):
        return "voided" in names
    return edit.action == "update" and any(name in edit.values for name in names)
