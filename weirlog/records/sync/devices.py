import uuid
from collections.abc import Mapping
from typing import Any

from django.db.models import Count, Max

from weirlog.projects.models import Project
from weirlog.records.definitions import Field
from weirlog.records.definitions.parsing import parse_id, parse_value
from weirlog.records.errors import RecordError
from weirlog.records.models import Device, Operation

_NAME = Field("name", "Name", "text", default="Tablet", max_length=100)


def known_device(project: Project, described: Any) -> Device:
    """The project's row for the tablet that calls itself `{id, name}`, made on first sight."""
    if not isinstance(described, Mapping) or "id" not in described:
        raise RecordError('The tablet is not named. Send "device": {"id": a UUID, "name": its name}.')
    try:
        name = parse_value(_NAME, str(described.get("name") or "")[: _NAME.max_length])
    except ValueError:
        name = _NAME.default
    device, _ = Device.objects.get_or_create(
        project=project, uuid=uuid.UUID(parse_id(described["id"])), defaults={"name": name}
    )
    device.name = name
    return device


def earlier_entries_lacking(device: Device) -> int:
    """How many of a tablet's operations, up to the last that is here, are not. It numbers them from 1."""
    numbered = Operation.objects.filter(device__uuid=device.uuid, sequence__gt=0)
    found = numbered.aggregate(last=Max("sequence", default=0), here=Count("sequence", distinct=True))
    return int(found["last"] - found["here"])
