"""Store each operation once, and apply what can be applied."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils import timezone

from weirlog.projects.models import Season
from weirlog.records.bulk import insert_rows
from weirlog.records.definitions import Values
from weirlog.records.definitions.parsing import parse_id
from weirlog.records.errors import RecordError
from weirlog.records.models import Device, Operation
from weirlog.records.services import Author, Writer, writing
from weirlog.records.sync.merge import Merger
from weirlog.records.sync.payloads import PAYLOAD_VERSIONS, Edit, edit_of, envelope_of

Status = Operation.Status

# Operations held for these reasons may only be early: what they wait for can still arrive.
_EARLY = ("missing_record", "has_lines")
_STILL_TO_COME = (
    "Its sheet or record is not here. It is applied when that arrives, by sync or in an archive. "
    "If the sheet was lost, enter it again at a desk, and choose it under Correct."
)
_COLUMNS = (
    *("season_id", "uuid", "digest", "device_id", "user_id", "sequence", "payload", "record_id"),
    *("status", "code", "message", "received_at", "settled_note"),
)


@dataclass(frozen=True)
class Receipt:
    """The server's word that it has an operation for good, whatever became of it."""

    id: Any
    status: str
    message: str


def receive_operations(season: Season, user: Any, device: Device, payloads: Sequence[Any]) -> list[Receipt]:
    """Take a tablet's operations in one transaction. A replay changes nothing."""
    if not payloads:
        return []
    envelopes = [envelope_of(payload) for payload in payloads]
    now = timezone.now()
    with writing(season, Author(user, "tablet")) as writer:
        known = _already_stored(season, [envelope.uuid for envelope in envelopes])
        taken = {identity for identity, _ in known}
        new = []
        for envelope in envelopes:
            if (envelope.uuid, envelope.digest) not in known:
                operation = known[envelope.uuid, envelope.digest] = Operation(
                    season=season,
                    uuid=envelope.uuid,
                    digest=envelope.digest,
                    device=device,
                    user=user,
                    sequence=envelope.sequence,
                    payload=envelope.text,
                    received_at=now,
                )
                if envelope.uuid in taken:
                    reason = (
                        "Another operation has this id but other content. Compare the two before applying it."
                    )
                    _hold(operation, RecordError(reason, code="reused_id"))
                taken.add(envelope.uuid)
                new.append(operation)
        if new:
            merger = Merger(writer)
            _apply_all(merger, [operation for operation in new if not operation.status])
            insert_rows(Operation, _COLUMNS, ([getattr(each, name) for name in _COLUMNS] for each in new))
            known.update({(each.uuid, each.digest): each for each in _retry_early(writer, merger)})
    return [
        _receipt(payload, known[envelope.uuid, envelope.digest])
        for payload, envelope in zip(payloads, envelopes, strict=True)
    ]


def apply_held(season: Season, user: Any, operation_ids: Sequence[int]) -> list[Operation]:
    """Try held operations again, once their cause is gone. Returns them as they now stand."""
    with writing(season, Author(user, "tablet", reason=f"Held, then applied by {user}.")) as writer:
        held = Operation.objects.filter(season=season, status=Status.HELD, id__in=operation_ids)
        operations = list(held.select_related("device", "user"))
        merger = Merger(writer)
        _apply_all(merger, operations)
        for operation in operations:
            if operation.status != Status.HELD:
                operation.settled_at, operation.settled_by = timezone.now(), user
                operation.save()
        _retry_early(writer, merger)
    return list(Operation.objects.filter(id__in=[operation.id for operation in operations]))


def apply_early(season: Season) -> None:
    """Apply the held operations whose header or record has come by another road."""
    with writing(season, Author(None, "tablet")) as writer:
        _retry_early(writer, Merger(writer))


def apply_corrected(season: Season, user: Any, operation_id: int, values: Values) -> None:
    """Apply a held operation with these values in place of its own, or raise. Its payload stays as sent."""
    author = Author(user, "tablet", reason=f"Held, then corrected and applied by {user}.")
    with writing(season, author) as writer:
        operation = Operation.objects.filter(season=season, status=Status.HELD, id=operation_id).first()
        if operation is None:
            raise RecordError("That operation has already been settled.")
        merger = Merger(writer)
        content = {**operation.content, "payload_version": PAYLOAD_VERSIONS[-1], "values": values}
        try:
            parse_id(content.get("record"))
        except RecordError:
            # A new record is not lost for want of an id.
            content["record"] = str(operation.uuid)
        sent = operation.content.get("values")
        edit = replace(edit_of(content), as_sent=sent if isinstance(sent, dict) else {})
        disputed = merger.apply(operation, edit)
        operation.status = Status.CONFLICT if disputed else Status.APPLIED
        operation.settled_note = f"Corrected, after: {operation.message}"
        operation.code = operation.message = ""
        operation.settled_at, operation.settled_by = timezone.now(), user
        operation.save()
        _retry_early(writer, merger)


def _already_stored(season: Season, ids: list[Any]) -> dict[tuple[Any, str], Operation]:
    return {
        (operation.uuid, operation.digest): operation
        for start in range(0, len(ids), 500)
        for operation in Operation.objects.filter(season=season, uuid__in=ids[start : start + 500])
    }


def _apply_all(merger: Merger, operations: list[Operation]) -> None:
    edits: list[tuple[Operation, Edit]] = []
    for operation in sorted(operations, key=lambda each: each.sequence):
        try:
            edits.append((operation, edit_of(operation.content)))
        except RecordError as error:
            _hold(operation, error)
    merger.preload([edit for _, edit in edits])
    for operation, edit in edits:
        before = (operation.status, operation.message)
        try:
            disputed = merger.apply(operation, edit)
        except RecordError as error:
            _hold(operation, error)
        else:
            operation.status, operation.code, operation.message = Status.APPLIED.value, "", ""
            if disputed:
                operation.status = Status.CONFLICT.value
                operation.message = (
                    f"{', '.join(disputed)}: someone else changed this too. A biologist will choose."
                )
        if operation.pk and before != (operation.status, operation.message):
            operation.save()


def _retry_early(writer: Writer, merger: Merger) -> list[Operation]:
    """Apply held operations whose header or record has now arrived. Returns those that were applied."""
    early = Operation.objects.filter(season=writer.store.season, status=Status.HELD, code__in=_EARLY)
    waiting = [] if writer.locked else list(early.select_related("device", "user"))
    applied: list[Operation] = []
    while waiting:
        _apply_all(merger, waiting)
        through = [operation for operation in waiting if operation.status != Status.HELD]
        if not through:
            break
        applied += through
        waiting = [operation for operation in waiting if operation.status == Status.HELD]
    return applied


def _hold(operation: Operation, error: RecordError) -> None:
    operation.status, operation.code, operation.message = Status.HELD.value, error.code, error.message
    if error.code == "missing_record":
        operation.message = _STILL_TO_COME


def _receipt(payload: Any, operation: Operation) -> Receipt:
    status = Status.CONFLICT.value if operation.code == "reused_id" else operation.status
    return Receipt(payload.get("id") if isinstance(payload, dict) else None, status, operation.message)
