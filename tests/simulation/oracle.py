"""When all is quiet, hold every copy to the model."""

from tests.simulation.model import field_fault
from tests.simulation.subjects import FIELDS, by_subject, state_of


class Wrong(Exception):
    """`kind` is the same for failures that are alike, so that shrinking keeps to one."""

    def __init__(self, kind, message):
        super().__init__(message)
        self.kind = kind


def check(world):
    server, laptop = world.installations.values()
    surviving = {deed for deed in world.deeds if deed.operation} | world.received[server]
    held = _rightly_held(world, surviving, server)
    if _rightly_held(world, surviving, laptop) != held:
        raise Wrong("held", "The server and the laptop hold different operations for review.")
    on_server, on_laptop = (_checked_sides(each, surviving - held) for each in (server, laptop))
    for (subject, name), sides in on_server.items():
        if set(sides) != set(other := on_laptop[subject, name]):
            message = f"{subject}: {name} is {_told(sides)} on the server, but {_told(other)} on the laptop."
            raise Wrong(f"apart {name}", message)
    for tablet in world.tablets.values():
        _check_tablet(tablet, world.statuses[tablet], {deed for deed in held if deed.author == tablet.name})


def _rightly_held(world, surviving, installation):
    """An operation may await review only if it needs a record that was destroyed, or is itself held."""
    stored, held_ids = installation.operation_ids(), installation.operation_ids(status="held")
    for deed in surviving:
        if deed.operation and deed.operation not in stored:
            raise Wrong("lost", f"The {installation.name} lacks {deed.author}'s work on {deed.subject}.")
    held = {deed for deed in surviving if deed.operation in held_ids}
    gone = {deed.began for deed in world.deeds if deed in held or deed not in surviving}
    for deed in held:
        if not deed.needs & gone:
            message = f"The {installation.name} holds {deed.author}'s work on {deed.subject} for no reason."
            raise Wrong("held", message)
    return held


def _checked_sides(installation, deeds):
    """For each subject and field, the record's value and then those that open conflicts offer."""
    records, conflicts = by_subject(installation.records()), installation.open_conflicts()
    if odd := records.keys() ^ {deed.subject for deed in deeds}:
        verb = "should not have" if min(odd) in records else "lacks"
        raise Wrong("records", f"The {installation.name} {verb} {min(odd)}.")
    found = {}
    for subject, (record, *twins) in records.items():
        if twins:
            raise Wrong("twins", f"The {installation.name} has {subject} more than once.")
        its_deeds = {deed for deed in deeds if deed.subject == subject}
        its_conflicts = [conflict for conflict in conflicts if str(conflict.record_id) == record["id"]]
        for name in sorted({*FIELDS[record["form"]], "voided", *(each.field for each in its_conflicts)}):
            offered = [conflict.offered for conflict in its_conflicts if conflict.field == name]
            sides = found[subject, name] = [state_of(record)[name], *offered]
            if fault := field_fault(its_deeds, name, sides):
                message = f"{subject}: {name} is {_told(sides)} on the {installation.name}, but {fault}."
                raise Wrong(f"value {name}", message)
    return found


def _check_tablet(tablet, status, held):
    if status != (right := f"{len(held)} held" if held else "All sent"):
        raise Wrong("status", f"{tablet.name} says “{status}”, not “{right}”.")

    def states(records):
        return {record["id"]: state_of(record) for record in records if record["id"] not in under_review}

    # A tablet goes on showing its own work while that is held.
    on_tablet = tablet.records()
    under_review = {record["id"] for record in on_tablet if record.get("state") == "held"}
    own, at_home = states(on_tablet), states(tablet.home.records())
    for record_id in own.keys() | at_home.keys():
        if own.get(record_id) != at_home.get(record_id):
            there = f"the {tablet.home.name} has {at_home.get(record_id)}"
            raise Wrong("tablet", f"{tablet.name} has {own.get(record_id)}, but {there}.")


def _told(sides):
    return f"{sides[0]} (offered: {', '.join(map(str, sides[1:]))})" if sides[1:] else str(sides[0])
