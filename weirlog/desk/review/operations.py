"""What a tablet's operation asked for, in words, however broken it is."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from weirlog.desk.lookup import HIDDEN, Links, Shown, link_to, records_by_id
from weirlog.projects.models import Season
from weirlog.records.definitions import FORMS, Form, Values
from weirlog.records.definitions.parsing import parse_id, parse_value
from weirlog.records.errors import RecordError
from weirlog.records.models import Alias, Operation
from weirlog.records.reading import Stored
from weirlog.records.sync.credit import Crew
from weirlog.records.sync.hours import moment_of
from weirlog.web.record_text import Wording

_VERBS = {"create": "Enter", "update": "Change", "increment": "Tally", "void": "Void", "restore": "Restore"}
_LONGEST_VALUE = 200


@dataclass(frozen=True)
class Request:
    """`sound` holds the values that can be read, and `unsound` the rest as text."""

    operation: Operation
    form: Form | None
    action: str
    record_id: str | None
    sound: Values
    unsound: dict[str, str]

    @property
    def can_be_corrected(self) -> bool:
        """Correcting a scale reading would show it."""
        takes_values = self.action in ("create", "update", "increment")
        return takes_values and self.form is not None and self.form.name != "scale_age"


def requests_of(season: Season, operations: Sequence[Operation]) -> list[Request]:
    pairs = Alias.objects.filter(season=season).values_list("alias", "record_id")
    aliases = {str(alias): str(record_id) for alias, record_id in pairs}
    return [_request(operation, aliases) for operation in operations]


def _request(operation: Operation, aliases: dict[str, str]) -> Request:
    content = operation.content
    form = FORMS.get(str(content.get("form")))
    values = content.get("values")
    fields = form.by_name if form else {}
    sound, unsound = {}, {}
    for name, value in (values if isinstance(values, dict) and form else content).items():
        try:
            sound[name] = parse_value(fields[name], value)
        except (KeyError, ValueError):
            unsound[_printable(name)] = _printable(value)
    sound |= {name: aliases.get(value, value) for name, value in sound.items() if fields[name].refers_to}
    try:
        record_id = aliases.get(own_id := parse_id(content.get("record")), own_id)
    except RecordError:
        record_id = None
    return Request(operation, form, str(content.get("action")), record_id, sound, unsound)


def described(wording: Wording, operations: Sequence[Operation]) -> list[dict[str, Any]]:
    requests = requests_of(wording.season, operations)
    links = Links(wording, ((each.form, each.sound) for each in requests if each.form))
    crew = Crew(wording.season.project)
    records: dict[str, Stored] = {}
    for form in {each.form.name: each.form for each in requests if each.form}.values():
        records |= records_by_id(
            wording.season, form, (each.record_id for each in requests if each.form is form)
        )
    return [
        {
            "operation": each.operation,
            "title": f"{_VERBS.get(each.action, 'Unknown action on')} {each.form.label.lower()}"
            if each.form
            else "An operation that cannot be read",
            "record": link_to(wording, records[each.record_id]) if each.record_id in records else None,
            "maker": crew.credit(each.operation.content.get("author"), each.operation.user).user,
            "entered_at": moment_of(each.operation.content.get("recorded_at")),
            "sent": _values(each, links),
            "outcome": "Discarded" if each.operation.status == Operation.Status.DISCARDED else "Applied",
            "can_be_corrected": each.can_be_corrected,
        }
        for each in requests
    ]


def _values(request: Request, links: Links) -> list[tuple[str, Shown]]:
    fields = request.form.by_name if request.form else {}
    shown = {
        name: links.show(field, request.sound[name])
        for name, field in fields.items()
        if name in request.sound and (request.action == "update" or request.sound[name] != field.default)
    }
    shown |= {name: Shown(text[:_LONGEST_VALUE], kind="unsound") for name, text in request.unsound.items()}
    return [
        (fields[name].label, HIDDEN if fields[name].blind else value) if name in fields else (name, value)
        for name, value in shown.items()
    ]


def _printable(value: Any) -> str:
    """JSON can carry characters that a page cannot."""
    text = value if isinstance(value, str) else json.dumps(value)
    return text.encode(errors="replace").decode().replace("\x00", "?")
