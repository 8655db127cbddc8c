"""Add what awaits review in an archive, and what its biologists have already decided."""

from itertools import islice
from typing import Any

from weirlog.accounts.models import User
from weirlog.archive.package import Package
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS
from weirlog.records.models import Alias, Operation
from weirlog.records.services import Writer
from weirlog.records.services.merging import Aliases


def add_queues(package: Package, writer: Writer, aliases: Aliases) -> int:
    """Returns the number of held operations that were added."""
    season = writer.store.season
    devices = {
        row["uuid"]: season.project.devices.get_or_create(uuid=row["uuid"], defaults=row)[0]
        for row in package.rows("devices")
    }
    members = {user.username: user for user in User.objects.filter(memberships__project=season.project)}

    def linked(row: dict[str, Any]) -> dict[str, Any]:
        device, user = devices[row.pop("device__uuid")], members.get(row.pop("user__username"))
        record_id = row["record_id"] and aliases.resolved(str(row["record_id"]))
        return {**row, "season": season, "device": device, "user": user, "record_id": record_id}

    for row in package.rows("aliases"):
        record_id = aliases.resolved(str(row["record_id"]))
        if str(row["alias"]) != record_id:
            Alias.objects.get_or_create(season=season, alias=row["alias"], defaults={"record_id": record_id})
    for row in map(linked, package.rows("conflicts")):
        form = FORMS[row["form"]]
        same = season.conflicts.filter(record_id=row["record_id"], field=row["field"], device=row["device"])
        is_new = all(conflict.offered != row["offered"] for conflict in same)
        if is_new and row["field"] in (*form.by_name, "voided"):
            season.conflicts.create(**{**row, "record_id": writer.get(form.name, row["record_id"]).id})
    for row in package.rows("accepted-flags"):
        if not season.flags.filter(key=row["key"], state=row["state"]).exists():
            season.flags.update_or_create(key=row.pop("key"), defaults=row)
    for row in package.rows("reviewed-days"):
        season.reviewed_days.get_or_create(date=row.pop("date"), defaults=row)
    return _add_operations(season, map(linked, package.rows("operations")))


def _add_operations(season: Season, rows: Any) -> int:
    """With them here, a queue file that repeats them changes nothing."""
    statuses = dict(season.operations.values_list("digest", "status"))
    held = 0
    while chunk := list(islice(rows, 1000)):
        new = [Operation(**row) for row in chunk if row["digest"] not in statuses]
        Operation.objects.bulk_create(new)
        held += sum(operation.status == Operation.Status.HELD for operation in new)
        for row in chunk:
            if statuses.get(row["digest"]) == Operation.Status.HELD != row["status"]:
                season.operations.filter(uuid=row["uuid"], digest=row["digest"]).update(**row)
    return held
