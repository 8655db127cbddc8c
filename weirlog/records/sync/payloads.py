"""Read an operation's payload. Every payload version that was ever released stays readable."""

import hashlib
import json
import uuid
from dataclasses import dataclass
from typing import Any

from weirlog.records.definitions import FORMS, Form, Values
from weirlog.records.definitions.parsing import parse_id, parse_values
from weirlog.records.errors import RecordError
from weirlog.records.sync.seen import Seen, parse_seen

PAYLOAD_VERSIONS = (1,)
ACTIONS = ("create", "update", "increment", "void", "restore")


@dataclass(frozen=True)
class Envelope:
    """What can be said of any payload, however broken."""

    uuid: uuid.UUID
    digest: str
    sequence: int
    text: str


@dataclass(frozen=True)
class Edit:
    """What an operation asks for. If a biologist corrected it, `as_sent` has the tablet's values."""

    form: Form
    record_id: str
    action: str
    base_version: int
    values: Values
    seen: Seen | None = None
    author: object = None
    as_sent: Values | None = None


def envelope_of(payload: Any) -> Envelope:
    content = payload if isinstance(payload, dict) else {"payload": payload}
    # A queue file adds the season to each operation, and is still the same operation.
    content = {name: value for name, value in content.items() if name != "season"}
    text = json.dumps(content, sort_keys=True)
    digest = hashlib.sha256(text.encode()).hexdigest()
    try:
        identity = uuid.UUID(parse_id(content.get("id")))
    except RecordError:
        identity = uuid.UUID(digest[:32])
    return Envelope(identity, digest, _whole(content.get("sequence")), text)


def edit_of(content: dict[str, Any]) -> Edit:
    if content.get("payload_version") not in PAYLOAD_VERSIONS:
        raise RecordError(
            "This server cannot read the operation's payload version. Update Weirlog, then apply it again.",
            code="unknown_version",
        )
    form = FORMS.get(str(content.get("form")))
    if form is None:
        raise RecordError(f"The operation names no known form. Use one of: {', '.join(FORMS)}.")
    if content.get("action") not in ACTIONS:
        raise RecordError(f"The operation has no known action. Use one of: {', '.join(ACTIONS)}.")
    raw = content.get("values") or {}
    if not isinstance(raw, dict):
        raise RecordError("The operation's values must be an object of fields.")
    if form.parents:
        # A line's date is its header's, which tablets see in what they pull.
        raw = {name: value for name, value in raw.items() if name != "date"}
    record_id, is_step = parse_id(content.get("record")), content["action"] == "increment"
    base_version, seen = _whole(content.get("base_version")), parse_seen(content.get("seen"))
    values = parse_values(form.signed if is_step else form, raw)
    return Edit(form, record_id, content["action"], base_version, values, seen, content.get("author"))


def _whole(value: Any) -> int:
    return value if type(value) is int and 0 <= value < 2**62 else 0
