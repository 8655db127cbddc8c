"""What has changed since a tablet last asked."""

import itertools
from dataclasses import dataclass

from django.db import connection

from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.models import Alias, Ledger, model_of
from weirlog.records.reading import Stored, all_records, stored_records
from weirlog.records.sync.cursors import Cursor, cursor_at, renew_epoch_if_rolled_back

RECORDS_A_REPLY = 2000


@dataclass(frozen=True)
class Pulled:
    records: list[Stored]
    aliases: dict[str, str]
    cursor: str
    more: bool


def pull_changes(
    season: Season,
    cursor: object,
    *,
    limit: int = RECORDS_A_REPLY,
    acknowledged: object = None,
    acknowledging: bool = False,
) -> Pulled:
    """Revisions commit in order, so a cursor cannot pass a change that is still to commit.

    `acknowledged` is the cursor that came with receipts which the tablet relies on.
    `acknowledging` says that receipts go with this reply.
    """
    ledger = Ledger.objects.filter(season=season).first()
    if ledger is None:
        return Pulled([], {}, "", False)
    start = Cursor.read(cursor)
    renew_epoch_if_rolled_back(ledger, [start, Cursor.read(acknowledged)])
    seen = (
        start.position if start and start.epoch == ledger.epoch and start.position <= ledger.revision else 0
    )
    records: list[Stored] = []
    for name in _forms_changed(season, seen):
        changed = all_records(season, name).filter(revision__gt=seen, revision__lte=ledger.revision)
        records += stored_records(FORMS[name], changed.order_by("revision")[: limit + 1])
    records.sort(key=lambda record: record.revision)
    more = len(records) > limit
    del records[limit:]
    reached = records[-1].revision if more else ledger.revision
    end = cursor_at(ledger, reached, acknowledging=acknowledging)
    return Pulled(records, _aliases_of(season, records), end, more)


def _forms_changed(season: Season, seen: int) -> list[str]:
    """Most pulls follow a few changes to one form. One query spares asking each form for its records."""
    checks = ", ".join(
        f"EXISTS (SELECT 1 FROM {model_of(form)._meta.db_table} WHERE season_id = %s AND revision > %s)"
        for form in FORMS.values()
    )
    with connection.cursor() as cursor:
        # Both databases read a UUID from bare hexadecimal.
        cursor.execute(f"SELECT {checks}", [season.id.hex, seen] * len(FORMS))
        return list(itertools.compress(FORMS, cursor.fetchone()))


def _aliases_of(season: Season, records: list[Stored]) -> dict[str, str]:
    shared = {record.id for record in records if record.form.shared_by}
    pairs = Alias.objects.filter(season=season).values_list("alias", "record_id") if shared else ()
    return {str(alias): str(record_id) for alias, record_id in pairs if str(record_id) in shared}
