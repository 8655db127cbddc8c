"""Turn a tablet's edit into a claim on the right record. `services.verdicts` has the rules for merging."""

import dataclasses
import hashlib
import json
import uuid

from weirlog.records.definitions import Values
from weirlog.records.errors import RecordError
from weirlog.records.models import Operation
from weirlog.records.reading import Stored
from weirlog.records.services import Writer
from weirlog.records.services.author import Origin
from weirlog.records.services.claims import Claim, key_of, operation_key, step_of, without_tallies
from weirlog.records.services.merging import Aliases
from weirlog.records.services.writer import NOTHING_TO_ADD
from weirlog.records.sync.credit import Crew
from weirlog.records.sync.hours import hour_of
from weirlog.records.sync.payloads import Edit


class Merger:
    def __init__(self, writer: Writer) -> None:
        self._writer, self._store = writer, writer.store
        self._aliases = Aliases(writer.store)
        self._time_zone = writer.store.season.project.time_zone
        self._crew, self._reason = Crew(writer.store.season.project), writer.author.reason

    def preload(self, edits: list[Edit]) -> None:
        for form in {edit.form.name: edit.form for edit in edits}.values():
            self._store.preload(form, [edit.record_id for edit in edits if edit.form is form])

    def apply(self, operation: Operation, edit: Edit) -> list[str]:
        """Apply the edit, and return the labels of the fields that are left in conflict."""
        self._writer.require_unlocked()
        form = edit.form
        values = self._aliases.resolved_links(form, edit.values)
        edit = dataclasses.replace(edit, record_id=self._aliases.resolved(edit.record_id), values=values)
        if self._was_put_on_another_line(edit):
            own_id = str(uuid.UUID(_digest_of(operation, edit)[:32]))
            edit = dataclasses.replace(edit, record_id=own_id, base_version=0, seen=None)
        elif self._steps_on_another_split(edit):
            edit = dataclasses.replace(edit, record_id=str(operation.uuid), base_version=0, seen=None)
        record = self._record_for(edit)
        if record is None:
            operation.record_id = self._create(operation, edit).id
            return []
        claim = self._placed(_claim_of(operation, edit, self._time_zone), edit, record)
        self._sign(operation, edit, claim)
        disputed = self._writer.reconciler.add(record, claim, refuse_void_over_lines=edit.action == "void")
        self._aliases.share(edit.record_id, record)
        operation.record_id = record.id
        names = dict.fromkeys(offer.name for offer in disputed)
        return ["Voiding" if name == "voided" else form.by_name[name].label for name in names]

    def _was_put_on_another_line(self, edit: Edit) -> bool:
        """The tablet's id is then left to the line that it meant, which another installation may have."""
        if edit.as_sent is None or not edit.form.tallies or edit.action not in ("create", "increment"):
            return False
        words = {name: value for name, value in edit.as_sent.items() if not isinstance(value, list | dict)}
        meant = self._aliases.resolved_links(edit.form, words)
        return _line_of(edit) != _line_of(dataclasses.replace(edit, values=meant))

    def _steps_on_another_split(self, edit: Edit) -> bool:
        """A tablet on 1.0.0 takes a split line for its plain tally. Its step then begins that tally."""
        named = self._store.get(edit.form, edit.record_id) if edit.action == "increment" else None
        return named is not None and any(
            named.values[name] != edit.values.get(name) for name in edit.form.split_by
        )

    def _record_for(self, edit: Edit) -> Stored | None:
        """None if the edit begins one. Even a voided twin is joined, or the order of arrival would matter."""
        if edit.action not in ("create", "increment"):
            return self._writer.get(edit.form.name, edit.record_id)
        named = self._store.get(edit.form, edit.record_id)
        if named and (edit.action == "create" or self._was_ever(named, _line_of(edit))):
            return named
        if edit.action == "create" and edit.form.tallies and not edit.form.tally:
            # A tablet on 1.0.0 types a survey's lines whole, and may go on to void just this one.
            return None
        twins = self._store.twins(edit.form, _line_of(edit))
        return min(twins, key=lambda twin: twin.voided, default=None)

    def _was_ever(self, line: Stored, described: Values) -> bool:
        differing = {name for name, value in described.items() if line.values[name] != value}
        corrections = self._writer.reconciler.history_without_steps(line) if differing else []
        return differing <= {name for _, claim in corrections if not claim.begins for name in claim.values}

    def _create(self, operation: Operation, edit: Edit) -> Stored:
        form, record_id = edit.form, edit.record_id
        # Nobody can have changed a fish without seeing it entered, so its first row need store no claim.
        is_plain = edit.action == "create" and not form.shared_by
        claim = None if is_plain else self._placed(_claim_of(operation, edit, self._time_zone), edit, None)
        if is_plain and edit.as_sent is not None:
            entered = frozenset([key_of(uuid.uuid5(self._store.season.id, operation.digest), None)])
            claim = Claim(operation_key(_digest_of(operation, edit)), edit.values, begins=True, seen=entered)
        self._sign(operation, edit, claim)
        if claim and claim.is_step and self._store.id_is_taken(form, record_id):
            record_id = str(operation.uuid)
        return self._writer.create(form.name, edit.values, record_id=record_id)

    def _placed(self, claim: Claim, edit: Edit, record: Stored | None) -> Claim:
        """With a guess at what the tablet had seen, if its payload does not say."""
        guess: tuple[str, ...] | None
        if edit.base_version == 0 or (edit.seen and (edit.seen.is_whole or claim.is_step)):
            guess = None
        elif record is None:
            guess = ()
        else:
            reconciler = self._writer.reconciler
            history = (
                reconciler.history_without_steps(record) if claim.is_step else reconciler.history(record)
            )
            guess = tuple(
                other.key
                for version, other in history
                if version <= claim.base and other.base < claim.base and not other.follows_own(claim)
            )
        if record is None or claim.is_step:
            return dataclasses.replace(claim, guess=guess)
        # Where sequence numbers cannot order a tablet's own changes, their arrival does.
        unnumbered = {
            other.key
            for _, other in self._writer.reconciler.history(record)
            if other.device == claim.device and not (claim.follows_own(other) or other.follows_own(claim))
        }
        shelved = edit.seen.shelved if edit.seen else self._store.conflicts.shelved(record.id)
        return dataclasses.replace(claim, guess=guess, seen=claim.seen | unnumbered, shelved=shelved)

    def _sign(self, operation: Operation, edit: Edit, claim: Claim | None) -> None:
        change_id = uuid.uuid5(self._store.season.id, _digest_of(operation, edit))
        credit = self._crew.credit(edit.author, operation.user)
        self._writer.author = dataclasses.replace(
            self._writer.author,
            user=credit.user,
            reason=f"{self._reason} {credit.remark}".strip(),
            device=operation.device.uuid,
            origin=Origin(edit.form.name, change_id, claim=claim.stored() if claim else None),
        )


def _line_of(edit: Edit) -> Values:
    return {name: edit.values.get(name, edit.form.defaults[name]) for name in edit.form.identity}


def _digest_of(operation: Operation, edit: Edit) -> str:
    """A correction is a change of its own, since another installation may apply the operation as sent."""
    if edit.as_sent is None:
        return operation.digest
    return hashlib.sha256(json.dumps([operation.digest, edit.values], sort_keys=True).encode()).hexdigest()


def _claim_of(operation: Operation, edit: Edit, time_zone: str) -> Claim:
    form, values, step = edit.form, edit.values, None
    if edit.action in ("void", "restore"):
        values = {"voided": edit.action == "void"}
    elif edit.action != "update":
        # What a tablet left at its default says nothing against what another has filled in.
        values = {name: value for name, value in values.items() if value != form.defaults[name]}
        values |= _line_of(edit)
        values, step = without_tallies(form, values), step_of(form, values)
    if edit.action == "increment" and step is None:
        raise RecordError(NOTHING_TO_ADD)
    corrects = "" if edit.as_sent is None else operation_key(operation.digest)
    seen = edit.seen.keys if edit.seen else frozenset()
    return Claim(
        key=operation_key(_digest_of(operation, edit)),
        corrects=corrects,
        values=values,
        step=step,
        begins=edit.action == "create" or (edit.action == "increment" and edit.base_version == 0),
        sequence=operation.sequence,
        hour=hour_of(operation.content.get("recorded_at"), time_zone) if edit.action == "increment" else "",
        base=edit.base_version,
        seen=seen | {corrects} if corrects else seen,
        device=str(operation.device.uuid),
        username=operation.user.username if operation.user else "",
    )
