"""Create, correct, tally, void and restore records."""

import contextlib
import dataclasses
import uuid
from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction

from weirlog.projects.models import Season
from weirlog.records.bulk import refresh_statistics
from weirlog.records.definitions import FORMS, Form, Values
from weirlog.records.definitions.parsing import parse_id, parse_reason, parse_values
from weirlog.records.errors import RecordError
from weirlog.records.models import Change, Ledger, model_of
from weirlog.records.reading import Stored
from weirlog.records.services.author import Author
from weirlog.records.services.reconciling import Reconciler
from weirlog.records.services.refresh import request_refresh
from weirlog.records.services.scale_ages import ScaleAges
from weirlog.records.services.store import Store
from weirlog.records.services.validation import Validator

_LARGE_WRITE = 5000
NOTHING_TO_ADD = (
    "Only a weir count, a trap catch, a survey count or a bycatch count can be tallied, "
    "and it needs a count to add."
)


@contextlib.contextmanager
def writing(season: Season, author: Author) -> Iterator["Writer"]:
    """One transaction on one season. An error that leaves the block undoes all of it.

    Writes are buffered: call `writer.store.flush()` before querying the tables inside the block.
    Do not nest two blocks on one season.
    """
    author = dataclasses.replace(author, reason=parse_reason(author.reason))
    with transaction.atomic():
        ledger, _ = Ledger.objects.select_for_update().get_or_create(season=season)
        locked = Season.objects.filter(id=season.id, locked_at__isnull=False).exists()
        writer = Writer(Store(season, ledger.revision), author, locked=locked)
        ages = ScaleAges(writer.store)
        # An archive's history has these steps in it already.
        if author.source != "archive":
            writer.store.watchers.append(ages.note)
        yield writer
        writer.reconciler.finish(author)
        ages.carry(author)
        writer.reconciler.finish(author)
        writer.store.flush()
        if writer.store.revision != ledger.revision:
            Ledger.objects.filter(season=season).update(revision=writer.store.revision)
            request_refresh(season)
        if writer.store.revision - ledger.revision > _LARGE_WRITE:
            refresh_statistics(map(model_of, FORMS.values()))


class Writer:
    """Each method checks before it changes anything, so a RecordError leaves the season as it was."""

    def __init__(self, store: Store, author: Author, *, locked: bool) -> None:
        self.store = store
        self.author = author
        self.locked = locked
        self.reconciler = Reconciler(self)
        self._validator = Validator(store)

    def get(self, form_name: str, record_id: Any) -> Stored:
        form = FORMS[form_name]
        record = self.store.get(form, parse_id(record_id))
        if record is None:
            message = f"This season has no {form.label.lower()} {record_id}. Check the id and the season."
            raise RecordError(message, code="missing_record")
        return record

    def find_shared(self, form_name: str, raw: Mapping[str, Any]) -> Stored | None:
        """The live record that these values would share, such as the weir day of that site and date."""
        form = FORMS[form_name]
        return self.store.sharing(form, {**form.defaults, **parse_values(form.signed, raw)})

    def create(self, form_name: str, raw: Mapping[str, Any], *, record_id: Any = None) -> Stored:
        self.require_unlocked()
        form = FORMS[form_name]
        given = parse_values(form.signed if self.author.from_field else form, raw)
        values = {**form.defaults, **given}
        new_id = str(uuid.uuid4()) if record_id is None else parse_id(record_id)
        if record_id is not None and self.store.id_is_taken(form, new_id):
            raise RecordError(f"The id {new_id} is in use. Give a new one, or leave it out.", code="exists")
        self._check(form, values, given)
        self._require_unshared(form, values)
        values.update(self._place_under_header(form, values))
        return self.store.add(form, new_id, values, self.author)

    def update(
        self, form_name: str, record_id: Any, raw: Mapping[str, Any], *, base_version: int | None = None
    ) -> Stored:
        """Change the given fields. With `base_version`, refuse if someone has changed the record since."""
        self.require_unlocked()
        record = self.get(form_name, record_id)
        if base_version is not None and base_version != record.version:
            raise RecordError(
                f"Someone changed this record after you opened it (version {base_version} is now "
                f"{record.version}). Look at it again, then make your change.",
                code="stale",
            )
        return self._amend(record, parse_values(record.form, raw), Change.Action.UPDATE)

    def increment(self, form_name: str, raw: Mapping[str, Any], *, record_id: Any = None) -> Stored:
        """Add the signed count in `raw` to the tally line that it describes, which is made if need be."""
        self.require_unlocked()
        form = FORMS[form_name]
        given = parse_values(form.signed, raw)
        steps = {name: given[name] for name in form.tallies if given.get(name) is not None}
        if not steps:
            raise RecordError(NOTHING_TO_ADD)
        line = self.find_shared(form_name, raw)
        if line is None:
            return self.create(form_name, raw, record_id=record_id)
        total = parse_values(form, {name: (line.values[name] or 0) + step for name, step in steps.items()})
        return self._amend(line, total, Change.Action.INCREMENT)

    def void(self, form_name: str, record_id: Any) -> Stored:
        """Take a record out of every total, with the lines under it."""
        self.require_unlocked()
        record = self.get(form_name, record_id)
        if not record.voided:
            as_one = dataclasses.replace(self.author, batch=self.author.batch or uuid.uuid4())
            for each in (*self.store.lines(record), record):
                if not each.voided:
                    self.store.change(each, Change.Action.VOID, {"voided": True}, as_one)
        return record

    def restore(self, form_name: str, record_id: Any) -> Stored:
        """Undo a void. A header brings back the lines that were voided with it; a line, its header."""
        self.require_unlocked()
        record = self.get(form_name, record_id)
        if record.voided:
            lines = self._voided_with(record)
            self._unvoid(record)
            for line in lines:
                self.store.change(line, Change.Action.RESTORE, {"voided": False}, self.author)
        return record

    def replay(self, record: Stored, action: str, after: Values) -> None:
        """Add one merged change to the history, even if it leaves this record as it is.

        `after` may include `voided`. Lines do not follow their header, since each has changes of its own.
        """
        self.require_unlocked()
        form, voided = record.form, after.get("voided", record.voided)
        given = _differences(record, {name: value for name, value in after.items() if name != "voided"})
        values = {**record.values, **parse_values(form.signed, given)}
        self._check(form, values, given, record)
        if not voided:
            self._require_unshared(form, values, but=record)
        if given.keys() & set(form.parents) or (record.voided and not voided):
            given = _differences(record, {**given, **self._place_under_header(form, values)})
        self._change(record, action, given if voided == record.voided else {"voided": voided, **given})

    def revert(self, form_name: str, record_id: Any, version: int) -> Stored:
        """Bring back the values of an earlier version, as a new version."""
        record = self.get(form_name, record_id)
        if not 1 <= version <= record.version:
            raise RecordError(f"This record has versions 1 to {record.version}. Choose one of those.")
        values: Values = {}
        for change in self.history(record, after_version=version):
            values = {**change.before, **values}
        return self.update(
            form_name, record.id, {n: v for n, v in values.items() if n in record.form.by_name}
        )

    def history(self, record: Stored, *, after_version: int = 0) -> list[Change]:
        self.store.flush()
        changes = Change.objects.filter(record_id=record.id, form=record.form.name, version__gt=after_version)
        return list(changes.order_by("version"))

    def require_unlocked(self) -> None:
        if self.locked:
            raise RecordError(
                f"{self.store.season} is locked. A biologist can unlock it to take changes.", code="locked"
            )

    def _check(self, form: Form, values: Values, changed: Values, record: Stored | None = None) -> None:
        """Only a file can bring in a record with no date. Anyone can then correct it."""
        is_old = self.author.source in ("import", "archive") or bool(record and not record.values.get("date"))
        self._validator.check(form, values, changed, from_field=self.author.from_field, is_old=is_old)

    def _amend(self, record: Stored, given: Values, action: str) -> Stored:
        after = _differences(record, given)
        if not after:
            return record
        form, values = record.form, {**record.values, **after}
        self._check(form, values, after, record)
        if not record.voided:
            self._require_unshared(form, values, but=record)
        if after.keys() & set(form.parents):
            after = _differences(record, {**after, **self._place_under_header(form, values)})
        self._change(record, action, after)
        return record

    def _change(self, record: Stored, action: str, after: Values) -> None:
        self.store.change(record, action, after, self.author)
        if "date" in after:
            for line in self.store.lines(record):
                line.values["date"] = after["date"]
                self.store.touch(line)

    def _unvoid(self, record: Stored) -> None:
        self._require_unshared(record.form, record.values)
        moved = _differences(record, self._place_under_header(record.form, record.values))
        self.store.change(record, Change.Action.RESTORE, {"voided": False, **moved}, self.author)

    def _require_unshared(self, form: Form, values: Values, *, but: Stored | None = None) -> None:
        twin = None if form.tallies else self.store.sharing(form, values)
        if twin is not None and (but is None or twin.id != but.id):
            key = " and ".join(form.by_name[name].label.lower() for name in form.shared_by)
            fault = f"There is already a {form.label.lower()} with this {key}. Change that one instead."
            raise RecordError.in_fields({form.shared_by[-1]: fault}, code="exists")

    def _place_under_header(self, form: Form, values: Values) -> Values:
        """A line's link and date. A voided header comes back, or gives way to the one that replaced it."""
        for name in form.parents:
            if values[name] is not None:
                header = self.get(name, values[name])
                if header.voided:
                    header = self.store.sharing(header.form, header.values) or header
                if header.voided:
                    author = dataclasses.replace(self.author, reason="A line was put on this sheet.")
                    self.store.change(header, Change.Action.RESTORE, {"voided": False}, author)
                return {name: header.id, "date": header.values["date"]}
        return {}

    def _voided_with(self, header: Stored) -> list[Stored]:
        def last_void(record: Stored) -> uuid.UUID | None:
            return [change for change in self.history(record) if change.action == Change.Action.VOID][
                -1
            ].batch

        lines = [line for line in self.store.lines(header) if line.voided]
        batch = last_void(header) if lines else None
        return [line for line in lines if last_void(line) == batch]


def _differences(record: Stored, values: Values) -> Values:
    return {name: value for name, value in values.items() if record.values[name] != value}
