"""Merge an archive's records by replaying the steps of their history that are new here."""

import uuid
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

from weirlog.records.definitions import FORMS, Form, Values
from weirlog.records.definitions.parsing import parse_reason, parse_values
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, Device
from weirlog.records.reading import Stored
from weirlog.records.services import Author, Writer
from weirlog.records.services.author import Origin
from weirlog.records.services.merging import Aliases, raise_conflict

Step = dict[str, Any]

# Stands for the other installation in a conflict.
_ARCHIVE_DEVICE = uuid.UUID(int=0)
_STEPS_AT_ONCE = 500


class Replay:
    """A field takes the archive's value if it still has the value that the archive's change started from.

    Otherwise both sides changed it: the record keeps its own, and a biologist chooses.
    """

    def __init__(self, writer: Writer, places: dict[str, str], archived_changes: set[uuid.UUID]) -> None:
        self._writer, self._store = writer, writer.store
        self._places, self._archived_changes = places, archived_changes
        self.aliases = Aliases(writer.store)
        self.counts: Counter[str] = Counter()

    def run(self, steps: Iterator[Step]) -> None:
        known = set(Change.objects.filter(season=self._store.season).values_list("id", flat=True))
        new_steps = (step for step in steps if step["id"] not in known)
        while chunk := list(islice(new_steps, _STEPS_AT_ONCE)):
            for name in {step["form"] for step in chunk}:
                self._store.preload(FORMS[name], [str(s["record_id"]) for s in chunk if s["form"] == name])
            for step in chunk:
                self._apply(FORMS[step["form"]], step)

    def _apply(self, form: Form, step: Step) -> None:
        origin = Origin(form.name, step["id"], (step["at"], step["username"], step["source"]))
        reason = parse_reason(step["reason"])
        self._writer.author = Author(None, "archive", reason, step["device"], step["batch"], origin)
        record_id = self.aliases.resolved(str(step["record_id"]))
        before, after = (self._local(form, step[side]) for side in ("before", "after"))
        record = self._store.get(form, record_id)
        if record is None and step["action"] == Change.Action.CREATE:
            # Two tally lines of one kind add up, so they need not become one.
            record = None if form.tally else self._writer.find_shared(form.name, after)
            if record is None:
                self._writer.create(form.name, after, record_id=record_id)
                self.counts["records"] += 1
                return
            self.aliases.share(record_id, record)
        self._merge(record or self._writer.get(form.name, record_id), step["action"], before, after)
        self.counts["changes"] += 1

    def _merge(self, record: Stored, action: str, before: Values, after: Values) -> None:
        form, now = record.form, {**record.values, "voided": record.voided}
        if action == Change.Action.CREATE:
            action, before = Change.Action.UPDATE, form.defaults
        elif action == Change.Action.INCREMENT and after:
            step = after[form.tally] - (before[form.tally] or 0)
            before, after = now, {form.tally: (now[form.tally] or 0) + step}
        wanted = {name: value for name, value in after.items() if now[name] != value}
        disputed = {name: value for name, value in wanted.items() if now[name] != before[name]}
        if wanted.get("voided") and self._has_other_work(record):
            disputed = wanted
        elif wanted and record.voided and "voided" not in wanted and self._has_other_work(record):
            disputed["voided"] = False
        try:
            self._writer.replay(record, action, {n: v for n, v in wanted.items() if n not in disputed})
        except RecordError as error:
            if error.code != "exists":
                raise
            self._writer.replay(record, action, {})
            disputed = wanted
        for name, offered in disputed.items():
            raise_conflict(self._store, record, name, offered, self._archive_device(), None)
            self.counts["conflicts"] += 1

    def _has_other_work(self, record: Stored) -> bool:
        """Whether the record has changes, or live lines, that the other installation never saw."""
        unseen = any(change.id not in self._archived_changes for change in self._writer.history(record))
        return unseen or any(not line.voided for line in self._store.lines(record))

    def _local(self, form: Form, raw: Values) -> Values:
        """The values with this installation's ids. A line's date follows from its sheet."""
        values = parse_values(
            form, {n: v for n, v in raw.items() if n in form.by_name or n not in ("date", "voided")}
        )
        for name in values.keys() & {"site", "reach"}:
            values[name] = self._places.get(values[name], values[name])
        voided = {"voided": bool(raw["voided"])} if "voided" in raw else {}
        return {**self.aliases.resolved_links(form, values), **voided}

    def _archive_device(self) -> Device:
        where = {"project": self._store.season.project, "uuid": _ARCHIVE_DEVICE}
        return Device.objects.get_or_create(**where, defaults={"name": "a season archive"})[0]
