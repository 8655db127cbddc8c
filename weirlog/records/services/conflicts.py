"""A season's open conflicts, as one writer sees and changes them."""

import uuid
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django.contrib.auth import get_user_model
from django.utils import timezone

from weirlog.projects.models import Season
from weirlog.records.models import Conflict, Device
from weirlog.records.reading import Stored
from weirlog.records.services.claims import Claim, Shelved
from weirlog.records.services.verdicts import Offer

# Stands for any desk, here or in another installation.
_DESK_DEVICE = uuid.UUID(int=0)


class OpenConflicts:
    def __init__(self, season: Season) -> None:
        self._season = season

    def of(self, record_id: str) -> list[Conflict]:
        return list(self._by_record.get(record_id, ()))

    def shelved(self, record_id: str) -> Shelved:
        shelved: Shelved = {}
        for conflict in self.of(record_id):
            if conflict.claims:
                shelved.setdefault(conflict.field, []).extend(conflict.claims)
        return shelved

    def add(self, record: Stored, name: str, offered: Any, **details: Any) -> None:
        where = {"season": self._season, "form": record.form.name, "record_id": record.id, "field": name}
        conflicts = self._by_record[record.id]
        conflicts.append(
            Conflict.objects.create(**where, kept=_held(record, name), offered=offered, **details)
        )

    def close(self, conflict: Conflict, note: str, user: Any = None) -> None:
        self._by_record[str(conflict.record_id)].remove(conflict)
        Conflict.objects.filter(id=conflict.id).update(
            settled_at=timezone.now(), settled_by=user, settled_note=note
        )

    def match(self, record: Stored, offers: Sequence[Offer]) -> None:
        """Make the record's open conflicts those of `offers`. One that goes on keeps its row."""
        unmatched = self.of(record.id)
        for offer in offers:
            conflict = _continued_by(offer, unmatched)
            if conflict is None:
                self.add(record, offer.name, offer.value, claims=offer.keys, **self._sender(offer.author))
                continue
            unmatched.remove(conflict)
            now = (_held(record, offer.name), offer.value, offer.keys)
            if now != (conflict.kept, conflict.offered, conflict.claims):
                conflict.kept, conflict.offered, conflict.claims = now
                conflict.save()
        for conflict in unmatched:
            if conflict.claims is not None:
                self.close(conflict, "Changes that came later have settled it.")

    @cached_property
    def _by_record(self) -> dict[str, list[Conflict]]:
        by_record = defaultdict(list)
        for conflict in Conflict.objects.filter(season=self._season, settled_at=None).order_by("id"):
            by_record[str(conflict.record_id)].append(conflict)
        return by_record

    def _sender(self, claim: Claim) -> dict[str, Any]:
        project = self._season.project
        name = "Tablet" if claim.device else "a desk"
        device, _ = Device.objects.get_or_create(
            project=project, uuid=claim.device or _DESK_DEVICE, defaults={"name": name}
        )
        members = get_user_model().objects.filter(memberships__project=project)
        return {"device": device, "user": members.filter(username=claim.username).first()}


def _held(record: Stored, name: str) -> Any:
    return record.voided if name == "voided" else record.values[name]


def _continued_by(offer: Offer, conflicts: Iterable[Conflict]) -> Conflict | None:
    """The conflict with that value, or with those claims: a disputed tally moves as the crew counts on."""
    on_field = [conflict for conflict in conflicts if conflict.field == offer.name]
    same = [conflict for conflict in on_field if conflict.offered == offer.value]
    return next(iter(same or [conflict for conflict in on_field if conflict.claims == offer.keys]), None)
