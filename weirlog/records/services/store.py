"""A writer's view of one season: records cached as they are read, and changes buffered until a flush."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from django.utils import timezone

from weirlog.projects.models import Season
from weirlog.records.bulk import insert_rows, select_rows, update_rows
from weirlog.records.definitions import FORMS, Form, Values, line_forms
from weirlog.records.models import Change, model_of
from weirlog.records.reading import (
    BOOKKEEPING,
    Stored,
    all_records,
    stored_records,
    value_names,
)
from weirlog.records.services.author import Author
from weirlog.records.services.claims import CONSEQUENCE
from weirlog.records.services.conflicts import OpenConflicts

_CHANGE_COLUMNS = (
    *("id", "season", "revision", "form", "record_id", "version", "action", "before", "after"),
    *("at", "username", "source", "reason", "device", "batch", "claim"),
)
_FLUSH_AT = 2000
_IDS_A_QUERY = 500


class Store:
    def __init__(self, season: Season, revision: int) -> None:
        self.season = season
        self.revision = revision
        self.conflicts = OpenConflicts(season)
        self._now = timezone.now()
        self._records: dict[tuple[str, str], Stored | None] = {}
        self._foreign: set[tuple[str, str]] = set()
        self._shared: dict[str, dict[tuple[Any, ...], list[str]]] = {}
        self._new: dict[tuple[str, str], Stored] = {}
        self._changed: dict[tuple[str, str], Stored] = {}
        self._changes: list[tuple[Any, ...]] = []
        # Each is told of every change: the record, the action, and the fields before and after.
        self.watchers: list[Callable[[Stored, str, Values, Values], None]] = []

    def preload(self, form: Form, ids: Iterable[str]) -> None:
        """Read many records with few queries."""
        wanted = [record_id for record_id in set(ids) if (form.name, record_id) not in self._records]
        for start in range(0, len(wanted), _IDS_A_QUERY):
            chunk = wanted[start : start + _IDS_A_QUERY]
            self._records.update({(form.name, record_id): None for record_id in chunk})
            # By id alone: with the season as well, SQLite would walk the season's index.
            found = model_of(form).objects.filter(id__in=chunk)
            seasons = dict(map(tuple, select_rows(found, ["id", "season"])))
            for record in stored_records(form, found) if seasons else ():
                if seasons[record.id] == str(self.season.id):
                    self._records[form.name, record.id] = record
                else:
                    self._foreign.add((form.name, record.id))

    def get(self, form: Form, record_id: str) -> Stored | None:
        if (form.name, record_id) not in self._records:
            self.preload(form, [record_id])
        return self._records[form.name, record_id]

    def id_is_taken(self, form: Form, record_id: str) -> bool:
        """Whether a record has this id, in this season or in any other."""
        return self.get(form, record_id) is not None or (form.name, record_id) in self._foreign

    def sharing(self, form: Form, values: Values) -> Stored | None:
        """The first live record with the same identity."""
        return next((twin for twin in self.twins(form, values) if not twin.voided), None)

    def twins(self, form: Form, values: Values) -> list[Stored]:
        """The records with the same identity, voided ones too."""
        if not form.shared_by:
            return []
        if form.name not in self._shared:
            self.flush()
            index: dict[tuple[Any, ...], list[str]] = defaultdict(list)
            self._shared[form.name] = index
            for record_id, *key in select_rows(all_records(self.season, form.name), ["id", *form.identity]):
                index[tuple(key)].append(record_id)
        ids = self._shared[form.name].get(_shared_key(form, values), ())
        return [twin for record_id in ids if (twin := self.get(form, record_id))]

    def lines(self, header: Stored) -> list[Stored]:
        """The lines under a header, voided ones too."""
        lines: list[Stored] = []
        for form in line_forms(header.form):
            self.flush()
            # By the header alone, for the same reason as in `preload`.
            under = model_of(form).objects.filter(**{header.form.name: header.id}).order_by("position")
            for line in stored_records(form, under):
                lines.append(self._records.get((form.name, line.id)) or line)
                self._records[form.name, line.id] = lines[-1]
        return lines

    def add(self, form: Form, record_id: str, values: Values, author: Author) -> Stored:
        self.revision += 1
        record = Stored(form, record_id, 1, self.revision, self.revision, False, values)
        self._new[form.name, record_id] = self._records[form.name, record_id] = record
        self._index(record)
        given = {name: values[name] for name, default in form.defaults.items() if values[name] != default}
        self._log(record, Change.Action.CREATE, {}, given, author)
        return record

    def change(self, record: Stored, action: str, after: Values, author: Author) -> None:
        """Apply `after`, which may include `voided`, as the record's next version."""
        state = {**record.values, "voided": record.voided}
        before = {name: state[name] for name in after}
        state.update(after)
        is_moved = any(name in after for name in record.form.identity)
        if is_moved:
            self._unindex(record)
        record.voided = state.pop("voided")
        record.values = state
        record.version += 1
        if is_moved:
            self._index(record)
        self.touch(record)
        self._log(record, action, before, after, author)

    def touch(self, record: Stored) -> None:
        """Have the record written, and pulled again by tablets."""
        self.revision += 1
        record.revision = self.revision
        key = (record.form.name, record.id)
        self._records[key] = record
        if key not in self._new:
            self._changed[key] = record

    def flush(self) -> None:
        new: dict[str, list[Stored]] = defaultdict(list)
        for record in self._new.values():
            new[record.form.name].append(record)
        for form_name, records in new.items():
            names = value_names(FORMS[form_name])
            insert_rows(
                model_of(FORMS[form_name]),
                ["season", *BOOKKEEPING, *names],
                (
                    (
                        self.season.id,
                        r.id,
                        r.version,
                        r.revision,
                        r.position,
                        r.voided,
                        *map(r.values.get, names),
                    )
                    for r in records
                ),
            )
        for form_name in dict.fromkeys(form_name for form_name, _ in self._changed):
            names = value_names(FORMS[form_name])
            changed = (record for record in self._changed.values() if record.form.name == form_name)
            update_rows(
                model_of(FORMS[form_name]),
                ["version", "revision", "voided", *names],
                ((r.version, r.revision, r.voided, *map(r.values.get, names), r.id) for r in changed),
            )
        if self._changes:
            insert_rows(Change, _CHANGE_COLUMNS, self._changes)
        if len(new["fish"]) > _FLUSH_AT // 4:
            # A long import would otherwise hold every fish in memory.
            for record in new["fish"]:
                del self._records["fish", record.id]
        self._new, self._changed, self._changes = {}, {}, []

    def _log(self, record: Stored, action: str, before: Values, after: Values, author: Author) -> None:
        what = (record.revision, record.form.name, record.id, record.version, str(action), before, after)
        origin = author.origin if author.origin and author.origin.form == record.form.name else None
        made = (self._now, author.user.username if author.user else "", author.source)
        how = (*((origin and origin.first_made) or made), author.reason, author.device, author.batch)
        claim = origin.claim if origin else CONSEQUENCE if author.origin else None
        if not origin and action != Change.Action.CREATE and (shelved := self.conflicts.shelved(record.id)):
            claim = claim or {"shelved": shelved}
        change_id = origin.change_id if origin else uuid.uuid4()
        self._changes.append((change_id, self.season.id, *what, *how, claim))
        for watcher in self.watchers:
            watcher(record, action, before, after)
        if len(self._changes) >= _FLUSH_AT:
            self.flush()

    def _index(self, record: Stored) -> None:
        if record.form.name in self._shared:
            self._shared[record.form.name][_shared_key(record.form, record.values)].append(record.id)

    def _unindex(self, record: Stored) -> None:
        if record.form.name in self._shared:
            self._shared[record.form.name][_shared_key(record.form, record.values)].remove(record.id)


def _shared_key(form: Form, values: Values) -> tuple[Any, ...]:
    return tuple(values[name] for name in form.identity)
