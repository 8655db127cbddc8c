"""What merging a tablet's work and merging another installation's have in common."""

from typing import Any

from django.utils import timezone

from weirlog.records.definitions import Form, Values
from weirlog.records.models import Alias, Conflict, Device
from weirlog.records.reading import Stored
from weirlog.records.services.store import Store


class Aliases:
    """Others' ids for records that this season already had, such as the day's weir sheet."""

    def __init__(self, store: Store) -> None:
        self._store = store
        pairs = Alias.objects.filter(season=store.season).values_list("alias", "record_id")
        self._ids = {str(alias): str(record_id) for alias, record_id in pairs}

    def resolved(self, record_id: str) -> str:
        return self._ids.get(record_id, record_id)

    def resolved_links(self, form: Form, values: Values) -> Values:
        return {n: self.resolved(v) if form.by_name[n].kind == "record" else v for n, v in values.items()}

    def share(self, alias: str, record: Stored) -> None:
        if alias != record.id and self._store.get(record.form, alias) is None:
            self._ids[alias] = record.id
            Alias.objects.update_or_create(
                season=self._store.season, alias=alias, defaults={"record_id": record.id}
            )
            # A tablet learns of the alias when it pulls the record.
            self._store.touch(record)


def raise_conflict(store: Store, record: Stored, field: str, offered: Any, device: Device, user: Any) -> None:
    """Keep the offered value beside the record's own, for a biologist to choose."""
    where = {"season": store.season, "record_id": record.id, "field": field, "device": device}
    Conflict.objects.filter(**where, settled_at=None).update(
        settled_at=timezone.now(), settled_note="Another value has since come from the same place."
    )
    kept = record.voided if field == "voided" else record.values[field]
    Conflict.objects.create(**where, form=record.form.name, kept=kept, offered=offered, user=user)
    # A tablet shows its own value until it pulls the record again.
    store.touch(record)
