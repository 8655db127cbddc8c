"""Ids that others gave to what this season already had, and conflicts that no history explains."""

from typing import Any

from weirlog.records.definitions import Form, Values
from weirlog.records.models import Alias, Device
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
        links = {field.name for field in form.fields if field.kind in ("record", "site", "reach")}
        return {name: self.resolved(value) if name in links else value for name, value in values.items()}

    def remember(self, alias: str, own_id: str) -> None:
        if alias != own_id and self._ids.get(alias) != own_id:
            self._ids[alias] = own_id
            Alias.objects.update_or_create(
                season=self._store.season, alias=alias, defaults={"record_id": own_id}
            )

    def share(self, alias: str, record: Stored) -> None:
        if alias != record.id and self._store.get(record.form, alias) is None:
            self.remember(alias, record.id)
            # A tablet learns of the alias when it pulls the record.
            self._store.touch(record)


def raise_conflict(store: Store, record: Stored, field: str, offered: Any, device: Device, user: Any) -> None:
    """Keep the offered value beside the record's own, for a biologist to choose."""
    store.conflicts.add(record, field, offered, device=device, user=user)
    # A tablet shows its own value until it pulls the record again.
    store.touch(record)
