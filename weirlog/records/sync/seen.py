"""Tell a tablet which changes a pulled record shows, and read that back from its operations.

A version counts one history's changes, and means something else in another. These keys mean the same in all.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from weirlog.projects.models import Season
from weirlog.records.bulk import select_rows
from weirlog.records.models import Change
from weirlog.records.reading import Stored
from weirlog.records.services.claims import KEY_LENGTH, Shelved, key_of
from weirlog.records.services.conflicts import OpenConflicts
from weirlog.records.services.reconciling import ALL_BUT_STEPS

# Of a longer tally, the earlier steps are told by their number alone.
STEPS_NAMED = 50
_RECORDS_A_QUERY = 200
_KEY = re.compile(f"[0-9a-f]{{{KEY_LENGTH}}}")


@dataclass(frozen=True)
class Seen:
    keys: frozenset[str]
    shelved: Shelved
    is_whole: bool


def seen_in(season: Season, records: Sequence[Stored]) -> dict[str, dict[str, Any]]:
    """What a tablet that pulls these records will have seen, by their ids."""
    seen: dict[str, dict[str, Any]] = {record.id: {} for record in records}
    changed = [record for record in records if record.version > 1 or record.form.shared_by]
    for start in range(0, len(changed), _RECORDS_A_QUERY):
        chunk = {record.id: record for record in changed[start : start + _RECORDS_A_QUERY]}
        for record_id, form, version, action, change_id, claim in _rows_of(list(chunk.values())):
            # A change may have been made since the record was read.
            if form == chunk[record_id].form.name and version <= chunk[record_id].version:
                part = "steps" if action == Change.Action.INCREMENT else "changes"
                seen[record_id].setdefault(part, []).append(key_of(change_id, claim))
    conflicts = OpenConflicts(season)
    for record in changed:
        if shelved := conflicts.shelved(record.id):
            seen[record.id]["shelved"] = shelved
        if record.form.tallies and record.version > STEPS_NAMED:
            seen[record.id]["partial"] = True
    return seen


def parse_seen(raw: Any) -> Seen | None:
    """None if it is missing or unreadable. The operation is then merged by its version."""
    if not isinstance(raw, dict) or not isinstance(shelved := raw.get("shelved", {}), dict):
        return None
    changes, steps = raw.get("changes", []), raw.get("steps", [])
    if not all(map(_are_keys, (changes, steps, *shelved.values()))):
        return None
    if not all(name.isascii() and name.isidentifier() for name in shelved):
        return None
    return Seen(frozenset(changes + steps), shelved, not raw.get("partial"))


def _rows_of(records: Sequence[Stored]) -> list[list[Any]]:
    long = {record.id: record for record in records if record.form.tallies and record.version > STEPS_NAMED}
    wanted = [Q(record_id__in=[record.id for record in records if record.id not in long])]
    wanted.append(Q(record_id__in=list(long), action__in=ALL_BUT_STEPS))
    wanted += [
        Q(record_id=record.id, action=Change.Action.INCREMENT, version__gt=record.version - STEPS_NAMED)
        for record in long.values()
    ]
    columns = ("record_id", "form", "version", "action", "id", "claim")
    return [row for each in wanted for row in select_rows(Change.objects.filter(each), columns)]


def _are_keys(keys: Any) -> bool:
    return isinstance(keys, list) and all(isinstance(key, str) and _KEY.fullmatch(key) for key in keys)
