"""Cursors that prove which history they come from, so that a rollback by any means is noticed.

A cursor is `EPOCH:POSITION:CHECKPOINT`. A tablet sends everything again when its epoch changes.
"""

import logging
import re
import uuid
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from django.db import transaction

from weirlog.records.models import Alias, Checkpoint, Ledger

logger = logging.getLogger(__name__)

_SPELLING = re.compile(r"([0-9a-f]{32}):([0-9]{1,18})(?::([0-9a-f]{32}))?")


@dataclass(frozen=True)
class Cursor:
    """Those that 1.0.0 issued have no checkpoint."""

    epoch: uuid.UUID
    position: int
    checkpoint: uuid.UUID | None

    @classmethod
    def read(cls, text: object) -> "Cursor | None":
        parts = _SPELLING.fullmatch(text) if isinstance(text, str) else None
        if parts is None:
            return None
        return cls(uuid.UUID(parts[1]), int(parts[2]), uuid.UUID(parts[3]) if parts[3] else None)


def cursor_at(ledger: Ledger, position: int, *, acknowledging: bool) -> str:
    """A cursor whose checkpoint is no older than anything that the reply tells the tablet.

    An operation that is held, or changes nothing, takes no revision. So `acknowledging` needs a new one.
    """
    checkpoints = Checkpoint.objects.filter(season_id=ledger.season_id)
    latest = None if acknowledging else checkpoints.order_by("id").last()
    if latest is None or latest.revision < ledger.revision:
        with transaction.atomic():
            # Under the writers' lock checkpoints commit in order, so each vouches for those before it.
            Ledger.objects.select_for_update().get(pk=ledger.pk)
            latest = checkpoints.create(season_id=ledger.season_id, revision=ledger.revision)
    return f"{ledger.epoch.hex}:{position}:{latest.token.hex}"


def renew_epoch_if_rolled_back(ledger: Ledger, shown: Iterable[Cursor | None]) -> None:
    """Have every tablet send again if one shows a cursor of this epoch that cannot be vouched for.

    The cursor then belongs to a past epoch, so it cannot do this twice.
    """
    current = [cursor for cursor in shown if cursor and cursor.epoch == ledger.epoch]
    known = _seasons_by_checkpoint(current)
    doubtful = [cursor for cursor in current if known.get(cursor.checkpoint) != ledger.season_id]
    if not doubtful:
        return
    renewed = Ledger.objects.filter(pk=ledger.pk, epoch=ledger.epoch).update(epoch=uuid.uuid4())
    ledger.refresh_from_db()
    if renewed and any(cursor.checkpoint for cursor in doubtful):
        logger.warning(
            "%s has been put back to an earlier state. Its tablets will send their entries again.",
            ledger.season,
        )


def seasons_to_resend(shown: Mapping[uuid.UUID, list[Cursor]], writable: Collection[uuid.UUID]) -> list[str]:
    """The seasons, here or not, that may lack something that they told a tablet. It takes two queries.

    Only a tablet that was given a cursor can show it, so the answer tells an outsider nothing.
    """
    known = _seasons_by_checkpoint(cursor for cursors in shown.values() for cursor in cursors)
    # Nothing can be sent to these, so a cursor of 1.0.0 gets the benefit of the doubt.
    closed = Ledger.objects.in_bulk([season_id for season_id in shown if season_id not in writable])

    def holds(season_id: uuid.UUID, cursor: Cursor) -> bool:
        if cursor.checkpoint:
            owner = known.get(cursor.checkpoint)
            if owner is None or owner == season_id:
                return owner == season_id
            return Alias.objects.filter(season=owner, alias=season_id, record_id=owner).exists()
        ledger = closed.get(season_id)
        return ledger is not None and ledger.epoch == cursor.epoch and ledger.revision >= cursor.position

    return [
        str(season_id)
        for season_id, cursors in shown.items()
        if not all(holds(season_id, cursor) for cursor in cursors)
    ]


def _seasons_by_checkpoint(cursors: Iterable[Cursor]) -> dict[uuid.UUID | None, uuid.UUID]:
    tokens = [cursor.checkpoint for cursor in cursors if cursor.checkpoint]
    return dict(Checkpoint.objects.filter(token__in=tokens).values_list("token", "season_id"))
