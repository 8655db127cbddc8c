"""Add claims to records, and keep each record and its conflicts as the merge rules say.

Sync, queue files and archives all come through here.
"""

import dataclasses
import uuid
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from weirlog.records.bulk import select_rows
from weirlog.records.definitions import Values
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, Conflict
from weirlog.records.reading import Stored
from weirlog.records.services.author import Author, Origin
from weirlog.records.services.claims import CONSEQUENCE, ROW_COLUMNS, Claim, ClaimReader
from weirlog.records.services.verdicts import Offer, Verdict, verdict_on

if TYPE_CHECKING:
    from weirlog.records.services.writer import Writer

Action = Change.Action
ALL_BUT_STEPS = [action.value for action in Action if action != Action.INCREMENT]

# A record's claims, each with the version that it made here.
History = list[tuple[int, Claim]]


class Reconciler:
    def __init__(self, writer: "Writer") -> None:
        self._writer, self._store = writer, writer.store
        self._histories: dict[str, History] = {}
        self._without_steps: dict[str, History] = {}
        self._unsettled: dict[str, Stored] = {}
        self._store.watchers.append(self._note)

    def history(self, record: Stored) -> History:
        history = self._histories.get(record.id)
        if not history or history[-1][0] != record.version:
            history = self._histories[record.id] = self._read(record, Action.values)
        return history

    def history_without_steps(self, record: Stored) -> History:
        """Short, however many thousand steps a tally has."""
        if record.id not in self._without_steps:
            rows = self._read(record, ALL_BUT_STEPS)
            self._without_steps[record.id] = [(version, each) for version, each in rows if not each.is_step]
        return self._without_steps[record.id]

    def add(
        self, record: Stored, claim: Claim, *, is_repeat: bool = False, refuse_void_over_lines: bool = False
    ) -> list[Offer]:
        """Write the claim, as the writer's author. Returns the conflicts that it is part of.

        A repeat is a claim that the record has, with another installation's guess at what it had seen.
        """
        if claim.is_step and not is_repeat and self._only_adds(record, claim):
            self._add_step(record, claim)
            return []
        verdict = self._verdict(record, claim)
        if refuse_void_over_lines and verdict.values["voided"] and self._has_live_lines(record):
            raise RecordError(
                f"This {record.form.label.lower()} still has lines, which may be another tablet's. "
                "Void it at a desk if they should all go.",
                code="has_lines",
            )
        self._make_possible(record, verdict)
        self._write(record, claim, verdict.values)
        self._store.conflicts.match(record, verdict.disputed)
        self._unsettled.pop(record.id, None)
        return [offer for offer in verdict.disputed if offer.name in (*claim.values, "voided")]

    def add_informed(self, record: Stored, claim: Claim) -> None:
        """The same for a claim whose author had seen all of the record's history, which need not be read."""
        concerns_others = claim.values.keys() & {"voided", *record.form.identity}
        if claim.is_step or concerns_others or self._store.conflicts.of(record.id):
            self.add(record, claim)
        else:
            self._write(record, claim, claim.values)

    def settle(self, conflict: Conflict, *, take: bool, note: str) -> None:
        """A biologist's choice is a claim like any other, so it settles the conflict wherever it travels."""
        writer, name = self._writer, conflict.field
        author, record = writer.author, writer.get(conflict.form, conflict.record_id)
        value = conflict.offered if take else _state(record)[name]
        self._store.conflicts.close(conflict, note, author.user)
        if take and name == "voided":
            # These bring a sheet's lines along.
            (writer.void if value else writer.restore)(conflict.form, record.id)
        else:
            shelved = self._store.conflicts.shelved(record.id)
            claim = {"values": {name: value}, "settles": True, "shelved": shelved}
            writer.author = dataclasses.replace(
                author, origin=Origin(conflict.form, uuid.uuid4(), claim=claim)
            )
            if take:
                writer.replay(record, Action.UPDATE, {name: value})
            else:
                # This changes no value, so even a locked season takes it.
                self._store.change(record, _action(Claim("", {name: value})), {}, writer.author)
            writer.author = author
        self._unsettled[record.id] = record

    def finish(self, author: Author) -> None:
        """Bring up to date the records and conflicts that the transaction's changes have left behind."""
        while self._unsettled:
            record = next(iter(self._unsettled.values()))
            verdict = self._verdict(record)
            self._make_possible(record, verdict)
            if verdict.values != {name: _state(record)[name] for name in verdict.values}:
                origin = Origin(record.form.name, uuid.uuid4(), claim=CONSEQUENCE)
                reason = "This follows from other changes."
                self._writer.author = dataclasses.replace(author, reason=reason, origin=origin)
                is_void = verdict.values["voided"] and not record.voided
                self._writer.replay(record, Action.VOID if is_void else Action.UPDATE, verdict.values)
            self._store.conflicts.match(record, verdict.disputed)
            del self._unsettled[record.id]

    def _note(self, record: Stored, action: str, before: Values, after: Values) -> None:
        if action == Action.CREATE:
            return
        if action != Action.INCREMENT:
            self._without_steps.pop(record.id, None)
        origin = self._writer.author.origin
        is_sheet_brought_back = origin is not None and origin.form != record.form.name
        if is_sheet_brought_back or self._store.conflicts.of(record.id):
            self._unsettled[record.id] = record
        for name in record.form.parents:
            # A sheet's void may have been waiting for this line to go.
            for sheet_id in filter(None, {record.values[name], before.get(name)}):
                if self._store.conflicts.of(sheet_id) and after.keys() & {"voided", name}:
                    self._unsettled[sheet_id] = self._writer.get(name, sheet_id)

    def _only_adds(self, record: Stored, step: Claim) -> bool:
        """Whether the rules would simply add this step to the count, which needs none of the other steps."""
        if record.voided or any(record.values[name] != value for name, value in step.values.items()):
            return False
        for _, other in self.history_without_steps(record):
            is_unexplained = other.guess is not None and len(other.guess) < other.base
            may_include_it = is_unexplained and step.base < other.base
            if may_include_it or step.key in other.seen or other.follows_own(step):
                return False
            if "voided" in other.values and not _plainly_saw(step, other):
                return False
        return True

    def _add_step(self, record: Stored, step: Claim) -> None:
        others = [other for _, other in self.history_without_steps(record)]
        self._write(record, step, _stepped(record, step))
        if any(other.values and not _plainly_saw(step, other) for other in others):
            self._unsettled[record.id] = record

    def _write(self, record: Stored, claim: Claim, values: Values) -> None:
        author = self._writer.author
        if author.origin and not _is_just_as_asked(record, claim, values):
            # The row's effect would not tell what was asked for.
            origin = dataclasses.replace(author.origin, claim=claim.stored())
            self._writer.author = dataclasses.replace(author, origin=origin)
        self._writer.replay(record, _action(claim), values)
        history = self._histories.get(record.id)
        if history and history[-1][0] == record.version - 1:
            history.append((record.version, claim))

    def _verdict(self, record: Stored, *new: Claim) -> Verdict:
        claims = [*(claim for _, claim in self.history(record)), *new]
        return verdict_on(record.form, claims, self._store.conflicts.shelved(record.id))

    def _make_possible(self, record: Stored, verdict: Verdict) -> None:
        """Other records can stand in the way of a verdict. A biologist is then asked."""
        form, values = record.form, verdict.values
        blocked: Sequence[str] = ()
        if values["voided"]:
            blocked = ["voided"] if not record.voided and self._has_live_lines(record) else ()
        elif not form.tallies and self._store.sharing(form, values) not in (None, record):
            blocked = [*form.shared_by, "voided"]
        for name in blocked:
            if values[name] != _state(record)[name]:
                verdict.disputed = [offer for offer in verdict.disputed if offer.name != name]
                verdict.disputed.append(verdict.held.pop(name))
                verdict.held[name] = dataclasses.replace(verdict.disputed[-1], value=_state(record)[name])

    def _has_live_lines(self, record: Stored) -> bool:
        return any(not line.voided for line in self._store.lines(record))

    def _read(self, record: Stored, actions: Sequence[str]) -> History:
        self._store.flush()
        changes = Change.objects.filter(record_id=record.id, action__in=actions, form=record.form.name)
        rows = (
            dict(zip(ROW_COLUMNS, row, strict=True))
            for row in select_rows(changes.order_by("version"), ROW_COLUMNS)
        )
        reader = ClaimReader(record.form)
        return [(row["version"], reader.read(row)) for row in rows]


def _stepped(record: Stored, claim: Claim) -> Values:
    return {name: (record.values[name] or 0) + step for name, step in claim.steps(record.form).items()}


def _is_just_as_asked(record: Stored, claim: Claim, values: Values) -> bool:
    state, stepped = _state(record), _stepped(record, claim)
    return {name: value for name, value in values.items() if state[name] != value} == claim.values | stepped


def _plainly_saw(step: Claim, other: Claim) -> bool:
    return other.key in step.seen or other.key in (step.guess or ()) or step.follows_own(other)


def _state(record: Stored) -> dict[str, Any]:
    return {**record.values, "voided": record.voided}


def _action(claim: Claim) -> str:
    if claim.is_step:
        return Action.INCREMENT
    if "voided" in claim.values:
        return Action.VOID if claim.values["voided"] else Action.RESTORE
    return Action.UPDATE
