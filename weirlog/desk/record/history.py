"""A record's changes, in words."""

from dataclasses import dataclass

from weirlog.desk.ageing.readings import is_still_blind
from weirlog.desk.lookup import HIDDEN, Links, Shown
from weirlog.records.definitions.fields import DATE
from weirlog.records.models import Change
from weirlog.records.reading import Stored
from weirlog.web.record_text import Wording

_SOURCES = {
    "desk": "at a desk",
    "tablet": "from a tablet",
    "api": "through the API",
    "import": "by import",
    "archive": "from an archive",
    "demo": "as demo data",
}


@dataclass(frozen=True)
class Step:
    change: Change
    source: str
    fields: list[tuple[str, Shown, Shown]]
    can_go_back: bool


def steps_of(wording: Wording, record: Stored, changes: list[Change]) -> list[Step]:
    form = record.form
    links = Links(wording, ((form, side) for change in changes for side in (change.before, change.after)))
    devices = dict(wording.season.project.devices.values_list("uuid", "name"))
    blind = is_still_blind(record)
    steps = []
    for change in changes:
        changed = [field for name, field in {"date": DATE, **form.by_name}.items() if name in change.after]
        fields = [
            (f.label, links.show(f, change.before.get(f.name)), links.show(f, change.after[f.name]))
            for f in changed
            if not (blind and f.blind)
        ]
        if len(fields) < len(changed):
            fields.append(("Reading", HIDDEN, HIDDEN))
        device = devices.get(change.device) if change.device else None
        source = f"from {device}" if device else _SOURCES.get(change.source, change.source)
        sets_values = change.action not in (Change.Action.VOID, Change.Action.RESTORE)
        steps.append(Step(change, source, fields, sets_values and change.version < record.version))
    return steps
