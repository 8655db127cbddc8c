"""Merge an archive's records, by adding the claims in its history that are new here."""

import dataclasses
import json
import uuid
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

from weirlog.archive.package import Package
from weirlog.records.bulk import select_rows
from weirlog.records.definitions import FORMS, Form, Values
from weirlog.records.definitions.parsing import parse_reason, parse_values
from weirlog.records.models import Change
from weirlog.records.reading import Stored
from weirlog.records.services import Author, Writer
from weirlog.records.services.author import Origin
from weirlog.records.services.claims import Claim, ClaimReader, is_consequence, key_of, operation_key
from weirlog.records.services.merging import Aliases

Step = dict[str, Any]

_STEPS_AT_ONCE = 500


class Replay:
    """Finds each step's record and what its author had seen. `services.verdicts` has the rules."""

    def __init__(self, writer: Writer, package: Package, aliases: Aliases) -> None:
        self._writer, self._store, self._package, self._aliases = writer, writer.store, package, aliases
        self.counts: Counter[str] = Counter()
        self._readers: dict[str, ClaimReader] = {}
        self._other_ids: dict[str, list[str]] = defaultdict(list)
        for row in package.rows("aliases"):
            self._other_ids[str(row["record_id"])].append(str(row["alias"]))
        self._archived_ids = {alias for ids in self._other_ids.values() for alias in ids}
        self._archived_ids |= {
            str(s["record_id"]) for s in package.rows("history") if FORMS[s["form"]].shared_by
        }
        self._joined: set[str] = set()
        self._ids_here: set[str] = set()
        self._keys_here: dict[str, set[str]] = defaultdict(set)
        self._readings_here: dict[str, set[str]] = defaultdict(set)
        changes = Change.objects.filter(season=self._store.season)
        for change_id, form, record_id, action, claim in select_rows(
            changes, ["id", "form", "record_id", "action", "claim"]
        ):
            self._ids_here.add(change_id)
            if not (is_consequence(claim) or _is_plain_entry(FORMS[form], action)):
                self._note(record_id, key_of(change_id, claim), claim)

    def run(self) -> None:
        steps = self._steps()
        while chunk := list(islice(steps, _STEPS_AT_ONCE)):
            new = [step for step in chunk if str(step["id"]) not in self._ids_here]
            for name in {step["form"] for step in new}:
                self._store.preload(FORMS[name], [str(s["record_id"]) for s in new if s["form"] == name])
            for step in chunk:
                self._take(FORMS[step["form"]], step)
        for record_id in self._readers.keys() & self._other_ids.keys():
            if record := self._record_for(self._readers[record_id].form, record_id):
                for alias in self._other_ids[record_id]:
                    if self._aliases.resolved(alias) == alias:
                        self._aliases.share(alias, record)

    def _steps(self) -> Iterator[Step]:
        """Version 1 has no claims, but its operations say which of a tablet's changes came first."""
        sent = {}
        if self._package.version == 1:
            season_id = self._package.only("season")["id"]
            sent = {
                uuid.uuid5(season_id, row["digest"]): (row["digest"], row["sequence"])
                for row in self._package.rows("operations")
            }
        for step in self._package.rows("history"):
            if step["id"] in sent and not _is_plain_entry(FORMS[step["form"]], step["action"]):
                digest, sequence = sent[step["id"]]
                step["claim"] = {"key": operation_key(digest), "sequence": sequence}
            # What only follows from other steps will follow here too, if it should.
            if not is_consequence(step.get("claim")):
                yield step

    def _take(self, form: Form, step: Step) -> None:
        their_id, stored = str(step["record_id"]), step.get("claim")
        if _is_plain_entry(form, step["action"]):
            if str(step["id"]) not in self._ids_here:
                self._add(form, step, ClaimReader(form).read(step), in_step=False)
            return
        reader = self._readers.setdefault(their_id, ClaimReader(form))
        readings = self._readings_here.get(key_of(step["id"], stored))
        if readings is None:
            is_new = str(step["id"]) not in self._ids_here
        else:
            is_new = "" not in readings and _reading(stored) not in ("", *readings)
        in_step = is_new and reader.keys == self._keys_here[self._aliases.resolved(their_id)]
        claim = reader.read(step)
        if readings is not None and is_new and not self._has(form, their_id, claim):
            return
        if is_new:
            record = self._add(form, step, claim, in_step=in_step, is_known=readings is not None)
            self._note(record.id, claim.key, stored)

    def _add(self, form: Form, step: Step, claim: Claim, *, in_step: bool, is_known: bool = False) -> Stored:
        """`in_step` says that the record has just the history here that it had there before this step."""
        their_id, stored = str(step["record_id"]), step.get("claim")
        claim = dataclasses.replace(claim, values=self._local(form, claim.values))
        if stored and "values" in stored:
            stored = {**stored, "values": claim.values}
        record = self._record_for(form, their_id)
        if record is None and step["action"] == Change.Action.CREATE:
            after = self._local(form, step["after"])
            record = self._twin(form, after, step["source"])
            if record is None:
                self._sign(step, stored)
                self.counts["records"] += 1
                return self._writer.create(form.name, after, record_id=their_id)
            self._joined.add(record.id)
        record = record or self._writer.get(form.name, their_id)
        in_step = in_step and record.id == their_id
        self._sign(step, stored if in_step else claim.stored())
        if in_step and not stored:
            self._writer.reconciler.add_informed(record, claim)
        else:
            self._writer.reconciler.add(record, claim, is_repeat=is_known)
        if claim.settles:
            for conflict in self._store.conflicts.of(record.id):
                if conflict.claims is None and conflict.field in claim.values:
                    self._store.conflicts.close(conflict, "A biologist settled it in another installation.")
        if record.id != self._aliases.resolved(their_id):
            self._aliases.share(their_id, record)
        self.counts["changes"] += 1
        return record

    def _has(self, form: Form, their_id: str, claim: Claim) -> bool:
        record = self._record_for(form, their_id)
        return record is not None and claim.key in self._keys_here[record.id]

    def _record_for(self, form: Form, their_id: str) -> Stored | None:
        ids = (their_id, *self._other_ids.get(their_id, ()))
        return next(filter(None, (self._store.get(form, self._aliases.resolved(each)) for each in ids)), None)

    def _twin(self, form: Form, values: Values, source: str) -> Stored | None:
        """The record that was begun here for the same weir day, tally line or scale."""
        twins = sorted(self._store.twins(form, {**form.defaults, **values}), key=lambda twin: twin.voided)
        for twin in twins:
            if not (form.tallies or twin.voided):
                return twin
            if twin.id in self._archived_ids or twin.id in self._joined:
                continue
            # An imported tally line stays apart, so that undoing its import takes no other fish.
            if not form.tallies or "import" not in (source, self._writer.history(twin)[0].source):
                return twin
        return None

    def _sign(self, step: Step, claim: dict[str, Any] | None) -> None:
        change_id = uuid.uuid4() if str(step["id"]) in self._ids_here else step["id"]
        origin = Origin(step["form"], change_id, (step["at"], step["username"], step["source"]), claim)
        reason = parse_reason(step["reason"])
        self._writer.author = Author(None, "archive", reason, step["device"], step["batch"], origin)

    def _note(self, record_id: str, key: str, stored: dict[str, Any] | None) -> None:
        self._keys_here[record_id].add(key)
        self._readings_here[key].add(_reading(stored))

    def _local(self, form: Form, raw: Values) -> Values:
        """The values with this installation's ids. A line's date follows from its sheet."""
        values = parse_values(
            form.signed, {n: v for n, v in raw.items() if n in form.by_name or n not in ("date", "voided")}
        )
        voided = {"voided": bool(raw["voided"])} if "voided" in raw else {}
        return {**self._aliases.resolved_links(form, values), **voided}


def _is_plain_entry(form: Form, action: str) -> bool:
    """Most of a history is fish being entered, which every later claim has seen and none need name."""
    return action == Change.Action.CREATE and not form.shared_by


def _reading(stored: dict[str, Any] | None) -> str:
    """What one installation guessed that a tablet had seen, or "" if there was no need to guess."""
    if not stored or "guess" not in stored:
        return ""
    return json.dumps([stored["guess"], stored.get("shelved")], sort_keys=True)
