"""Add what awaits review in an archive, and what its biologists have already decided."""

import uuid
from itertools import islice
from typing import Any

from weirlog.accounts.models import User
from weirlog.archive.package import Package
from weirlog.projects.models import Season
from weirlog.records.models import Device, Operation
from weirlog.records.services import Writer
from weirlog.records.services.merging import Aliases, raise_conflict


def add_queues(package: Package, writer: Writer, aliases: Aliases, devices: dict[uuid.UUID, Device]) -> None:
    season = writer.store.season
    members = {user.username: user for user in User.objects.filter(memberships__project=season.project)}

    def linked(row: dict[str, Any]) -> dict[str, Any]:
        device, user = devices[row.pop("device__uuid")], members.get(row.pop("user__username"))
        record_id = row["record_id"] and aliases.resolved(str(row["record_id"]))
        return {**row, "season": season, "device": device, "user": user, "record_id": record_id}

    for row in map(linked, package.rows("conflicts")):
        # The others follow from the history.
        if row.get("claims") is None:
            _add_old_conflict(writer, aliases, row)
    for row in package.rows("accepted-flags"):
        if not season.flags.filter(key=row["key"], state=row["state"]).exists():
            season.flags.update_or_create(key=row.pop("key"), defaults=row)
    for row in package.rows("reviewed-days"):
        season.reviewed_days.get_or_create(date=row.pop("date"), defaults=row)
    _add_operations(season, map(linked, package.rows("operations")))


def _add_old_conflict(writer: Writer, aliases: Aliases, row: dict[str, Any]) -> None:
    """Release 1.0.0 kept the value that lost in the conflict alone."""
    record, name = writer.get(row["form"], row["record_id"]), row["field"]
    state = {**record.values, "voided": record.voided}
    offered = aliases.resolved_links(record.form, {name: row["offered"]})[name]
    raised = writer.store.season.conflicts.filter(record_id=record.id, field=name)
    if name in state and offered not in (state[name], *(conflict.offered for conflict in raised)):
        raise_conflict(writer.store, record, name, offered, row["device"], row["user"])


def _add_operations(season: Season, rows: Any) -> None:
    """With them here, a queue file that repeats them changes nothing."""
    statuses = dict(season.operations.values_list("digest", "status"))
    while chunk := list(islice(rows, 1000)):
        new = [Operation(**row) for row in chunk if row["digest"] not in statuses]
        Operation.objects.bulk_create(new)
        for row in chunk:
            if statuses.get(row["digest"]) == Operation.Status.HELD != row["status"]:
                season.operations.filter(uuid=row["uuid"], digest=row["digest"]).update(**row)
